#include "host/solver/statics/convergence_monitor.hpp"

#include <algorithm>

namespace highfill {
namespace {

/// A residual counts as falling once it is down to this share.
constexpr double kFall = 0.7;

}  // namespace

void ConvergenceMonitor::observe(double residual, double displacement, double decay) {
  ++sweeps_;
  if (residual < kFall * best_) {
    best_ = residual;
    last_progress_ = sweeps_;
    decayed_ = 0;
  }
  decayed_ += decay;
  has_doubled_ = displacement > 2 * displacement_mark_;
  if (!has_doubled_) return;
  doublings_ = residual > kFall * residual_mark_ ? doublings_ + 1 : 0;
  displacement_mark_ = displacement;
  residual_mark_ = residual;
  last_progress_ = sweeps_;
}

// Every start from rest looks like flow, until the load has spread.
bool ConvergenceMonitor::flows(int least_sweeps) const {
  return has_doubled_ && has_grown() && sweeps_ >= least_sweeps;
}

bool ConvergenceMonitor::stalls(int patience) const {
  constexpr int kMostSweeps = 20000000;
  return sweeps_ >= kMostSweeps ||
         (decayed_ > 10.0 * patience && sweeps_ - last_progress_ > patience * std::max(100, sweeps_ / 20));
}

}  // namespace highfill

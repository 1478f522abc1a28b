#include "host/solver/statics/convergence_monitor.hpp"

#include <algorithm>

namespace highfill {
namespace {

/// A residual counts as falling once it is down to this share.
constexpr double kDecrease = 0.7;

/// An elastic start from rest doubles its displacement once or twice before the residual decreases.
constexpr int kDoublingsToDiverge = 3;

/// A stall, for each unit of patience: damping that should have cut the residual by e to this power, over at least this
/// many sweeps, and over at least one in so many of all sweeps so far. A large model has long pauses in its progress.
constexpr double kStallDecay = 10;
constexpr int kStallSweeps = 100, kStallDivisor = 20;

/// So that every iteration ends.
constexpr int kMostSweeps = 20000000;

}  // namespace

void ConvergenceMonitor::observe(double residual, double displacement, double decay) {
  ++sweeps_;
  if (residual < kDecrease * best_) {
    best_ = residual;
    last_progress_ = sweeps_;
    decayed_ = 0;
  }
  decayed_ += decay;
  has_doubled_ = displacement > 2 * displacement_mark_;
  if (!has_doubled_) return;
  doublings_ = residual > kDecrease * residual_mark_ ? doublings_ + 1 : 0;
  displacement_mark_ = displacement;
  residual_mark_ = residual;
  last_progress_ = sweeps_;
}

bool ConvergenceMonitor::has_grown() const { return doublings_ >= kDoublingsToDiverge; }

bool ConvergenceMonitor::diverges(int least_sweeps) const {
  return has_doubled_ && has_grown() && sweeps_ >= least_sweeps;
}

bool ConvergenceMonitor::stalls(int patience) const {
  return sweeps_ >= kMostSweeps || (decayed_ > kStallDecay * patience &&
                                    idle_sweeps() > patience * std::max(kStallSweeps, sweeps_ / kStallDivisor));
}

}  // namespace highfill

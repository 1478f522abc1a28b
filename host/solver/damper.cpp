#include "host/solver/damper.hpp"

#include <algorithm>
#include <cmath>

namespace highfill {
namespace {

using Sum = RelaxationStep::Sum;

/// The velocity's quotient lies above the lowest frequency, and too much damping costs more than too little.
constexpr double kSwingShare = 0.8;

/// A residual counts as falling once it is down to this share.
constexpr double kFall = 0.7;

}  // namespace

void Damper::observe(Sums const& now) {
  if (sweeps_++ == 0) {
    last_ = opening_ = now;
    return;
  }
  // K v is the fall in residual over the last move.
  double const speed = last_[Sum::kSpeed], stiffness = last_[Sum::kPowerAfter] - now[Sum::kPowerBefore];
  swinging_ = speed > 0 ? std::sqrt(std::max(0.0, stiffness / speed)) : 0;
  work_ += (last_[Sum::kPowerAfter] + now[Sum::kPowerBefore]) / 2;
  path_ += std::sqrt(speed);
  // A window lasts a third of a radian of the mode, or a tenth of the time so far.
  if (++window_ >= 5 && (window_ * decay() >= 0.3 || 10 * window_ >= sweeps_)) close_window(now);
  last_ = now;
}

void Damper::close_window(Sums const& now) {
  double const growth = now[Sum::kIncrement] - opening_[Sum::kIncrement];
  double const stiffness = work_ - (now[Sum::kVirtualWork] - opening_[Sum::kVirtualWork]);
  bool const drifts = std::sqrt(now[Sum::kIncrement]) - std::sqrt(opening_[Sum::kIncrement]) > 0.5 * path_;
  drifting_ = drifts ? std::sqrt(std::max(0.0, 2 * stiffness / growth)) : kHuge;
  opening_ = now;
  work_ = path_ = 0;
  window_ = 0;
}

double Damper::decay() const { return std::min({kSwingShare * swinging_, drifting_, 0.9}); }

bool Damper::motion_left_under(double limit) const {
  constexpr int kSweepsToGatherSpeed = 10;
  return sweeps_ >= kSweepsToGatherSpeed && std::sqrt(last_[Sum::kSpeed]) <= limit * std::min(swinging_, drifting_);
}

void Watch::observe(double residual, double displacement, double decay) {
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
bool Watch::flows() const { return has_doubled_ && doublings_ >= 3 && sweeps_ >= 30; }

bool Watch::stalls(int patience) const {
  constexpr int kMostSweeps = 20000000;
  return sweeps_ >= kMostSweeps ||
         (decayed_ > 10.0 * patience && sweeps_ - last_progress_ > patience * std::max(100, sweeps_ / 20));
}

}  // namespace highfill

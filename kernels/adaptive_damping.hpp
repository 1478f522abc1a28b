// The damping of dynamic relaxation: about critical for the lowest mode that is moving (Underwood 1983). It works from
// the few sums that a sweep leaves, and on a GPU it runs there, so that a sweep need not wait for the host.
//
// The Rayleigh quotient of the velocity, v.K.v/v.M.v, gives that mode's frequency while the motion oscillates. But
// points that switch between loading and unloading keep up a faint ringing, which holds the quotient high and makes a
// soft mechanism crawl. So while the motion keeps to the direction of the increment u, the quotient u.K.v/u.M.v, which
// the ringing does not reach, is used if it is lower.
#pragma once

#include "kernels/sweeper.hpp"

namespace highfill {

class AdaptiveDamping {
 public:
  /// Takes in a sweep's sums, and fills in the tally's decay and motion_left.
  HIGHFILL_INLINE void observe(SweepTally& tally) {
    double const* const now = tally.nodes;
    if (sweeps_++ > 0) {
      // K v is the decrease in residual over the last move.
      rayleigh_frequency_ = speed_ > 0 ? root(larger(0.0, (power_ - now[Sum::kPowerBefore]) / speed_)) : 0;
      work_ += (power_ + now[Sum::kPowerBefore]) / 2;
      path_ += root(speed_);
    }
    if (sweeps_ == 1 ||
        (++window_ >= kShortestWindow && (window_ * decay() >= kWindowRadians || kLeastWindows * window_ >= sweeps_)))
      next_window(now);
    speed_ = now[Sum::kSpeed];
    power_ = now[Sum::kPowerAfter];

    // Critically damped motion has its velocity over its frequency still to go, once it has gathered speed.
    tally.decay = decay();
    tally.motion_left = sweeps_ < kSweepsToGatherSpeed
                            ? kHuge
                            : root(speed_) / larger(smaller(rayleigh_frequency_, drift_frequency_), kTiny);
  }

  HIGHFILL_INLINE RelaxationStep damped(RelaxationStep update) const {
    update.step_length = 1 / (1 + decay());
    update.momentum = (1 - decay()) * update.step_length;
    return update;
  }

  /// Shows the visitor all that it remembers, with its name.
  template <class Visit>
  void serialize(Visit const& visit) {
    visit("rayleigh_frequency", rayleigh_frequency_);
    visit("drift_frequency", drift_frequency_);
    visit("speed", speed_);
    visit("power", power_);
    visit("increment", increment_);
    visit("virtual_work", virtual_work_);
    visit("work", work_);
    visit("path", path_);
    visit("window", window_);
    visit("sweeps", sweeps_);
  }

 private:
  using Sum = RelaxationStep::Sum;

  /// The drift is measured over a window of at least so many sweeps, which averages the ringing out. The window ends
  /// after this angle of the mode, or after one in so many of the sweeps so far, so that the damping keeps up.
  static constexpr int kShortestWindow = 5, kLeastWindows = 10;
  static constexpr double kWindowRadians = 0.3;

  /// The motion drifts if the increment grows by this share of the path that the nodes travel.
  static constexpr double kStraightness = 0.5;

  /// The velocity's quotient lies above the lowest frequency, and too much damping costs more than too little.
  static constexpr double kShareOfCritical = 0.8;

  /// At 1 the nodes would keep no momentum at all.
  static constexpr double kMostDecay = 0.9;

  /// Before this, a low speed does not mean that little motion is left.
  static constexpr int kSweepsToGatherSpeed = 10;

  /// The rate at which every oscillating mode dies away, in one sweep.
  HIGHFILL_INLINE double decay() const {
    return smaller(smaller(kShareOfCritical * rayleigh_frequency_, drift_frequency_), kMostDecay);
  }

  HIGHFILL_INLINE void next_window(double const* now) {
    double const growth = now[Sum::kIncrement] - increment_,
                 stiffness = work_ - (now[Sum::kVirtualWork] - virtual_work_);
    bool const drifts = sweeps_ > 1 && root(now[Sum::kIncrement]) - root(increment_) > kStraightness * path_;
    drift_frequency_ = drifts ? root(larger(0.0, 2 * stiffness / growth)) : kHuge;
    increment_ = now[Sum::kIncrement];
    virtual_work_ = now[Sum::kVirtualWork];
    work_ = path_ = 0;
    window_ = 0;
  }

  double rayleigh_frequency_ = 0, drift_frequency_ = kHuge;
  double speed_ = 0, power_ = 0;             // of the last sweep
  double increment_ = 0, virtual_work_ = 0;  // when the window opened
  double work_ = 0, path_ = 0;               // since then
  int window_ = 0, sweeps_ = 0;
};

}  // namespace highfill

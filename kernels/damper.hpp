// The damping of dynamic relaxation: about critical for the lowest mode that is moving. It works from the few sums
// that a sweep leaves, and on a GPU it runs there, so that a sweep need not wait for the host.
//
// The Rayleigh quotient of the velocity, v.K.v/v.M.v, gives that mode's frequency while the motion swings. But points
// that switch between loading and unloading keep up a faint ringing, which holds the quotient high and makes a soft
// mechanism crawl. So while the motion keeps to the direction of the increment u, the quotient u.K.v/u.M.v, which the
// ringing does not reach, is used if it is lower.
#pragma once

#include "kernels/sweeper.hpp"

namespace highfill {

class AdaptiveDamping {
 public:
  /// Takes in a sweep's sums, and fills in the tally's decay and motion_left.
  HIGHFILL_INLINE void observe(SweepTally& tally) {
    double const* const now = tally.nodes;
    if (sweeps_++ > 0) {
      // K v is the fall in residual over the last move.
      rayleigh_frequency_ = speed_ > 0 ? root(larger(0.0, (power_ - now[Sum::kPowerBefore]) / speed_)) : 0;
      work_ += (power_ + now[Sum::kPowerBefore]) / 2;
      path_ += root(speed_);
    }
    // A window lasts a third of a radian of the mode, or a tenth of the time so far.
    if (sweeps_ == 1 || (++window_ >= 5 && (window_ * decay() >= 0.3 || 10 * window_ >= sweeps_))) next_window(now);
    speed_ = now[Sum::kSpeed];
    power_ = now[Sum::kPowerAfter];

    // Critically damped motion has its velocity over its frequency still to go, once it has gathered speed.
    tally.decay = decay();
    tally.motion_left =
        sweeps_ < 10 ? kHuge : root(speed_) / larger(smaller(rayleigh_frequency_, drift_frequency_), kTiny);
  }

  HIGHFILL_INLINE RelaxationStep damped(RelaxationStep update) const {
    update.step_length = 1 / (1 + decay());
    update.momentum = (1 - decay()) * update.step_length;
    return update;
  }

  /// Shows the visitor all that it remembers, with its name.
  template <class Visit>
  void serialize(Visit const& visit) {
    visit("swinging", rayleigh_frequency_);
    visit("drifting", drift_frequency_);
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

  /// The rate at which every mode that swings dies away, in one sweep. The velocity's quotient lies above the lowest
  /// frequency, and too much damping costs more than too little.
  HIGHFILL_INLINE double decay() const { return smaller(smaller(0.8 * rayleigh_frequency_, drift_frequency_), 0.9); }

  HIGHFILL_INLINE void next_window(double const* now) {
    double const growth = now[Sum::kIncrement] - increment_,
                 stiffness = work_ - (now[Sum::kVirtualWork] - virtual_work_);
    bool const drifts = sweeps_ > 1 && root(now[Sum::kIncrement]) - root(increment_) > 0.5 * path_;
    drift_frequency_ = drifts ? root(larger(0.0, 2 * stiffness / growth)) : kHuge;
    increment_ = now[Sum::kIncrement];
    virtual_work_ = now[Sum::kVirtualWork];
    work_ = path_ = 0;
    window_ = 0;
  }

  double rayleigh_frequency_ = 0, drift_frequency_ = kHuge;  // the two frequencies
  double speed_ = 0, power_ = 0;                             // of the last sweep
  double increment_ = 0, virtual_work_ = 0;                  // when the window opened
  double work_ = 0, path_ = 0;                               // since then
  int window_ = 0, sweeps_ = 0;
};

}  // namespace highfill

// The damping of dynamic relaxation, and the watch on its progress. Both work from the few sums that a sweep returns.
#pragma once

#include "kernels/sweep.hpp"

namespace highfill {

/// Damps the lowest mode that is moving about critically.
///
/// The Rayleigh quotient of the velocity, v.K.v/v.M.v, gives its frequency while the motion swings. But points that
/// switch between loading and unloading keep up a faint ringing, which holds that quotient high and makes a soft
/// mechanism crawl. So while the motion keeps to the direction of the increment u, the quotient u.K.v/u.M.v, which the
/// ringing does not reach, is used if it is lower.
class Damper {
 public:
  using Sums = decltype(SweepTally::nodes);

  void observe(Sums const& now);

  /// The rate at which every mode that swings dies away, in one sweep.
  double decay() const;

  /// Critically damped motion has its velocity over its frequency still to go.
  bool motion_left_under(double limit) const;

 private:
  void close_window(Sums const& now);

  Sums last_{}, opening_{};
  double swinging_ = 0, drifting_ = kHuge;  // the two frequencies
  double work_ = 0, path_ = 0;              // since the window opened
  int window_ = 0, sweeps_ = 0;
};

/// Tells convergence that is slow from convergence that has stopped.
class Watch {
 public:
  void observe(double residual, double displacement, double decay);

  /// The displacement has just doubled, for at least the third time running, and the residual has not fallen.
  bool flows() const;

  /// The damping should have cut the residual by e^10 times the patience, and it has not fallen by a third.
  bool stalls(int patience) const;

 private:
  double best_ = kHuge, decayed_ = 0, displacement_mark_ = 0, residual_mark_ = kHuge;
  int sweeps_ = 0, last_progress_ = 0, doublings_ = 0;
  bool has_doubled_ = false;
};

}  // namespace highfill

// Follows the residual and the displacement of an equilibrium iteration from sweep to sweep.
#pragma once

#include "materials/number.hpp"

namespace highfill {

/// Tells convergence that is slow from convergence that has stopped.
class ConvergenceMonitor {
 public:
  void observe(double residual, double displacement, double decay);

  /// The displacement has just doubled, for at least the third time running, and the residual has not fallen.
  bool diverges(int least_sweeps) const;

  /// The same, but the last doubling may have been some sweeps ago.
  bool has_grown() const;

  int sweeps() const { return sweeps_; }

  /// Sweeps since the residual last fell by a third, or the displacement doubled.
  int idle_sweeps() const { return sweeps_ - last_progress_; }

  /// The damping should have cut the residual many times over, and it has not fallen by a third.
  bool stalls(int patience) const;

  /// Shows the visitor all that it remembers, with its name.
  template <class Visit>
  void serialize(Visit const& visit) {
    visit("best", best_);
    visit("decayed", decayed_);
    visit("displacement_mark", displacement_mark_);
    visit("residual_mark", residual_mark_);
    visit("sweeps", sweeps_);
    visit("last_progress", last_progress_);
    visit("doublings", doublings_);
    visit("has_doubled", has_doubled_);
  }

 private:
  double best_ = kHuge, decayed_ = 0, displacement_mark_ = 0, residual_mark_ = kHuge;
  int sweeps_ = 0, last_progress_ = 0, doublings_ = 0;
  bool has_doubled_ = false;
};

}  // namespace highfill

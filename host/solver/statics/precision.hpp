// How finely each increment of a static step is solved. What one leaves out of balance the next takes up, so only what
// the user reads needs more than a few digits.
#pragma once

#include "host/solver/statics/equilibrium_iteration.hpp"
#include "host/solver/step_context.hpp"

namespace highfill {

class PrecisionPlan {
 public:
  /// After the step's *MODEL CHANGE.
  PrecisionPlan(StepContext const& context, bool supports_move);

  enum class Role { kOnTheWay, kRecorded, kNearCollapse, kEndsJump, kEndsStep };

  /// `displacement` gives the norm of the model's.
  Precision of(Role role, std::function<double()> const& displacement) const;

  /// The norms of an increment that is kept.
  void add(double force, double motion) {
    force_so_far_ += force;
    motion_so_far_ += motion;
  }

  /// What follows a jump is read from its end.
  void restart() { force_so_far_ = motion_so_far_ = 0; }

  template <class Visit>
  void serialize(Visit const& visit) {
    visit("force_so_far", force_so_far_);
    visit("motion_so_far", motion_so_far_);
  }

 private:
  Precision limits_of(Role role, std::function<double()> const& displacement) const;

  double accuracy_;
  bool builds_, supports_move_;
  double force_so_far_ = 0, motion_so_far_ = 0;
};

/// For a trial of strength reduction, which has to show whether there is an equilibrium, and not exactly where.
Precision precision_of_rough_trial();
Precision precision_of_fine_trial();

/// For one that goes on from a rough trial, whose increment had this norm.
Precision precision_of_confirming(double motion);

}  // namespace highfill

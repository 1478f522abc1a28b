#include "host/solver/statics/precision.hpp"

#include "host/solver/runtime.hpp"

namespace highfill {
namespace {

// These are multiples of the accuracy. They limit an estimate that is some times the true error.

/// No increment is left with more of its own motion: it would spoil the next one's prediction, and might pass a
/// collapse.
constexpr double kOfAnyIncrement = 40;

/// The same where supports move. They can hold the soil at its limit, where no later increment takes an error back.
constexpr double kOfPushedIncrement = 1;

/// A row of output, and the end of a lift.
constexpr double kOfRow = 1;

/// What a step leaves is counted in the next one's motion. That may be far less than this one's, as settlement in
/// service is beside that in construction.
constexpr double kOfLastIncrement = 0.2;

/// The reactions balance the loads to this, but rounding may leave the second number.
constexpr double kOfResultant = 0.1, kLeastResultant = 1e-8;

// These do not follow the accuracy, since a safety factor has a tolerance of its own.

/// Of its own motion, for a trial that steers and for one that decides. Beyond the limit the motion does not shrink at
/// all, so few digits tell the two sides apart.
constexpr double kOfRoughTrial = 0.15;
constexpr double kOfFineTrial = 0.003;

/// The residual of a trial that decides, over the internal force: so that a small slip shows in a large model.
constexpr double kOfInternalForceInTrial = 3e-5;

}  // namespace

PrecisionPlan::PrecisionPlan(StepContext const& context, bool supports_move)
    : accuracy_(Runtime::accuracy().equilibrium), builds_(context.adds), supports_move_(supports_move) {}

Precision PrecisionPlan::of(Role role, std::function<double()> const& displacement) const {
  Precision precision = limits_of(role, displacement);
  if (role != Role::kOnTheWay) precision.of_resultant = std::max(kLeastResultant, kOfResultant * accuracy_);
  precision.slack_at_stall = std::max(1.0, Accuracy::kUsual / accuracy_);
  return precision;
}

Precision PrecisionPlan::limits_of(Role role, std::function<double()> const& displacement) const {
  double const any = (supports_move_ ? kOfPushedIncrement : kOfAnyIncrement) * accuracy_, row = kOfRow * accuracy_,
               last = kOfLastIncrement * accuracy_;
  if (role == Role::kOnTheWay) return {any, kHuge, 0, 0, any};
  if (role == Role::kEndsStep && builds_) return {any, row, force_so_far_, motion_so_far_, row};
  if (role == Role::kEndsStep) return {any, last, force_so_far_, motion_so_far_, last};
  if (role != Role::kRecorded) return {last, kHuge, 0, 0, last};
  // While a fill rises, a row is read from the start of the work. Otherwise it may be read from the start of the step.
  if (builds_) return {any, row, kHuge, displacement(), accuracy_};
  return {any, row, force_so_far_, motion_so_far_, accuracy_};
}

Precision precision_of_rough_trial() { return {kOfRoughTrial, kHuge, 0, 0, kHuge}; }

Precision precision_of_fine_trial() { return {kOfFineTrial, kHuge, 0, 0, kOfInternalForceInTrial}; }

Precision precision_of_confirming(double motion) {
  return {kHuge, kOfFineTrial, kHuge, motion, kOfInternalForceInTrial};
}

}  // namespace highfill

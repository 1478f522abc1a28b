#include "host/solver/statics/convergence_test.hpp"

#include <algorithm>
#include <cmath>

namespace highfill {

void ConvergenceTest::observe(double residual, double size, double decay) {
  history_.monitor.observe(residual, size, decay);
}

Tolerance ConvergenceTest::tolerance(EquilibriumRequest const& request, double reaction) const {
  CarriedForce const& internal = problem_.internal_force_norm();
  double const added = problem_.added_force(), pushed = request.prescribed ? reaction : 0;
  double const share = std::min(controls_.share_of_reaction, request.share > 0 ? request.share : 1);
  double const change =
      request.prescribed ? std::max({added, std::abs(pushed - internal.prescribed), share * pushed}) : added;
  double const scale = std::max({internal.all, added, pushed, kTiny});
  double floor = controls_.rounding * std::max(scale, history_.reference_residual);
  // An increment that adds nothing need not improve on the state that it starts from.
  if (!adds_load(request) && !request.prescribed)
    floor = std::max(floor, controls_.inherited_residual * problem_.body.accepted_residual);
  Precision const& wanted = request.precision;
  double const allowed = std::min({controls_.residual_over_motion * wanted.of_increment * change,
                                   wanted.of_whole * (wanted.force_so_far + change), wanted.of_internal_force * scale});
  return {scale, std::max(floor, allowed), floor, wanted};
}

bool ConvergenceTest::adds_load(EquilibriumRequest const& request) const {
  return request.loaded || problem_.has_evolved() ||
         problem_.added_force() > controls_.inherited_residual * problem_.body.accepted_residual;
}

bool ConvergenceTest::check(EquilibriumRequest const& request, Tolerance const& limit, EquilibriumResult& result) {
  // The norm gives stiff nodes little weight, but what they leave out of balance is missing from the reactions.
  double const most_resultant = limit.precision.of_resultant;
  double resultant = 0;
  result.residual = problem_.assess(result.assessment, most_resultant < kHuge ? &resultant : nullptr) / limit.scale;
  accepted_residual_ = adds_load(request) || request.prescribed ? limit.allowed : problem_.body.accepted_residual;
  history_.next_check = sweeps() + controls_.sweeps_between_checks;
  return result.residual <= limit.floor / limit.scale ||
         (result.residual <= limit.allowed / limit.scale && resultant <= most_resultant);
}

bool ConvergenceTest::check_at_stall(EquilibriumRequest const& request, Tolerance limit, EquilibriumResult& result) {
  double const slack = limit.precision.slack_at_stall;
  double const harmless = request.prescribed ? controls_.pushed_residual_at_stall : 0;
  if (slack == 1 && harmless == 0) return false;
  limit.allowed = std::max(slack * limit.allowed, harmless * limit.scale);
  limit.precision.of_resultant = std::max(slack * limit.precision.of_resultant, harmless);
  if (!check(request, limit, result)) return false;
  if (result.residual > harmless / slack) {
    problem_.context.warn(
        "the flow of the soil does not settle to the accuracy that was asked for, so some increments have only the "
        "usual one");
  }
  return true;
}

void ConvergenceTest::show_progress(EquilibriumRequest const& request, Tolerance const& limit, double residual,
                                    Progress& progress) const {
  double const first = history_.reference_residual;
  double const done = std::log(first / residual) / std::log(first / limit.allowed);
  progress.residual = residual / limit.scale;
  progress.fraction = std::max(progress.fraction, request.progress.fraction + request.share * std::min(1.0, done));
  problem_.context.observer.progress(progress);
}

void ConvergenceTest::serialize(BodyArchive& archive) {
  auto const number = archive.numbers("/iteration/convergence");
  number("next_check", history_.next_check);
  number("reference_residual", history_.reference_residual);
  number("accepted_residual", accepted_residual_);
  history_.monitor.serialize(number);
}

}  // namespace highfill

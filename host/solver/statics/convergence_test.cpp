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
  double const change =
      request.prescribed
          ? std::max({added, std::abs(pushed - internal.prescribed), controls_.share_of_reaction * pushed})
          : added;
  double const scale = std::max({internal.all, added, pushed, kTiny});
  double floor = controls_.rounding * std::max(scale, history_.reference_residual);
  // An increment that adds nothing need not improve on the state that it starts from.
  if (!adds_load(request) && !request.prescribed)
    floor = std::max(floor, controls_.inherited_residual * problem_.body.accepted_residual);
  double const allowed =
      std::min(controls_.slack * controls_.of_added_force * change, controls_.of_internal_force * scale);
  return {scale, std::max(floor, allowed), floor, controls_.slack * controls_.of_motion};
}

bool ConvergenceTest::adds_load(EquilibriumRequest const& request) const {
  return request.loaded || problem_.has_evolved() ||
         problem_.added_force() > controls_.inherited_residual * problem_.body.accepted_residual;
}

bool ConvergenceTest::is_check_due(EquilibriumRequest const& request, Tolerance const& limit, double residual) {
  long long const count = sweeps(), elements = problem_.body.active_elements;
  if (history_.first_met == 0) history_.first_met = count;
  bool const polishes = request.ends_step && residual > limit.floor &&
                        count < controls_.polishing_factor * history_.first_met &&
                        elements <= controls_.most_polished_elements && count * elements < controls_.polishing_work;
  return !polishes && count >= history_.next_check;
}

bool ConvergenceTest::check(EquilibriumRequest const& request, Tolerance const& limit, EquilibriumResult& result) {
  result.residual = problem_.assess(result.assessment) / limit.scale;
  accepted_residual_ = adds_load(request) || request.prescribed ? limit.allowed : problem_.body.accepted_residual;
  history_.next_check = sweeps() + controls_.sweeps_between_checks;
  return result.residual <= limit.allowed / limit.scale;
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
  number("first_met", history_.first_met);
  number("reference_residual", history_.reference_residual);
  number("accepted_residual", accepted_residual_);
  history_.monitor.serialize(number);
}

}  // namespace highfill

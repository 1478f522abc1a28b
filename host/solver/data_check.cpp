#include "host/solver/data_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/solver/conditions/constraints.hpp"
#include "host/solver/conditions/loading.hpp"
#include "host/solver/dynamics/inertia.hpp"
#include "host/solver/state/norms.hpp"
#include "host/solver/statics/rigid_motion.hpp"
#include "host/user/job.hpp"

namespace highfill {
namespace {

void check_balance(StepContext const& context, Supports const& supports, Constraints const& constraints) {
  constexpr double kBalanced = 0.02;
  Body const& body = context.body;
  Field const scratch = body.nodal_field("highfill::scratch");
  context.sum_forces(body.sweep(Purpose::kTrial, scratch));
  Kokkos::deep_copy(body.inverse_mass, 1.0);
  set_inverse_mass(body.inverse_mass, supports.status(), body.inverse_mass, 1);
  constraints.condense(body.force);
  double const load = residual_norm(body, scratch), unbalanced = residual_norm(body, body.force);
  if (load == 0 || unbalanced <= kBalanced * load) return;
  combine(-1, body.external, 1, body.force);
  zero_unless_free(body.force, body.inverse_mass);
  context.warn(
      fmt::format("the initial stress does not balance the loads: {:.3g} % of them is left over, most at {}; check its "
                  "sign, its levels and the unit weight",
                  100 * unbalanced / load, context.describe_node(largest_motion(body, body.force).node)));
}

}  // namespace

void check_data(Model const& model, Observer& observer) {
  JobInHand const job(model);
  Subdomain const whole(&model);
  Body body(whole);
  for (int index = 0; index < static_cast<int>(model.steps.size()); ++index) {
    Step const& step = model.steps[index];
    if (step.finite_strain) body.start_finite_strain();
    body.change_elements(index);
    if (step.procedure == Procedure::kDynamic) continue;
    StepReport report;
    StepContext const context{body, model, step, index, observer, report};
    Supports const supports(context);
    Constraints const constraints(context, supports);
    ForceTerms terms(context);
    Loading(context, terms).apply({1, step.period});
    try {
      expect_held(context, supports.status(), true);
    } catch (AnalysisFailure const& failure) {
      throw InputError(failure.what());
    }

    if (index == 0 && model.has_initial_stress() && !step.stress_only &&
        (step.has_weight() || step.procedure == Procedure::kGeostatic))
      check_balance(context, supports, constraints);
  }
}

std::optional<StableStep> initial_stable_step(Model const& model) {
  auto const dynamic = std::find_if(model.steps.begin(), model.steps.end(),
                                    [](Step const& step) { return step.procedure == Procedure::kDynamic; });
  JobInHand const job(model);
  Subdomain const whole(&model);
  Body body(whole);
  for (int step = 0; dynamic != model.steps.end() && step <= dynamic - model.steps.begin(); ++step)
    body.change_elements(step);
  Observer nobody;
  StepReport report;
  Inertia inertia({body, model, dynamic != model.steps.end() ? *dynamic : model.steps.front(), 0, nobody, report});
  inertia.start();
  CriticalElement const critical = inertia.critical_element();
  if (critical.element < 0) return std::nullopt;
  return StableStep{critical.dt, critical.element};
}

}  // namespace highfill

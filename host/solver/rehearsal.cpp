// Sets each static step up without solving it, to find early what would make it fail or mislead.
#include <fmt/format.h>

#include <algorithm>

#include "host/solver/analysis.hpp"
#include "host/solver/constraints.hpp"
#include "host/solver/loading.hpp"
#include "host/solver/norms.hpp"
#include "host/solver/rigid_motion.hpp"

namespace highfill {
namespace {

void check_balance(StepContext const& context, Supports const& supports, Constraints const& constraints) {
  constexpr double kBalanced = 0.02;
  Body const& body = context.body;
  Field const scratch = body.nodal_field("highfill::scratch");
  context.sum_forces(body.sweep(Purpose::kTrial, scratch));
  Kokkos::deep_copy(body.mobility, 1.0);
  set_mobility(body.mobility, supports.freedom(), body.mobility, 1);
  constraints.fold(body.force);
  double const load = residual_norm(body, scratch), unbalanced = residual_norm(body, body.force);
  if (load == 0 || unbalanced <= kBalanced * load) return;
  combine(-1, body.external, 1, body.force);
  zero_unless_free(body.force, body.mobility);
  context.warn(
      fmt::format("the initial stress does not balance the loads: {:.3g} % of them is left over, most at {}; check its "
                  "sign, its levels and the unit weight",
                  100 * unbalanced / load, context.describe_node(largest_motion(body, body.force).node)));
}

}  // namespace

void rehearse(Model const& model, Observer& observer) {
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
    Loading(context).apply({1, step.period});
    try {
      expect_held(context, supports.freedom(), true);
    } catch (AnalysisFailure const& failure) {
      throw InputError(failure.what());
    }
    bool const weighs = std::any_of(step.loads.begin(), step.loads.end(), [](Load const& load) {
      return load.kind == Load::Kind::kGravity || load.kind == Load::Kind::kBody;
    });
    bool const stressed = !model.stress_fields.empty() || model.stress_by_routine;
    if (index == 0 && stressed && !step.stress_only && (weighs || step.procedure == Procedure::kGeostatic))
      check_balance(context, supports, constraints);
  }
}

}  // namespace highfill

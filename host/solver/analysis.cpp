#include "host/solver/analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "host/solver/inertia.hpp"
#include "host/solver/norms.hpp"
#include "host/solver/steps.hpp"
#include "host/support/machine.hpp"
#include "kernels/readout.hpp"

namespace highfill {
namespace {

/// Warns, once each, of what makes a result that converged doubtful.
class Doubts {
 public:
  void raise_on_caps(StepContext const& context) {
    Body const& body = context.body;
    std::vector<Material> const& materials = context.model.materials;
    std::vector<bool> spent(materials.size());
    for (std::size_t i = 0; i < body.blocks.size(); ++i) {
      Group const& group = body.layout.groups()[i];
      Material const& material = context.model.material_of(group.sample);
      if (material.has_cap() && body.element_active(group.sample) &&
          largest_state(body.blocks[i], group.places, Cap::kCompaction) >
              std::max(material.hardening.back().x, material.initial_compaction))
        spent[context.model.material_of_element[group.sample]] = true;
    }
    spent = ranks::any(spent);
    spent_caps_.resize(materials.size());
    for (std::size_t i = 0; i < materials.size(); ++i) {
      if (!spent[i] || std::exchange(spent_caps_[i], 1) != 0) continue;
      Material const& material = materials[i];
      context.warn(
          fmt::format("material {} has passed the last line of its *CAP HARDENING, {:g}, and compacts without limit; "
                      "extend the table",
                      material.name, material.hardening.back().y));
    }
  }

  void raise_on_hourglassing(StepContext const& context) {
    Body const& body = context.body;
    // Work against initial stress has either sign, so the stored energy gives the scale as well.
    Energies const& energies = body.energies;
    double const scale = std::max({std::abs(energies.stress_work), std::abs(energies.elastic_work), energies.kinetic});
    if (hourglassing_ || energies.hourglass_work <= 0.1 * scale) return;
    if (largest_motion(body, body.displacement).size <= 1e-9 * body.subdomain.box().diagonal()) return;  // rounding
    hourglassing_ = true;
    context.warn(fmt::format(
        "hourglass energy is {:.0f} % of the internal energy; refine the mesh, spread point loads or use C3D8",
        100 * energies.hourglass_work / (scale + energies.hourglass_work)));
  }

 private:
  std::vector<double> spent_caps_;  // 1 for each material that has been warned of
  bool hourglassing_ = false;
};

}  // namespace

void change_model(StepContext const& context) {
  std::string const inverted = context.describe_element(context.body.change_elements(context.index));
  if (inverted.empty()) return;
  throw AnalysisFailure(context.at(
      0,
      inverted + " is inside out as it is added, since the ground has moved through it; use thicker elements there"));
}

void analyse(Subdomain const& subdomain, Observer& observer) {
  Model const& model = subdomain.model();
  Body body(subdomain);
  Doubts doubts;
  for (int index = 0; index < static_cast<int>(model.steps.size()); ++index) {
    Step const& step = model.steps[index];
    Stopwatch const watch;
    StepReport report;
    report.name = step.name;
    StepContext const context{body, model, step, index, observer, report};
    auto const end_step = [&] {
      report.seconds = watch.seconds();
      observer.step_ended(report);
    };
    try {
      if (step.finite_strain) body.start_finite_strain();
      step.procedure == Procedure::kDynamic ? solve_dynamic_step(context) : solve_static_step(context);
    } catch (Failure const& failure) {
      if (!failure.known_to_all()) throw;
      doubts.raise_on_caps(context);  // a table that ends too soon is a common cause of collapse
      end_step();
      throw;
    }
    doubts.raise_on_caps(context);
    doubts.raise_on_hourglassing(context);
    release_free_memory();
    end_step();
  }
}

std::optional<StableStep> initial_stable_step(Model const& model) {
  auto const dynamic = std::find_if(model.steps.begin(), model.steps.end(),
                                    [](Step const& step) { return step.procedure == Procedure::kDynamic; });
  Subdomain const whole(&model);
  Body body(whole);
  for (int step = 0; dynamic != model.steps.end() && step <= dynamic - model.steps.begin(); ++step)
    body.change_elements(step);
  Observer nobody;
  StepReport report;
  Inertia inertia({body, model, dynamic != model.steps.end() ? *dynamic : model.steps.front(), 0, nobody, report});
  inertia.scale_at_start();
  CriticalElement const critical = inertia.critical_element();
  if (critical.element < 0) return std::nullopt;
  return StableStep{critical.dt, critical.element};
}

}  // namespace highfill

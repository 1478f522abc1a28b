#include "host/validation/validate.hpp"

#include <fmt/format.h>

#include <map>

#include "host/user/routines.hpp"
#include "host/validation/checks.hpp"
#include "mesh/geometry.hpp"

namespace highfill {
namespace {

/// Returns whether every element has a volume.
bool check_shapes(Mesh const& mesh, Findings& findings) {
  bool sound = true;
  for (int element = 0; element < mesh.element_count(); ++element) {
    ElementVolume const volume = element_volume(mesh, element);
    if (volume.least_jacobian > 0) continue;
    sound = false;
    findings.error(
        Subject::kElement, element,
        volume.total > 0
            ? fmt::format("element {} is folded over at a corner; correct its nodes or their order",
                          mesh.element_name(element))
            : fmt::format("element {} has volume {:.4g}; list its {}", mesh.element_name(element), volume.total,
                          mesh.dimension() == 3 ? "bottom nodes anticlockwise seen from its top ones"
                                                : "corners anticlockwise"));
  }
  return sound;
}

template <class Holds>
bool any_step(Model const& model, Holds const& holds) {
  return std::any_of(model.steps.begin(), model.steps.end(), holds);
}

/// Whether a material suits the steps, the fields and the temperature that it meets.
void check_material(Model const& model, int index, Findings& findings) {
  Material const& material = model.materials[index];
  auto const warn = [&](std::string const& text) {
    findings.warning(Subject::kMaterial, index, fmt::format("material {} {}", material.name, text));
  };
  bool const has_dynamics = any_step(model, [](Step const& step) { return step.procedure == Procedure::kDynamic; });
  if (material.traits.creeps && !any_step(model, [](Step const& step) { return step.creeps(); }))
    warn("creeps only in *VISCO and *DYNAMIC steps, and the deck has none");
  if (material.traits.has_creep_law && has_dynamics)
    warn("creeps in *DYNAMIC steps too, where Abaqus has no creep; check that their time is meant to count");
  if (material.traits.can_create_energy && has_dynamics)
    warn("is not made for *DYNAMIC steps: a cycle of stress can create energy in it; check the energy balance");
  if (int const fields = material.grid.fields - material.grid.temperatures;
      fields > model.field_count && !material.user.sets_fields)
    warn(fmt::format("depends on field {}, which the deck never sets, so that is 0", fields));
  if (material.grid.temperatures > 0 && !model.has_temperature)
    warn(
        "depends on temperature, which the deck never sets, so that is 0; if it should not, look for a value too many "
        "on its lines, or a decimal comma");
}

/// Data that are given and that nothing uses.
void check_unused_data(Model const& model, Findings& findings) {
  auto const warn = [&findings](std::string const& text) { findings.warning(Subject::kModel, 0, text); };
  if (model.field_count > 0 && !model.any_material([](Material const& own) { return own.map.numbered_fields() > 0; }))
    warn("the deck sets a field variable, and no material depends on one; add DEPENDENCIES");
  if (model.has_temperature && !model.any_material([](Material const& own) { return own.map.temperatures > 0; }))
    findings.note(Subject::kModel, 0, "the deck sets a temperature, and no material depends on it");
  auto const calls_routine = [](Step const& step) {
    return std::any_of(step.loads.begin(), step.loads.end(), [](Load const& load) { return load.user.has_value(); }) ||
           std::any_of(step.boundaries.begin(), step.boundaries.end(),
                       [](Boundary const& own) { return own.by_routine; });
  };
  if (!user_routines().file.empty() && !user_routines().follow_analysis() && !model.stress_by_routine &&
      !model.void_ratio_by_routine && !any_step(model, calls_routine) &&
      !model.any_material([](Material const& own) { return own.user.calls_any(); }))
    warn(fmt::format("nothing in the deck calls the subroutines of {}", user_routines().file));
  if (any_step(model, [](Step const& step) { return step.finite_strain; }) &&
      model.any_material([](Material const& own) { return own.parameters.plane_stress && own.parameters.yields(); }))
    warn(
        "under NLGEOM an element in plane stress keeps its thickness, so its forces err by its strain through that; "
        "for large strains use solid elements");
}

void check_densities(Model const& model, Findings& findings) {
  std::map<int, std::string> needs;
  auto const need = [&](int material, Step const& step, char const* what) {
    if (material >= 0 && model.materials[material].density == 0 && needs.count(material) == 0) {
      needs[material] = fmt::format("{} in step {}", what, step.name);
    }
  };
  if (std::all_of(model.materials.begin(), model.materials.end(), [](Material const& m) { return m.density > 0; }))
    return;
  std::vector<bool> active(model.mesh.element_count(), true);
  for (Step const& step : model.steps) {
    for (int const element : step.removed) active[element] = false;
    for (int const element : step.added) active[element] = true;
    for (int element = 0; step.procedure == Procedure::kDynamic && element < model.mesh.element_count(); ++element) {
      if (active[element]) need(model.material_of_element[element], step, "inertia");
    }
    for (Load const& load : step.loads) {
      if (load.kind != Load::Kind::kGravity) continue;
      for (int const element : *load.targets) {
        if (active[element] && !model.mesh.kind_at(element).infinite)
          need(model.material_of_element[element], step, "gravity");
      }
    }
  }
  for (auto const& [material, purpose] : needs)
    findings.error(
        Subject::kDensity, material,
        fmt::format("material {} needs a density for {}; add *DENSITY", model.materials[material].name, purpose));
}

/// Infinite elements have no weight. The force of their initial stress stands for it, so without one the ground lacks
/// support.
void check_far_field(Model const& model, Findings& findings) {
  if (model.steps.empty() || model.stress_by_routine) return;
  bool const weighs = model.steps[0].has_weight();
  for (int element = 0; element < model.mesh.element_count(); ++element) {
    if (!model.mesh.kind_at(element).infinite ||
        (model.stress_fields.empty() ? !weighs : model.stress_field_of_element[element] >= 0))
      continue;
    return findings.warning(
        Subject::kElement, element,
        fmt::format("infinite element {} has neither weight nor initial stress, so the ground beside it lacks its "
                    "support; give it the ground's *INITIAL CONDITIONS, TYPE=STRESS",
                    model.mesh.element_name(element)));
  }
}

}  // namespace

std::vector<Finding> validate(Model const& model, bool has_faults) {
  Findings findings;
  if (!has_faults) check_indices(model, findings);
  if (findings.has_errors()) return findings.list;
  if (check_shapes(model.mesh, findings)) check_initial_state(model, findings);
  for (int index = 0; index < static_cast<int>(model.materials.size()); ++index) check_material(model, index, findings);
  if (!has_faults && !findings.has_errors()) check_unused_data(model, findings);
  check_densities(model, findings);
  if (!model.initial_velocities.empty() && !model.steps.empty() && model.steps[0].procedure != Procedure::kDynamic)
    findings.warning(Subject::kStep, 0, "the initial velocities have no effect, since the first step is static");
  if (has_faults || findings.has_errors()) return findings.list;
  check_units(model, findings);
  check_far_field(model, findings);
  if (model.mesh.element_count() == 0)
    findings.error(Subject::kModel, 0, "the deck has no elements; add *NODE and *ELEMENT");
  if (model.steps.empty())
    findings.error(Subject::kModel, 0, "the deck has no step; add *STEP, a procedure and *END STEP");
  return findings.list;
}

}  // namespace highfill

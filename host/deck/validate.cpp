#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "host/deck/reading.hpp"
#include "host/support/text.hpp"
#include "host/user/routines.hpp"
#include "mesh/geometry.hpp"

namespace highfill {
namespace {

/// Returns whether every element has a volume.
bool check_shapes(Reading& reading) {
  Mesh const& mesh = reading.model.mesh;
  bool sound = true;
  for (int element = 0; element < mesh.element_count(); ++element) {
    ElementVolume const volume = element_volume(mesh, element);
    if (volume.least_jacobian > 0) continue;
    sound = false;
    reading.diagnostics.error(
        {reading.element_lines[element], "*ELEMENT",
         volume.total > 0
             ? fmt::format("element {} is folded over at a corner; correct its nodes or their order",
                           mesh.element_name(element))
             : fmt::format("element {} has volume {:.4g}; list its {}", mesh.element_name(element), volume.total,
                           mesh.dimension() == 3 ? "bottom nodes anticlockwise seen from its top ones"
                                                 : "corners anticlockwise")});
  }
  return sound;
}

/// What the deck gives and nothing takes up.
void check_idle_data(Reading& reading) {
  Model const& model = reading.model;
  bool const has_time =
      std::any_of(model.steps.begin(), model.steps.end(), [](Step const& step) { return step.creeps(); });
  bool uses_fields = false, calls_routines = model.stress_by_routine;
  for (Material const& material : model.materials) {
    Card const& head = reading.deck.materials.at(material.name).head;
    uses_fields = uses_fields || material.map.field_count > 0;
    calls_routines = calls_routines || material.user.calls_any();
    if (material.creeps() && !has_time)
      reading.diagnostics.warning(head.problem(
          fmt::format("material {} creeps only in *VISCO and *DYNAMIC steps, and the deck has none", material.name)));
    if (material.grid.fields > model.field_count && !material.user.sets_fields)
      reading.diagnostics.warning(
          head.problem(fmt::format("material {} depends on field {}, which the deck never sets, so that is 0",
                                   material.name, material.grid.fields)));
  }
  if (reading.diagnostics.has_errors()) return;
  if (model.field_count > 0 && !uses_fields)
    reading.diagnostics.warning(
        {{}, "", "the deck sets a field variable, and no material depends on one; add DEPENDENCIES"});
  if (!user_routines().file.empty() && !calls_routines)
    reading.diagnostics.warning(
        {{}, "", fmt::format("nothing in the deck calls the subroutines of {}", user_routines().file)});
}

void check_densities(Reading& reading) {
  Model const& model = reading.model;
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
      for (int const element : *load.members) {
        if (active[element] && !model.mesh.kind_at(element).infinite)
          need(model.material_of_element[element], step, "gravity");
      }
    }
  }
  for (auto const& [material, purpose] : needs) {
    std::string const& name = model.materials[material].name;
    Section const& section = reading.deck.materials.at(name);
    if (section.find("DENSITY") != nullptr) continue;
    reading.diagnostics.error(
        section.head.problem(fmt::format("material {} needs a density for {}; add *DENSITY", name, purpose)));
  }
}

}  // namespace

void validate(Reading& reading) {
  Model const& model = reading.model;
  if (check_shapes(reading)) check_starts(reading);
  check_idle_data(reading);
  check_densities(reading);
  if (!model.initial_velocities.empty() && !model.steps.empty() && model.steps[0].procedure != Procedure::kDynamic) {
    reading.diagnostics.warning(
        reading.deck.steps[0].head.problem("the initial velocities have no effect, since the first step is static"));
  }
  if (reading.diagnostics.has_errors()) return;
  check_units(reading);
  check_far_field(reading);
  if (model.mesh.element_count() == 0) {
    reading.diagnostics.error({{},
                               "",
                               reading.deck.parts.empty()
                                   ? "the deck has no elements; add *NODE and *ELEMENT"
                                   : "the deck has no elements; place its parts with *INSTANCE"});
  }
  if (model.steps.empty())
    reading.diagnostics.error({{}, "", "the deck has no step; add *STEP, a procedure and *END STEP"});
}

}  // namespace highfill

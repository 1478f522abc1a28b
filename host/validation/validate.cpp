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

template <class Holds>
bool any_step(Model const& model, Holds const& holds) {
  return std::any_of(model.steps.begin(), model.steps.end(), holds);
}

void check_creep(Reading& reading, Material const& material) {
  Model const& model = reading.model;
  Section const& section = reading.section_of(material);
  if (material.creeps() && !any_step(model, [](Step const& step) { return step.creeps(); }))
    reading.diagnostics.warning(section.head.problem(
        fmt::format("material {} creeps only in *VISCO and *DYNAMIC steps, and the deck has none", material.name)));
  if (material.parameters.creeps() &&
      any_step(model, [](Step const& step) { return step.procedure == Procedure::kDynamic; }))
    reading.diagnostics.warning(section.head.problem(fmt::format(
        "material {} creeps in *DYNAMIC steps too, where Abaqus has no creep; check that their time is meant to count",
        material.name)));
  if (material.parameters.creep[kShearCreep] != CreepForm::kNone && section.find("CREEP") == nullptr)
    reading.model.corrections.push_back({Correction::Part::kNone, 0, "gave too little shear creep under confinement"});
  if (section.find("TRIAXIAL TEST DATA") != nullptr && section.find("DRUCKER PRAGER HARDENING") != nullptr)
    reading.model.corrections.push_back(
        {Correction::Part::kMaterials, 0, "ignored a hardening table beside test data"});
}

void check_dependence(Reading& reading, Material const& material) {
  Model const& model = reading.model;
  Section const& section = reading.section_of(material);
  if (int const fields = material.grid.fields - material.grid.temperatures;
      fields > model.field_count && !material.user.sets_fields)
    reading.diagnostics.warning(section.head.problem(fmt::format(
        "material {} depends on field {}, which the deck never sets, so that is 0", material.name, fields)));
  if (material.grid.temperatures > 0 && !model.has_temperature)
    reading.diagnostics.warning(
        section.head.problem(fmt::format("material {} depends on temperature, which the deck never sets, so that is 0; "
                                         "if it should not, look for a value too many on its lines, or a decimal comma",
                                         material.name)));
  Card const* const expansion = section.find("EXPANSION");
  if (expansion == nullptr) return;
  auto const drives_it = [by_field = expansion->has("FIELD")](FieldSetting const& setting) {
    return by_field == (setting.field != FieldSetting::kTemperature);
  };
  if (any_step(model, [&](Step const& step) { return std::any_of(step.fields.begin(), step.fields.end(), drives_it); }))
    reading.diagnostics.error(
        expansion->problem("a step changes what it depends on, and thermal strain is not supported; remove this if the "
                           "analysis can do without it"));
}

/// What the deck gives and nothing takes up.
void check_idle_data(Reading& reading) {
  Model const& model = reading.model;
  auto const any_material = [&model](auto const& holds) {
    return std::any_of(model.materials.begin(), model.materials.end(), holds);
  };
  auto const warn = [&reading](std::string const& text) { reading.diagnostics.warning({{}, "", text}); };
  if (model.field_count > 0 && !any_material([](Material const& own) { return own.map.numbered_fields() > 0; }))
    warn("the deck sets a field variable, and no material depends on one; add DEPENDENCIES");
  if (model.has_temperature && !any_material([](Material const& own) { return own.map.temperatures > 0; }))
    reading.diagnostics.note({{}, "", "the deck sets a temperature, and no material depends on it"});
  auto const calls_routine = [](Step const& step) {
    return std::any_of(step.loads.begin(), step.loads.end(), [](Load const& load) { return load.user.has_value(); }) ||
           std::any_of(step.boundaries.begin(), step.boundaries.end(),
                       [](Boundary const& own) { return own.by_routine; });
  };
  if (!user_routines().file.empty() && !user_routines().follow_analysis() && !model.stress_by_routine &&
      !model.void_ratio_by_routine && !any_step(model, calls_routine) &&
      !any_material([](Material const& own) { return own.user.calls_any(); }))
    warn(fmt::format("nothing in the deck calls the subroutines of {}", user_routines().file));
  if (any_step(model, [](Step const& step) { return step.finite_strain; }) &&
      any_material([](Material const& own) { return own.parameters.plane_stress && !own.parameters.is_elastic(); }))
    warn(
        "under NLGEOM an element in plane stress keeps its thickness, so its forces err by its strain through that; "
        "for large strains use solid elements");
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
    Section const& section = reading.section_of(model.materials[material]);
    if (section.find("DENSITY") != nullptr) continue;
    reading.diagnostics.error(
        section.head.problem(fmt::format("material {} needs a density for {}; add *DENSITY", name, purpose)));
  }
}

}  // namespace

void validate(Reading& reading) {
  Model const& model = reading.model;
  if (check_shapes(reading)) check_starts(reading);
  for (Material const& material : model.materials) {
    check_creep(reading, material);
    check_dependence(reading, material);
  }
  if (!reading.diagnostics.has_errors()) check_idle_data(reading);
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

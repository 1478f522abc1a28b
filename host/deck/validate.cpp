#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "host/deck/reading.hpp"
#include "host/support/text.hpp"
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
             : fmt::format("element {} has volume {:.4g}; list its bottom nodes anticlockwise seen from its top ones",
                           mesh.element_name(element), volume.total)});
  }
  return sound;
}

void check_initial_stress(Reading& reading) {
  using Fit = InitialState::Fit;
  Model const& model = reading.model;
  struct Cases {
    int first = 0, last = -1;
    long long count = 0;
    Sym<double> stress{};
  };
  std::map<std::pair<int, Fit>, Cases> misfits;
  for (int element = 0; element < static_cast<int>(model.stress_field_of_element.size()); ++element) {
    int const field = model.stress_field_of_element[element];
    if (field < 0 || model.material_of_element[element] < 0) continue;
    for (int point = 0; point < kind_of(model.mesh.types[element]).points(); ++point) {
      Sym<double> const stress = model.initial_stress(element, point);
      Fit const fit = initial_state(model.material_of(element), stress).fit;
      if (fit == Fit::kInside) continue;
      Cases& cases = misfits.try_emplace({field, fit}, Cases{element, -1, 0, stress}).first->second;
      cases.count += cases.last != element ? 1 : 0;
      cases.last = element;
    }
  }
  for (auto const& [key, cases] : misfits) {
    std::string const which = fmt::format("the stress in element {} (p = {:.6g}, q = {:.6g}; {} elements in all)",
                                          model.mesh.element_name(cases.first), pressure(cases.stress),
                                          mises(cases.stress), grouped(cases.count));
    std::string const& material = model.material_of(cases.first).name;
    auto const problem = [&, field = key.first](std::string const& rest) {
      return Problem(reading.stress_lines[field], "*INITIAL CONDITIONS", which + rest);
    };
    if (key.second == Fit::kCapRaised) {
      reading.diagnostics.note(problem(fmt::format(" is outside the cap of {}, which is moved out to it", material)));
    } else if (key.second == Fit::kOutside) {
      reading.diagnostics.warning(
          problem(fmt::format(" is outside the yield surface of {}; the first increment returns it", material)));
    } else if (key.second == Fit::kAboveCapShear) {
      reading.diagnostics.error(
          problem(fmt::format(" is above the shear line of {}; bring K0 nearer to 1 or raise the strength", material)));
    } else {
      reading.diagnostics.error(
          problem(fmt::format(" is beyond the last cap of {}; extend its *CAP HARDENING", material)));
    }
  }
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
        if (active[element]) need(model.material_of_element[element], step, "gravity");
      }
    }
  }
  for (auto const& [material, purpose] : needs) {
    std::string const& name = model.materials[material].name;
    Section const& section = reading.deck.materials.at(name);
    if (std::any_of(section.cards.begin(), section.cards.end(), [](Card const& card) { return card.is("DENSITY"); }))
      continue;
    reading.diagnostics.error(
        section.head.problem(fmt::format("material {} needs a density for {}; add *DENSITY", name, purpose)));
  }
}

}  // namespace

void validate(Reading& reading) {
  Model const& model = reading.model;
  if (check_shapes(reading)) check_initial_stress(reading);
  check_densities(reading);
  if (!model.initial_velocities.empty() && !model.steps.empty() && model.steps[0].procedure != Procedure::kDynamic) {
    reading.diagnostics.warning(
        reading.deck.steps[0].head.problem("the initial velocities have no effect, since the first step is static"));
  }
  if (reading.diagnostics.has_errors()) return;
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

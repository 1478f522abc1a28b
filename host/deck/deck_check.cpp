// Checks the model that a deck has become, and gives each finding its place in the deck.
#include "host/deck/reading.hpp"
#include "host/validation/validate.hpp"

namespace highfill {
namespace {

/// What the model does not keep of a material's cards.
void check_cards(Reading& reading, Material const& material) {
  Model& model = reading.model;
  Section const& section = reading.section_of(material);
  if (material.traits.has_shear_creep && section.find("CREEP") == nullptr)
    model.corrections.push_back({Correction::Part::kNone, 0, "gave too little shear creep under confinement"});
  if (section.find("TRIAXIAL TEST DATA") != nullptr && section.find("DRUCKER PRAGER HARDENING") != nullptr)
    model.corrections.push_back({Correction::Part::kMaterials, 0, "ignored a hardening table beside test data"});
  Card const* const expansion = section.find("EXPANSION");
  if (expansion == nullptr) return;
  for (Step const& step : model.steps) {
    for (FieldSetting const& setting : step.fields) {
      if (expansion->has("FIELD") != (setting.field != FieldSetting::kTemperature)) continue;
      return reading.diagnostics.error(
          expansion->problem("a step changes what it depends on, and thermal strain is not supported; remove this if "
                             "the analysis can do without it"));
    }
  }
}

Problem placed(Finding const& finding, Reading const& reading) {
  switch (finding.subject) {
    case Finding::Subject::kElement:
      return {reading.element_lines[finding.index], "*ELEMENT", finding.text};
    case Finding::Subject::kMaterial:
    case Finding::Subject::kDensity:
      return reading.section_of(reading.model.materials[finding.index]).head.problem(finding.text);
    case Finding::Subject::kInitialStress:
      return {reading.stress_lines[finding.index], "*INITIAL CONDITIONS", finding.text};
    case Finding::Subject::kStep:
      return reading.deck.steps[finding.index].head.problem(finding.text);
    case Finding::Subject::kModel:
      break;
  }
  return {{}, "", finding.text};
}

}  // namespace

void check_deck(Reading& reading) {
  Model const& model = reading.model;
  Diagnostics& diagnostics = reading.diagnostics;
  for (Material const& material : model.materials) check_cards(reading, material);
  if (!diagnostics.has_errors() && model.mesh.element_count() == 0 && !reading.deck.parts.empty())
    diagnostics.error({{}, "", "the deck has no elements; place its parts with *INSTANCE"});
  for (Finding const& finding : validate(model, diagnostics.has_errors())) {
    // A *DENSITY that could not be read has been reported already.
    if (finding.subject == Finding::Subject::kDensity &&
        reading.section_of(model.materials[finding.index]).find("DENSITY") != nullptr)
      continue;
    if (finding.severity == Finding::Severity::kNote) diagnostics.note(placed(finding, reading));
    if (finding.severity == Finding::Severity::kWarning) diagnostics.warning(placed(finding, reading));
    if (finding.severity == Finding::Severity::kError) diagnostics.error(placed(finding, reading));
  }
}

}  // namespace highfill

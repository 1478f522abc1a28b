// What a step does: *STATIC, *GEOSTATIC, *VISCO, *DYNAMIC or *STRENGTH REDUCTION.
#include <fmt/format.h>

#include <set>

#include "host/deck/reading.hpp"
#include "host/model/strength.hpp"

namespace highfill {
namespace {

double time_in(Row const& row, int field, char const* what) {
  double const value = row.real_or(field, 0, what);
  if (value < 0) throw row.problem(fmt::format("{} is {}; use a value above 0", what, value));
  return value;
}

void read_static(Card const& card, Step& step, Diagnostics& diagnostics) {
  step.procedure = card.is("STATIC")  ? Procedure::kStatic
                   : card.is("VISCO") ? Procedure::kVisco
                                      : Procedure::kGeostatic;
  card.choice("CREEP", {"EXPLICIT"});
  if (card.has("CETOL"))
    diagnostics.note(card.problem("CETOL is not used: the increments follow highfill's own measure of their error"));
  step.stress_only = card.has("UTOL");
  Row const row = card.only_row();
  row.expect_at_most(4, "first increment, period, smallest increment, largest increment");
  step.first_increment = time_in(row, 0, "the first increment");
  if (double const period = time_in(row, 1, "the period"); period > 0) step.period = period;
  time_in(row, 2, "the smallest increment");
  step.largest_increment = time_in(row, 3, "the largest increment");
  step.fixed_increment = card.has("DIRECT");
  step.key = card.is("VISCO")       ? kViscoKey
             : card.is("GEOSTATIC") ? kGeostaticKey
             : step.fixed_increment ? kDirectStaticKey
                                    : kStaticKey;
  if (card.has("STABILIZE")) {
    diagnostics.warning(card.problem("STABILIZE is not applied: every increment must reach true equilibrium"));
  }
}

/// The increment that Abaqus would take is kept as the largest, and sets how often output is due.
void read_implicit(Card const& card, Step& step, Diagnostics& diagnostics) {
  double const first = time_in(card.row(0), 0, "the increment");
  if (card.has("DIRECT") && first > 0) step.largest_increment = first;
  if (step.largest_increment == 0 || (!card.has("DIRECT") && step.largest_increment > step.period / 100))
    step.largest_increment = step.period / 100;
  diagnostics.note(card.problem("the step is integrated explicitly, in as many increments as stability needs"));
  if (is_quasi_static(card))
    diagnostics.warning(card.problem(
        "APPLICATION=QUASI-STATIC adds no damping here, so the model may swing; for the state at rest use *STATIC"));
}

void read_dynamic(Card const& card, Step& step, Diagnostics& diagnostics) {
  step.procedure = Procedure::kDynamic;
  step.key = card.has("EXPLICIT") ? kExplicitKey : card.has("DIRECT") ? kDirectImplicitKey : kImplicitKey;
  Row const row = card.only_row();
  row.expect_at_most(4, "increment, period, (unused), largest increment");
  step.fixed_increment = card.has("EXPLICIT") && (card.has("DIRECT USER CONTROL") || card.has("DIRECT"));
  step.step_scale = card.positive_or("SCALE FACTOR", 1);
  step.largest_increment = time_in(row, 3, "the largest increment");
  if (time_in(row, 1, "the period") == 0)
    throw row.problem("the period is missing; give it as field 2 of the data line");
  step.period = row.real(1, "the period");
  if (!card.has("EXPLICIT")) read_implicit(card, step, diagnostics);
  if (!step.fixed_increment) return;
  step.first_increment = time_in(row, 0, "the increment");
  if (step.first_increment == 0)
    throw row.problem("DIRECT USER CONTROL needs the increment; give it as field 1 of the data line");
}

void read_strength_reduction(Card const& card, Section const& section, Step& step, Reading& reading) {
  Model const& model = reading.model;
  step.procedure = Procedure::kStrengthReduction;
  if (model.steps.empty() && !model.initial_velocities.empty())
    throw card.problem("it cannot come first in a deck with initial velocities; move it");
  card.expect_no_rows();
  step.factor_tolerance = card.positive_or("TOLERANCE", step.factor_tolerance);
  if (step.factor_tolerance < 1e-4 || step.factor_tolerance > 0.2)
    throw card.problem(fmt::format("TOLERANCE is {}; use 0.0001 to 0.2", step.factor_tolerance));
  for (char const* keyword : {"MODEL CHANGE", "FIELD", "TEMPERATURE"}) {
    if (Card const* const other = section.find(keyword))
      throw other->problem("it cannot be in a *STRENGTH REDUCTION step; give it a step before that");
  }
  std::set<int> materials;
  for (int const element : *(card.has("ELSET") ? reading.names.elements.set(card, "ELSET") : reading.all_elements())) {
    if (model.material_of_element[element] < 0 || model.mesh.kind_at(element).infinite) continue;
    materials.insert(model.material_of_element[element]);
    if (has_strength(model.material_of(element))) step.weakened.push_back(element);
  }
  for (int const index : materials) {
    Material const& material = model.materials[index];
    if (material.user.routine != UserMaterial::Routine::kNone ||
        (needs_substitute_law(material) && material.grid.fields > 0)) {
      throw card.problem(
          fmt::format("the strength of {} cannot be reduced, since it {}; name an ELSET without it", material.name,
                      needs_substitute_law(material) ? "hardens and depends on a field" : "is a user material"));
    }
  }
  if (step.weakened.empty() && !reading.diagnostics.has_errors())
    throw card.problem("its elements are all elastic; give them a strength");
}

}  // namespace

bool is_quasi_static(Card const& card) {
  return card.choice("APPLICATION", {"TRANSIENT FIDELITY", "MODERATE DISSIPATION", "QUASI-STATIC"}) == 2;
}

bool is_implicit(Section const& step) {
  Card const* const card = step.find("DYNAMIC");
  return card != nullptr && !card->has("EXPLICIT");
}

bool has_only_explicit_steps(Deck const& deck) {
  return std::all_of(deck.steps.begin(), deck.steps.end(),
                     [](Section const& step) { return step.find("DYNAMIC") != nullptr && !is_implicit(step); });
}

void read_procedure(Section const& section, Step& step, Reading& reading) {
  int count = 0;
  for (Card const& card : section.cards) {
    if (!card.is_for(Reader::kProcedure)) continue;
    reading.diagnostics.attempt([&] {
      if (++count > 1) throw card.problem("the step already has a procedure; start a new step for this one");
      if (card.is("STRENGTH REDUCTION")) return read_strength_reduction(card, section, step, reading);
      if (card.is("DYNAMIC")) return read_dynamic(card, step, reading.diagnostics);
      read_static(card, step, reading.diagnostics);
    });
  }
  if (count == 0 && !section.has_refused_card) {
    reading.diagnostics.error(
        section.head.problem("the step has no procedure; add *STATIC, *GEOSTATIC, *VISCO or *DYNAMIC"));
  }
}

}  // namespace highfill

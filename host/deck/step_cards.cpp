// *STEP, its procedure, *MODEL CHANGE, *FIELD and mass scaling.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "host/deck/condition_cards.hpp"
#include "host/deck/output_cards.hpp"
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
  if (card.has("STABILIZE")) {
    diagnostics.warning(card.problem("STABILIZE is not applied: every increment must reach true equilibrium"));
  }
}

bool is_quasi_static(Card const& card) {
  return card.choice("APPLICATION", {"TRANSIENT FIDELITY", "MODERATE DISSIPATION", "QUASI-STATIC"}) == 2;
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
  for (char const* keyword : {"MODEL CHANGE", "FIELD"}) {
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
        (needs_stand_in(material) && material.grid.fields > 0)) {
      throw card.problem(
          fmt::format("the strength of {} cannot be reduced, since it {}; name an ELSET without it", material.name,
                      needs_stand_in(material) ? "hardens and depends on a field" : "is a user material"));
    }
  }
  if (step.weakened.empty() && !reading.diagnostics.has_errors())
    throw card.problem("its elements are all elastic; give them a strength");
}

void read_bulk_viscosity(Card const& card, Step& step) {
  Row const row = card.only_row();
  row.expect_at_most(2, "linear, quadratic");
  Step const usual;
  step.linear_viscosity = row.real_or(0, usual.linear_viscosity, "the linear coefficient");
  step.quadratic_viscosity = row.real_or(1, usual.quadratic_viscosity, "the quadratic coefficient");
  if (double const least = std::min(step.linear_viscosity, step.quadratic_viscosity); least < 0) {
    throw row.problem(fmt::format("a coefficient is {}; use 0 or more", least));
  }
}

MassScaling read_mass_scaling(Card const& card, Step const& step, Reading& reading) {
  card.expect_no_rows();
  MassScaling scaling;
  scaling.variable = card.is("VARIABLE MASS SCALING");
  scaling.elements = card.has("ELSET") ? reading.names.elements.set(card, "ELSET") : reading.all_elements();
  scaling.factor = card.positive_or("FACTOR", 1);
  scaling.dt = card.positive_or("DT", 0);
  scaling.rule = static_cast<MassScaling::Rule>(card.choice("TYPE", {"BELOW MIN", "UNIFORM", "SET EQUAL DT"}));
  if (card.has("TYPE")) card.text("DT");
  if (scaling.variable && scaling.dt > 0) {
    if (!card.has("FREQUENCY") && !card.has("NUMBER INTERVAL")) {
      throw card.problem("it does not say when to scale; add FREQUENCY or NUMBER INTERVAL");
    }
    scaling.cadence = cadence_of(card, step, 0, reading);
  }
  return scaling;
}

class StepReader {
 public:
  explicit StepReader(Reading& reading)
      : reading_(reading),
        boundaries_(reading),
        loads_(reading),
        output_(reading),
        active_(reading.model.mesh.element_count(), true) {}

  Step read(Section const& section) {
    Step step;
    if (!reading_.model.steps.empty()) {
      Step const& last = reading_.model.steps.back();
      step.start_time = last.total_time(last.period);
      step.linear_viscosity = last.linear_viscosity;
      step.quadratic_viscosity = last.quadratic_viscosity;
    }
    step.name = fmt::format("Step-{}", reading_.model.steps.size() + 1);
    read_procedure(section, step);
    reading_.diagnostics.attempt([&] { read_head(section, step); });
    for (Card const& card : section.cards) reading_.diagnostics.attempt([&] { read_option(card, step); });
    carry_variable_scaling(section, step);
    change_model(section, step);
    // What an aside gives does not carry over.
    step.is_aside() ? BoundaryReader(boundaries_).read_step(section, step) : boundaries_.read_step(section, step);
    step.is_aside() ? LoadReader(loads_).read_step(section, step) : loads_.read_step(section, step);
    read_fields(section, step);
    find_placings(reading_.model, step);
    output_.read_step(section, step);
    return step;
  }

 private:
  void read_procedure(Section const& section, Step& step) const {
    int count = 0;
    for (Card const& card : section.cards) {
      if (!card.is("STATIC") && !card.is("GEOSTATIC") && !card.is("VISCO") && !card.is("DYNAMIC") &&
          !card.is("STRENGTH REDUCTION"))
        continue;
      reading_.diagnostics.attempt([&] {
        if (++count > 1) throw card.problem("the step already has a procedure; start a new step for this one");
        if (card.is("STRENGTH REDUCTION")) return read_strength_reduction(card, section, step, reading_);
        card.is("DYNAMIC") ? read_dynamic(card, step, reading_.diagnostics)
                           : read_static(card, step, reading_.diagnostics);
      });
    }
    if (count == 0 && !section.has_refused_card) {
      reading_.diagnostics.error(
          section.head.problem("the step has no procedure; add *STATIC, *GEOSTATIC, *VISCO or *DYNAMIC"));
    }
  }

  void read_head(Section const& section, Step& step) const {
    Card const& card = section.head;
    bool const dynamic = step.procedure == Procedure::kDynamic && !is_implicit(section);
    bool const ramps = !step.creeps() || (is_implicit(section) && is_quasi_static(*section.find("DYNAMIC")));
    if (card.has("NAME")) step.name = card.text("NAME");
    step.sudden = card.has("AMPLITUDE") ? card.choice("AMPLITUDE", {"RAMP", "STEP"}) == 1 : !ramps;
    // As in Abaqus/Explicit, the default is YES, and a later step keeps the setting of the one before it.
    Step const* const last = last_lasting_step(reading_.model);
    bool const usual = last != nullptr && last->procedure == Procedure::kDynamic ? last->finite_strain : dynamic;
    step.finite_strain = card.yes_or("NLGEOM", usual) && !step.is_aside();
    if (last == nullptr || !last->finite_strain) return;
    if (!card.yes_or("NLGEOM", true)) reading_.diagnostics.note(card.problem("NLGEOM stays on once it is on"));
    step.finite_strain = true;
  }

  void read_option(Card const& card, Step& step) const {
    bool const scales_mass = card.is("FIXED MASS SCALING") || card.is("VARIABLE MASS SCALING");
    if ((scales_mass || card.is("BULK VISCOSITY")) && step.procedure != Procedure::kDynamic) {
      reading_.diagnostics.note(card.problem("has no effect in a static step"));
    } else if (scales_mass) {
      step.mass_scaling.push_back(read_mass_scaling(card, step, reading_));
    } else if (card.is("BULK VISCOSITY")) {
      read_bulk_viscosity(card, step);
    }
  }

  /// Variable scaling goes on in later dynamic steps until one of them gives its own.
  void carry_variable_scaling(Section const& section, Step& step) {
    if (step.procedure != Procedure::kDynamic) return;
    std::vector<Card const*> own;
    for (Card const& card : section.cards) {
      if (card.is("VARIABLE MASS SCALING")) own.push_back(&card);
    }
    if (!own.empty()) {
      variable_scaling_ = own;
      return;
    }
    for (Card const* card : variable_scaling_) reading_.diagnostics.attempt([&] { read_option(*card, step); });
  }

  /// A field keeps its value unless it follows total time. OP=NEW takes its variable back to the initial values.
  void read_fields(Section const& section, Step& step) {
    Model const& model = reading_.model;
    std::vector<FieldSetting> own;
    std::set<int> renewed;
    for (Card const& card : section.cards) {
      if (!card.is("FIELD")) continue;
      reading_.diagnostics.attempt([&] {
        for (FieldSetting const& setting : read_field(card, "", reading_)) own.push_back(setting);
        if (card.choice("OP", {"MOD", "NEW"}) == 1) renewed.insert(card.count_or("VARIABLE", 1) - 1);
      });
    }
    if (!model.steps.empty()) step.fields = model.steps.back().fields;
    auto const goes_on = [&](FieldSetting const& setting) {
      return setting.amplitude != kNoAmplitude && model.amplitudes[setting.amplitude].total_time;
    };
    // Those that came after one that goes on have to stay, to keep their nodes from it.
    step.fields.erase(step.fields.begin(), std::find_if(step.fields.begin(), step.fields.end(), goes_on));
    for (FieldSetting& setting : step.fields) {
      if (goes_on(setting)) continue;
      setting.value *= model.amplitude_at(setting.amplitude, model.steps.back(), model.steps.back().period);
      setting.amplitude = kNoAmplitude;
    }
    for (int const field : renewed) {
      std::vector<int> all(model.mesh.node_count());
      std::iota(all.begin(), all.end(), 0);
      step.fields.push_back({std::make_shared<std::vector<int> const>(std::move(all)), field, 0});
      std::copy_if(model.initial_fields.begin(), model.initial_fields.end(), std::back_inserter(step.fields),
                   [field](FieldSetting const& setting) { return setting.field == field; });
    }
    step.fields.insert(step.fields.end(), own.begin(), own.end());
  }

  void change_model(Section const& section, Step& step) {
    std::vector<bool> const before = active_;
    std::vector<bool> named(active_.size());
    for (Card const& card : section.cards) {
      if (card.is("MODEL CHANGE")) reading_.diagnostics.attempt([&] { read_change(card, named); });
    }
    for (int element = 0; element < static_cast<int>(active_.size()); ++element) {
      if (active_[element] != before[element]) (active_[element] ? step.added : step.removed).push_back(element);
    }
    if (!active_.empty() && std::find(active_.begin(), active_.end(), true) == active_.end()) {
      reading_.diagnostics.note(section.head.problem("no element is present in this step"));
    }
  }

  void read_change(Card const& card, std::vector<bool>& named) {
    card.choice("TYPE", {"ELEMENT"});
    card.choice("ADD", {"STRAIN FREE"});
    if (card.has("ACTIVATE")) return;  // only prepares Abaqus for a restart
    bool const adds = card.has("ADD");
    if (adds && card.has("REMOVE")) throw card.problem("it has both ADD and REMOVE; give each its own *MODEL CHANGE");
    std::vector<int> elements;
    card.for_rows(reading_.diagnostics, [&](Row const& row) {
      for (int field = 0; field < row.size(); ++field) {
        if (row.has(field)) reading_.names.elements.collect(row, field, "", elements);
      }
    });
    Mesh const& mesh = reading_.model.mesh;
    for (int const element : elements) {
      if (named[element] && active_[element] != adds) {
        throw card.problem(
            fmt::format("element {} is both added and removed in this step; keep one", mesh.element_name(element)));
      }
      if (adds && active_[element] && !named[element]) {
        throw card.problem(
            fmt::format("element {} is already there; remove it in an earlier step", mesh.element_name(element)));
      }
      named[element] = true;
      active_[element] = adds;
    }
  }

  Reading& reading_;
  BoundaryReader boundaries_;
  LoadReader loads_;
  OutputReader output_;
  std::vector<bool> active_;
  std::vector<Card const*> variable_scaling_;
};

}  // namespace

Step const* last_lasting_step(Model const& model) {
  auto const last =
      std::find_if(model.steps.rbegin(), model.steps.rend(), [](Step const& step) { return !step.is_aside(); });
  return last == model.steps.rend() ? nullptr : &*last;
}

bool is_implicit(Section const& step) {
  Card const* const card = step.find("DYNAMIC");
  return card != nullptr && !card->has("EXPLICIT");
}

void read_steps(Reading& reading) {
  StepReader reader(reading);
  for (Section const& section : reading.deck.steps) reading.model.steps.push_back(reader.read(section));
}

}  // namespace highfill

// *STEP, *MODEL CHANGE, *FIELD, *TEMPERATURE and mass scaling.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "host/deck/reading.hpp"
#include "host/deck/steps/condition_cards.hpp"
#include "host/deck/steps/output_cards.hpp"

namespace highfill {
namespace {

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
    read_procedure(section, step, reading_);
    reading_.diagnostics.attempt([&] { read_head(section, step); });
    for (Card const& card : section.cards) reading_.diagnostics.attempt([&] { read_option(card, step); });
    carry_variable_scaling(section, step);
    change_model(section, step);
    // What a strength reduction step gives does not carry over.
    if (step.is_strength_reduction()) {
      BoundaryReader(boundaries_).read_step(section, step);
      LoadReader(loads_).read_step(section, step);
    } else {
      boundaries_.read_step(section, step);
      loads_.read_step(section, step);
    }
    read_fields(section, step);
    reading_.diagnostics.attempt([&] { check_amplitudes(section.head, step, reading_.model); });
    find_lift_stresses(reading_.model, step);
    output_.read_step(section, step);
    return step;
  }

 private:
  void read_head(Section const& section, Step& step) const {
    Card const& card = section.head;
    bool const dynamic = step.procedure == Procedure::kDynamic && !is_implicit(section);
    bool const ramps = !step.creeps() || (is_implicit(section) && is_quasi_static(*section.find("DYNAMIC")));
    if (card.has("NAME")) step.name = card.text("NAME");
    step.sudden = card.has("AMPLITUDE") ? card.choice("AMPLITUDE", {"RAMP", "STEP"}) == 1 : !ramps;
    // As in Abaqus/Explicit, the default is YES, and a later step keeps the setting of the one before it.
    Step const* const last = last_lasting_step(reading_.model);
    bool const usual = last != nullptr && last->procedure == Procedure::kDynamic ? last->finite_strain : dynamic;
    step.finite_strain = card.yes_or("NLGEOM", usual) && !step.is_strength_reduction();
    if (last == nullptr || !last->finite_strain) return;
    if (!card.yes_or("NLGEOM", true)) reading_.diagnostics.note(card.problem("NLGEOM stays on once it is on"));
    step.finite_strain = true;
  }

  void read_option(Card const& card, Step& step) const {
    if (!card.is_for(Reader::kDynamicOptions)) return;
    if (step.procedure != Procedure::kDynamic) {
      reading_.diagnostics.note(card.problem("has no effect in a static step"));
    } else if (card.is("BULK VISCOSITY")) {
      read_bulk_viscosity(card, step);
    } else {
      step.mass_scaling.push_back(read_mass_scaling(card, step, reading_));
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
      if (!card.is_for(Reader::kFields)) continue;
      reading_.diagnostics.attempt([&] {
        for (FieldSetting const& setting : read_field(card, field_of(card), "", reading_)) own.push_back(setting);
        if (card.choice("OP", {"MOD", "NEW"}) == 1) renewed.insert(field_of(card));
      });
    }
    if (!model.steps.empty()) step.fields = model.steps.back().fields;
    auto const goes_on = [&](FieldSetting const& setting) { return model.follows_total_time(setting.amplitude); };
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
      if (card.is_for(Reader::kModelChange)) reading_.diagnostics.attempt([&] { read_change(card, named, step); });
    }
    for (int element = 0; element < static_cast<int>(active_.size()); ++element) {
      if (active_[element] != before[element]) (active_[element] ? step.added : step.removed).push_back(element);
    }
    std::sort(step.strained.begin(), step.strained.end());
    step.strained.erase(std::unique(step.strained.begin(), step.strained.end()), step.strained.end());
    if (!step.added.empty() && step.sudden)
      reading_.note_correction(Correction::Part::kNone, "put the weight of added elements on at once");
    if (!active_.empty() && std::find(active_.begin(), active_.end(), true) == active_.end()) {
      reading_.diagnostics.note(section.head.problem("no element is present in this step"));
    }
  }

  void read_change(Card const& card, std::vector<bool>& named, Step& step) {
    card.choice("TYPE", {"ELEMENT"});
    bool const with_strain = card.choice("ADD", {"STRAIN FREE", "WITH STRAIN"}) == 1;
    if (with_strain && step.stress_only)
      throw card.problem("nothing moves in a *GEOSTATIC, UTOL step, so WITH STRAIN cannot act; use a *STATIC step");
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
      if (with_strain && mesh.kind_at(element).infinite)
        throw card.problem(
            fmt::format("element {} is infinite, and can be added only STRAIN FREE; give it its own *MODEL CHANGE",
                        mesh.element_name(element)));
      if (with_strain) step.strained.push_back(element);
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
  int const last = model.lasting_step_before(static_cast<int>(model.steps.size()));
  return last < 0 ? nullptr : &model.steps[last];
}

void read_steps(Reading& reading) {
  StepReader reader(reading);
  for (Section const& section : reading.deck.steps) reading.model.steps.push_back(reader.read(section));
}

}  // namespace highfill

#include "host/deck/steps/output_cards.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/support/text.hpp"

namespace highfill {
namespace {

constexpr int kMostOutputTimes = 10000000;
constexpr std::size_t kSmallSet = 10;  // gets a column for each member

void add_times(Card const& card, double first, double last, double interval, std::vector<double>& times) {
  double const count = std::floor((last - first) / interval + 1e-9);
  if (!(interval > 0) || count > kMostOutputTimes) {
    throw card.problem(fmt::format("an interval of {} gives more than ten million times; lengthen it", interval));
  }
  for (int i = 0; i <= count; ++i) times.push_back(first + i * interval);
}

std::vector<double> time_points(Card const& card) {
  std::vector<double> times;
  for (int i = 0; i < card.row_count(); ++i) {
    Row const row = card.row(i);
    if (card.has("GENERATE")) {
      add_times(card, row.real(0, "the first time"), row.real(1, "the last time"), row.real(2, "the interval"), times);
    } else {
      for (int field = 0; field < row.size(); ++field) times.push_back(row.real(field, "the time"));
    }
  }
  std::sort(times.begin(), times.end());
  return times;
}

}  // namespace

Cadence cadence_of(Card const& card, Step const& step, int usual_intervals, Reading& reading) {
  Cadence cadence;
  cadence.exact = card.yes_or("TIME MARKS", step.procedure != Procedure::kDynamic);
  if (card.has("TIME POINTS")) {
    cadence.times = time_points(reading.named_card("TIME POINTS", card, "TIME POINTS"));
    cadence.exact = card.yes_or("TIME MARKS", true);
  } else if (card.has("TIME INTERVAL")) {
    add_times(card, 0, step.period, card.positive_or("TIME INTERVAL", 0), cadence.times);
  } else if (card.has("FREQUENCY") || (!card.has("NUMBER INTERVAL") && usual_intervals == 0)) {
    cadence.every = card.count_or("FREQUENCY", 1);
  } else if (int const intervals = card.count_or("NUMBER INTERVAL", usual_intervals); intervals > 0) {
    add_times(card, 0, step.period, step.period / intervals, cadence.times);
  }
  return cadence;
}

/// A state variable, other than PEEQ, is offered where some material has it.
std::vector<VariableKind> OutputReader::offered_at(Site site) const {
  Model const& model = reading_.model;
  std::vector<VariableKind> kinds;
  for (VariableKind const& kind : variable_kinds()) {
    bool const had = !is_state(kind.variable) || kind.variable == Variable::kPEEQ ||
                     std::any_of(model.materials.begin(), model.materials.end(),
                                 [&kind](Material const& m) { return m.has(kind.variable); });
    if (kind.site == site && had) kinds.push_back(kind);
  }
  for (Variable const family : kFamilies) {
    for (Variable const member : site == Site::kElement ? model.members_of(family) : std::vector<Variable>())
      kinds.push_back(kind_of(member));
  }
  return kinds;
}

std::vector<OutputReader::Choice> OutputReader::choices_in(Card const& card, Site site, bool history) {
  std::vector<Choice> choices;
  std::vector<std::string> not_offered;
  for (int i = 0; i < card.row_count(); ++i) {
    Row const row = card.row(i);
    for (int field = 0; field < row.size(); ++field) {
      std::string name = squeezed(row.text(field));
      if (name == "UT" || name == "VT" || name == "AT") name.pop_back();
      std::size_t const before = choices.size();
      reading_.wants_void_ratio = reading_.wants_void_ratio || name == "VOIDR";
      if (name == "VOIDR" || name == "TEMP" || starts_with(name, "FV")) lay_out_materials(reading_);
      for (VariableKind const& kind : offered_at(site)) {
        Variable const family = family_of(kind.variable);
        bool const in_family = family >= Variable::kFV && name == name_of_family(family);
        bool const is_invariant =
            name == "SINV" && (family == Variable::kMISES || family == Variable::kTRESC || family == Variable::kPRESS);
        if (kind.name == name || in_family || is_invariant) choices.push_back({kind.variable, -1});
        for (int c = 0; kind.name != name && c < static_cast<int>(kind.components.size()); ++c) {
          if (fmt::format("{}{}", kind.name, kind.components[c]) == name) choices.push_back({kind.variable, c});
        }
      }
      if (choices.size() == before && !name.empty()) not_offered.push_back(name);
      reading_.wants_strain = reading_.wants_strain || (choices.size() > before && is_strain(choices.back().variable));
    }
  }
  if (!not_offered.empty()) {
    reading_.diagnostics.warning(card.problem(
        fmt::format("output {} is not offered, or no material has it, and is left out", fmt::join(not_offered, ", "))));
  }
  if (card.row_count() == 0 || card.has("VARIABLE")) {
    for (VariableKind const& kind : offered_at(site)) {
      bool const of_motion = kind.variable == Variable::kV || kind.variable == Variable::kA;
      bool const derived = kind.variable == Variable::kMISES || kind.variable == Variable::kPRESS ||
                           kind.variable == Variable::kEVOL ||
                           (kind.variable >= Variable::kCohesionCEEQ && kind.variable <= Variable::kCESW) ||
                           (kind.variable >= Variable::kE && kind.variable <= Variable::kCOORD);
      if (!derived && (!of_motion || (dynamic_ && !history))) choices.push_back({kind.variable, -1});
    }
  }
  return choices;
}

void OutputReader::add_columns(std::vector<Choice> const& choices, Site site, std::string const& set_name,
                               IndexSet const& members) {
  Mesh const& mesh = reading_.model.mesh;
  for (Choice const& choice : choices) {
    VariableKind const& kind = kind_of(choice.variable);
    for (int c = 0; c < static_cast<int>(kind.components.size()); ++c) {
      bool const out_of_plane = mesh.dimension() == 2 && (site == Site::kNode ? c == 2 : c > 3);
      if (choice.component >= 0 ? choice.component != c : out_of_plane) continue;
      auto const add = [&](std::string const& place, IndexSet const& of) {
        std::string const name = fmt::format("{}{}{}", kind.name, kind.components[c], place);
        if (column_names_.insert(name).second)
          reading_.model.history_columns.push_back({name, choice.variable, c, of, of != members});
      };
      add(members ? "@" + set_name : "", members);
      if (!members || members->size() > kSmallSet) continue;
      for (int const member : *members) {
        add("@" + (site == Site::kNode ? mesh.node_name(member) : mesh.element_name(member)),
            std::make_shared<std::vector<int> const>(1, member));
      }
    }
  }
}

void OutputReader::add_preselected(bool history) {
  Card const bare("*OUTPUT", {});
  if (history) return add_columns(choices_in(bare, Site::kModel, true), Site::kModel, "", nullptr);
  for (Site const site : {Site::kNode, Site::kElement}) {
    for (Choice const& choice : choices_in(bare, site, false)) reading_.model.frame_variables.insert(choice.variable);
  }
}

void OutputReader::read_card(Card const& card, bool& under_history) {
  std::string_view const keyword = card.keyword().name;
  std::string_view const subject = keyword.substr(0, keyword.find(' ')), form = keyword.substr(keyword.find(' ') + 1);
  if (card.keyword().parameters == "*" || (subject == "ENERGY" && card.has("ELSET"))) {
    return reading_.diagnostics.note(card.problem("this output is not offered and is left out"));
  }
  bool const history = card.is("OUTPUT")  ? card.has("HISTORY")
                       : form == "OUTPUT" ? under_history
                                          : form == "PRINT" || subject == "ENERGY";
  if (card.is("OUTPUT") || form != "OUTPUT") {
    bool& renewed = history ? history_renewed_ : frames_renewed_;
    std::vector<Card const*>& cards = history ? history_cards_ : frame_cards_;
    if (!renewed && card.choice("OP", {"NEW", "ADD", "REPLACE"}) == 0) cards.clear();
    renewed = true;
    cards.push_back(&card);
  }
  if (card.is("OUTPUT")) {
    card.expect_no_rows();
    under_history = history;
    if (card.has("VARIABLE")) add_preselected(history);
    return;
  }
  if (card.has("POSITION") && squeezed(card.text("POSITION")) != "CENTROIDAL") {
    reading_.diagnostics.note(card.problem("POSITION has no effect: element output is the mean over each element"));
  }

  Site const site = subject == "NODE" ? Site::kNode : subject == "ENERGY" ? Site::kModel : Site::kElement;
  std::vector<Choice> const choices = choices_in(card, site, history);
  if (site == Site::kModel) return add_columns(choices, site, "", nullptr);
  std::string_view const parameter = site == Site::kNode ? "NSET" : "ELSET";
  Catalogue const& catalogue = site == Site::kNode ? reading_.names.nodes : reading_.names.elements;
  IndexSet const members = card.has(parameter) ? catalogue.set(card, parameter) : nullptr;
  if (history && members)
    return add_columns(choices, site, shown_name(catalogue.sets, card.written(parameter)), members);
  if (history)
    reading_.diagnostics.note(
        card.problem(fmt::format("with no {}, these variables go to the frames instead", parameter)));
  for (Choice const& choice : choices) reading_.model.frame_variables.insert(choice.variable);
}

void OutputReader::read_step(Section const& section, Step& step) {
  constexpr int kExplicitFrames = 20, kExplicitRows = 200;  // Abaqus's defaults
  dynamic_ = step.procedure == Procedure::kDynamic;
  frames_renewed_ = history_renewed_ = false;
  bool under_history = false;
  for (Card const& card : section.cards) {
    if (card.is_for(Reader::kOutput)) reading_.diagnostics.attempt([&] { read_card(card, under_history); });
  }

  Card const usual("*OUTPUT", {});
  auto const cadences = [&](std::vector<Card const*> const& cards, int explicit_intervals) {
    std::vector<Cadence> list;
    for (Card const* card : cards) {
      reading_.diagnostics.attempt([&] {
        bool const counts_increments = !dynamic_ || (is_implicit(section) && card != &usual);
        Cadence& cadence =
            list.emplace_back(cadence_of(*card, step, counts_increments ? 0 : explicit_intervals, reading_));
        if (!is_implicit(section) || cadence.every == 0 || step.largest_increment == 0) return;
        // The increments meant are those that Abaqus would have taken.
        add_times(*card, 0, step.period, cadence.every * step.largest_increment, cadence.times);
        cadence.every = 0;
        cadence.exact = true;
      });
    }
    return list;
  };
  reading_.model.frame_variables.insert(Variable::kU);
  if (frame_cards_.empty()) add_preselected(false);
  if (history_cards_.empty() && dynamic_) add_preselected(true);
  step.frames = cadences(frame_cards_.empty() && dynamic_ ? std::vector{&usual} : frame_cards_, kExplicitFrames);
  step.history = cadences(history_cards_.empty() ? std::vector{&usual} : history_cards_, kExplicitRows);
}

}  // namespace highfill

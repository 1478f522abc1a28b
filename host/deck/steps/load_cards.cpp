#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "host/deck/steps/condition_cards.hpp"
#include "host/deck/steps/distributed_loads.hpp"

namespace highfill {
namespace {

template <class Pointer>
bool same_contents(Pointer const& a, Pointer const& b) {
  return a == b || (a && b && *a == *b);
}

int first_member(Load const& load) {
  if (load.faces) return load.faces->empty() ? -1 : load.faces->front().element;
  return load.targets->empty() ? -1 : load.targets->front();
}

/// Takes its amplitude's value at this time for good.
void freeze(Load& load, Model const& model, Step const& step, double step_time) {
  for (double& component : load.vector) component *= model.amplitude_at(load.timing.amplitude, step, step_time);
  load.timing.amplitude = kNoAmplitude;
}

/// How a load fades when this one replaces it, so that the total runs from the old value to the new.
Blend making_way_for(Load const& successor) {
  return successor.timing.blend == Blend::kRampIn ? Blend::kRampOut : Blend::kGone;
}

}  // namespace

void LoadReader::expect_attached(Row const& row, Entry const& point_load) {
  Model const& model = reading_.model;
  if (attached_.empty()) {
    attached_.resize(std::size_t{3} * model.mesh.node_count());
    auto const attach = [this](int node) { std::fill_n(attached_.begin() + std::ptrdiff_t{3} * node, 3, true); };
    for (int const node : model.mesh.corners) attach(node);
    for (TiedNode const& tie : model.ties) attach(tie.node);
    for (Equation const& equation : model.equations) {
      for (Term const& term : equation) attached_[std::size_t{3} * term.node + term.direction] = true;
    }
    // Elements or constraints that were refused would make this a second error for one cause.
    if (reading_.diagnostics.has_errors()) attached_.assign(attached_.size(), true);
  }
  for (int const node : *point_load.load.targets) {
    if (attached_[std::size_t{3} * node + point_load.direction]) continue;
    throw row.problem(
        fmt::format("no element, *TIE or *EQUATION takes degree of freedom {} of node {}, so the load would be lost; "
                    "attach the node",
                    point_load.direction + 1, model.mesh.node_name(node)));
  }
}

void LoadReader::read_card(Card const& card, Step const& step, std::vector<Entry>& entries) {
  int const amplitude = amplitude_of(card, reading_);
  bool const absolute = reading_.model.is_absolute(amplitude);
  card.for_rows(reading_.diagnostics, [&](Row const& row) {
    if (row.size() == 0) return;
    Entry entry;
    if (!card.is("CLOAD")) {
      entry.load = read_distributed_load(card, row, step, reading_);
      if (entry.load.kind == Load::Kind::kBody) entry.direction = body_force_axis(entry.load);
    } else {
      row.expect_at_most(3, "node or set, degree of freedom, force");
      entry.direction = reading_.direction_in(row, 1);
      entry.load.targets = reading_.names.nodes.members(row, 0);
      expect_attached(row, entry);
      entry.load.vector[entry.direction] = 1;
    }
    bool const is_given = !absolute && !entry.load.user;  // DLOAD takes no amplitude
    if (is_given && !row.has(2))
      reading_.diagnostics.warning(row.problem("the magnitude is missing, and is taken as 0"));
    entry.magnitude = is_given ? row.real_or(2, 0, "the magnitude") : 1;
    for (double& component : entry.load.vector) component *= entry.magnitude;
    entry.load.timing = {step.sudden || amplitude != kNoAmplitude ? Blend::kSudden : Blend::kRampIn, amplitude};
    if (entry.load.user) entry.load.timing = {Blend::kSudden, kNoAmplitude};
    entry.name = name_of(entry, card, row);
    entry.where = row.where();
    if (first_member(entry.load) < 0 && !reading_.diagnostics.has_errors()) {
      reading_.diagnostics.warning(
          row.problem(fmt::format("set \"{}\" is empty, so the load acts on nothing", row.text(0))));
    }
    entries.push_back(entry);
  });
}

LoadReader::Name LoadReader::name_of(Entry const& entry, Card const& card, Row const& row) const {
  Load const& load = entry.load;
  bool const has_direction = load.kind == Load::Kind::kPoint || load.kind == Load::Kind::kBody;
  std::string const label =
      has_direction ? fmt::format("{}{}", entry.direction, load.user ? "NU" : "") : squeezed(row.text(1));
  if (card.is("DSLOAD")) return {"DSLOAD", label, load.faces.get(), 0};
  if (!row.has(0)) return {"DLOAD", label, nullptr, -1};  // gravity on the whole model
  Catalogue const& catalogue = card.is("CLOAD") ? reading_.names.nodes : reading_.names.elements;
  IndexSet const set = catalogue.named_set(row, 0, "");
  return {card.keyword().name, label, set.get(), set ? 0 : first_member(load)};
}

/// Only the magnitude of gravity ramps. Its new direction holds from the start of the step (Abaqus Analysis User's
/// Guide 34.4.3), so the old weight goes at once, and comes back along the nearest new direction to fade there.
void LoadReader::turn_gravity(Entry const& old, std::vector<Entry const*> const& successors,
                              std::vector<Load>& ended) const {
  Vector<double> const weight = vector_of(old.load.vector);
  Vector<double> direction{};
  double nearest = -kHuge;
  for (Entry const* next : successors) {
    if (next->magnitude == 0 || length_of(weight) == 0) continue;
    double const cosine = dot(unit_along(weight), unit_along(vector_of(next->load.vector)));
    if (cosine > nearest) direction = (1 / next->magnitude) * vector_of(next->load.vector);
    nearest = std::max(nearest, cosine);
  }
  Vector<double> const turned = std::copysign(length_of(weight), old.magnitude) * direction;
  if (nearest == -kHuge || nearest > 1 - 1e-12 || length_of(turned - weight) <= 1e-12 * length_of(weight)) return;
  ended.back().timing.blend = Blend::kGone;
  Load part = ended.back();
  for (auto const& [sign, blend] : {std::pair(1.0, Blend::kSudden), {-1.0, Blend::kRampIn}}) {
    part.vector = point_of(sign * turned);
    part.timing.blend = blend;
    ended.push_back(part);
  }
  reading_.note_correction(Correction::Part::kSteps, "turned gravity over the step, and not at its start");
}

/// A load on the same members under another name adds to the earlier one, which may be a surprise.
void LoadReader::note_other_names(std::vector<Entry> const& fresh, std::set<std::string_view> const& renewed) const {
  std::set<Name> restated;
  std::multimap<std::tuple<std::string_view, Load::Kind, int, int>, Entry const*> by_member;
  auto const for_keys = [](Entry const& entry, auto const& visit) {
    if (entry.load.kind != Load::Kind::kPoint)
      return visit(std::tuple(entry.keyword(), entry.load.kind, entry.direction, first_member(entry.load)));
    for (int const node : *entry.load.targets)
      visit(std::tuple(entry.keyword(), entry.load.kind, entry.direction, node));
  };
  for (Entry const& entry : fresh) {
    restated.insert(entry.name);
    if (!in_force_.empty()) for_keys(entry, [&](auto const& key) { by_member.emplace(key, &entry); });
  }
  for (Entry const& old : in_force_) {
    bool const stays = restated.count(old.name) == 0 && renewed.count(old.keyword()) == 0;
    Entry const* other = nullptr;
    for_keys(old, [&](auto const& key) {
      for (auto [next, end] = by_member.equal_range(key); next != end; ++next) {
        Load const& load = next->second->load;
        bool const overlaps = load.kind == Load::Kind::kPoint || (same_contents(load.targets, old.load.targets) &&
                                                                  same_contents(load.faces, old.load.faces));
        if (overlaps && next->second->name != old.name) other = next->second;
      }
    });
    if (other == nullptr) continue;
    reading_.note_correction(Correction::Part::kSteps, stays ? "let a load replace one that has another name" : "");
    if (stays)
      reading_.diagnostics.note({other->where, fmt::format("*{}", old.keyword()),
                                 fmt::format("it adds to the load from {}, which names the same members in another "
                                             "way; use the same name to replace that",
                                             reading_.diagnostics.place(old.where))});
  }
}

/// Takes the loads that this step replaces or drops out of those in force, and returns them as they fade.
std::vector<Load> LoadReader::end_loads(std::vector<Entry> const& fresh, std::set<std::string_view> const& renewed,
                                        Step const& step) {
  std::map<Name, std::vector<Entry const*>> restated;
  for (Entry const& entry : fresh) restated[entry.name].push_back(&entry);
  std::vector<Load> points, ended;  // point loads that are replaced come first, and the fingerprint has their order
  std::vector<Entry> kept;
  for (Entry& entry : in_force_) {
    auto const successors = restated.find(entry.name);
    bool const is_replaced = successors != restated.end();
    if (first_member(entry.load) < 0) continue;
    if (!is_replaced && renewed.count(entry.keyword()) == 0) {
      kept.push_back(entry);
      continue;
    }

    freeze(entry.load, reading_.model, step, 0);
    Blend const blend = is_replaced   ? making_way_for(successors->second.back()->load)
                        : step.sudden ? Blend::kGone
                                      : Blend::kRampOut;
    (is_replaced && entry.load.kind == Load::Kind::kPoint ? points : ended).emplace_back(entry.load).timing.blend =
        blend;
    if (is_replaced && entry.load.kind == Load::Kind::kGravity && blend == Blend::kRampOut)
      turn_gravity(entry, successors->second, ended);
  }
  in_force_ = std::move(kept);
  ended.insert(ended.begin(), points.begin(), points.end());
  return ended;
}

/// Loads on different sets add up, and twice the weight is seldom meant.
void LoadReader::warn_of_double_gravity(std::vector<Entry> const& entries) const {
  std::vector<Entry const*> weighed_by;
  for (Entry const& entry : entries) {
    if (entry.load.kind != Load::Kind::kGravity) continue;
    weighed_by.resize(reading_.model.mesh.element_count());
    bool warned = false;
    for (int const element : *entry.load.targets) {
      Entry const*& earlier = weighed_by[element];
      if (earlier == nullptr) earlier = &entry;
      if (earlier == &entry || warned) continue;
      warned = dot(vector_of(earlier->load.vector), vector_of(entry.load.vector)) > 0;
      if (!warned) continue;
      reading_.diagnostics.warning(
          {entry.where, "*DLOAD",
           fmt::format("element {} already has gravity from {}, and the two add up; name the same set to replace it",
                       reading_.model.mesh.element_name(element), reading_.diagnostics.place(earlier->where))});
    }
  }
}

void LoadReader::read_step(Section const& section, Step& step) {
  std::vector<Entry> fresh;
  std::set<std::string_view> renewed;
  for (Card const& card : section.cards) {
    if (!card.is_for(Reader::kLoads)) continue;
    reading_.diagnostics.attempt([&] {
      if (card.choice("OP", {"MOD", "NEW"}) == 1) renewed.insert(card.keyword().name);
      read_card(card, step, fresh);
    });
  }

  Model const& model = reading_.model;
  note_other_names(fresh, renewed);
  step.loads = end_loads(fresh, renewed, step);
  in_force_.insert(in_force_.end(), fresh.begin(), fresh.end());
  warn_of_double_gravity(in_force_);
  for (Entry& entry : in_force_) {
    step.loads.push_back(entry.load);
    int const amplitude = entry.load.timing.amplitude;
    if (amplitude != kNoAmplitude && !model.amplitudes[amplitude].total_time)
      freeze(entry.load, model, step, step.period);
    entry.load.timing.blend = Blend::kHeld;
  }
}

}  // namespace highfill

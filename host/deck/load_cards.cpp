#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "host/deck/condition_cards.hpp"
#include "host/deck/distributed_loads.hpp"

namespace highfill {
namespace {

template <class Pointer>
bool same_contents(Pointer const& a, Pointer const& b) {
  return a == b || (a && b && *a == *b);
}

/// A distributed load's kind, direction and first member, which those that can replace it share.
using LoadKey = std::tuple<std::string_view, Load::Kind, int, int>;

int first_member(Load const& load) {
  if (load.faces) return load.faces->empty() ? -1 : load.faces->front().element;
  return load.members->empty() ? -1 : load.members->front();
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
  for (int const node : *point_load.load.members) {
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
      for (int axis = 0; axis < 3 && entry.load.kind == Load::Kind::kBody; ++axis)
        entry.direction += entry.load.vector[axis] != 0 ? axis : 0;
    } else {
      row.expect_at_most(3, "node or set, degree of freedom, force");
      entry.direction = reading_.direction_in(row, 1);
      entry.load.members = reading_.names.nodes.members(row, 0);
      expect_attached(row, entry);
      entry.load.vector[entry.direction] = 1;
    }
    double const magnitude = absolute ? 1 : row.real(2, "the magnitude");
    for (double& component : entry.load.vector) component *= magnitude;
    entry.load.timing = {step.sudden || amplitude != kNoAmplitude ? Blend::kSudden : Blend::kRampIn, amplitude};
    entry.keyword = card.keyword().name;
    entry.where = row.where();
    if (first_member(entry.load) < 0 && !reading_.diagnostics.has_errors()) {
      reading_.diagnostics.warning(
          row.problem(fmt::format("set \"{}\" is empty, so the load acts on nothing", row.text(0))));
    }
    entries.push_back(entry);
  });
}

/// A point load is replaced node by node, whatever sets named the nodes.
void LoadReader::replace_point_loads(std::vector<Entry> const& fresh, std::vector<Load>& ended) {
  std::map<std::pair<int, int>, Blend> restated;
  for (Entry const& entry : fresh) {
    if (entry.load.kind != Load::Kind::kPoint) continue;
    for (int const node : *entry.load.members) restated[{node, entry.direction}] = making_way_for(entry.load);
  }
  for (Entry& entry : in_force_) {
    if (entry.load.kind != Load::Kind::kPoint) continue;
    std::map<Blend, std::vector<int>> fates;
    for (int const node : *entry.load.members) {
      auto const found = restated.find({node, entry.direction});
      fates[found == restated.end() ? Blend::kHeld : found->second].push_back(node);
    }
    entry.load.members = std::make_shared<std::vector<int> const>(std::move(fates[Blend::kHeld]));
    for (auto& [blend, nodes] : fates) {
      if (blend == Blend::kHeld) continue;
      Load& part = ended.emplace_back(entry.load);
      part.members = std::make_shared<std::vector<int> const>(std::move(nodes));
      part.timing.blend = blend;
    }
  }
}

/// Takes the loads that this step replaces or drops out of those in force, and returns them as they fade.
std::vector<Load> LoadReader::end_loads(std::vector<Entry> const& fresh, std::set<std::string_view> const& renewed,
                                        Step const& step) {
  std::vector<Load> ended;
  replace_point_loads(fresh, ended);
  auto const key = [](Entry const& e) { return LoadKey{e.keyword, e.load.kind, e.direction, first_member(e.load)}; };
  std::multimap<LoadKey, Load const*> restated;
  for (Entry const& entry : fresh) restated.emplace(key(entry), &entry.load);
  std::vector<Entry> kept;
  for (Entry& entry : in_force_) {
    Load& load = entry.load;
    if (first_member(load) < 0) continue;
    if (renewed.count(entry.keyword) > 0) load.timing.blend = step.sudden ? Blend::kGone : Blend::kRampOut;
    for (auto [other, last] = restated.equal_range(key(entry)); other != last; ++other) {
      Load const& successor = *other->second;
      if (same_contents(successor.members, load.members) && same_contents(successor.faces, load.faces)) {
        load.timing.blend = making_way_for(successor);
      }
    }
    if (load.timing.blend == Blend::kHeld) {
      kept.push_back(entry);
    } else {
      ended.push_back(load);
    }
  }
  in_force_ = std::move(kept);
  return ended;
}

/// Loads on different sets add up, and twice the weight is seldom meant.
void LoadReader::warn_of_double_gravity(std::vector<Entry> const& entries) const {
  std::vector<Entry const*> weighed_by;
  for (Entry const& entry : entries) {
    if (entry.load.kind != Load::Kind::kGravity) continue;
    weighed_by.resize(reading_.model.mesh.element_count());
    bool warned = false;
    for (int const element : *entry.load.members) {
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
    if (!card.is("CLOAD") && !card.is("DLOAD") && !card.is("DSLOAD")) continue;
    reading_.diagnostics.attempt([&] {
      if (card.choice("OP", {"MOD", "NEW"}) == 1) renewed.insert(card.keyword().name);
      read_card(card, step, fresh);
    });
  }

  Model const& model = reading_.model;
  auto const freeze = [&](Load& load, double step_time) {
    for (double& component : load.vector) component *= model.amplitude_at(load.timing.amplitude, step, step_time);
    load.timing.amplitude = kNoAmplitude;
  };
  step.loads = end_loads(fresh, renewed, step);
  for (Load& load : step.loads) freeze(load, 0);
  in_force_.insert(in_force_.end(), fresh.begin(), fresh.end());
  warn_of_double_gravity(in_force_);
  for (Entry& entry : in_force_) {
    step.loads.push_back(entry.load);
    int const amplitude = entry.load.timing.amplitude;
    if (amplitude != kNoAmplitude && !model.amplitudes[amplitude].total_time) freeze(entry.load, step.period);
    entry.load.timing.blend = Blend::kHeld;
  }
}

}  // namespace highfill

#include "host/solver/layout.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "host/support/errors.hpp"
#include "mesh/tiling.hpp"

namespace highfill {
namespace {

/// Groups are numbered by when they are first present, which puts the nodes of late lifts last in each tile.
std::vector<int> group_elements(Model const& model, std::vector<Group>& groups) {
  int const count = model.mesh.element_count();
  std::vector<int> history(count);
  std::vector<int> arrival{0};  // of each history
  for (int step = 0; step < static_cast<int>(model.steps.size()); ++step) {
    for (auto const* changed : {&model.steps[step].removed, &model.steps[step].added}) {
      std::map<int, int> successors;
      for (int const element : *changed) {
        auto const [next, is_new] = successors.try_emplace(history[element], static_cast<int>(arrival.size()));
        if (is_new) arrival.push_back(changed == &model.steps[step].added ? step : arrival[history[element]]);
        history[element] = next->second;
      }
    }
  }
  auto const key = [&](int element) {
    return std::tuple(arrival[history[element]], history[element], model.mesh.types[element],
                      model.material_of_element[element]);
  };
  std::map<decltype(key(0)), int> numbers;
  for (int element = 0; element < count; ++element) numbers.try_emplace(key(element), element);
  for (auto& entry : numbers) {
    groups.push_back({entry.second, 0, 0});
    entry.second = static_cast<int>(groups.size()) - 1;
  }
  for (int element = 0; element < count; ++element) history[element] = numbers.at(key(element));
  return history;
}

}  // namespace

Layout::Layout(Model const& model, int lanes) : lanes_(lanes) {
  auto const whole_packs = [lanes](auto count) { return (count + lanes - 1) / lanes * lanes; };
  Mesh const& mesh = model.mesh;
  if (mesh.node_count() > 1000000000)
    throw MachineFailure("the model has over 1,000,000,000 nodes, more than one process can index");
  std::vector<int> const group_of_element = group_elements(model, groups_);
  Tiling const tiling =
      tile_mesh(mesh, group_of_element, lanes == kWarp ? kLargestTile : tile_size_for(mesh.element_count()));

  constexpr Slot kUnused = ~Slot{0};
  slot_of_node_.assign(mesh.node_count(), kUnused);
  whole_.first_tile = tiling.first_tile;
  for (int tile = 0; tile < tiling.tile_count(); ++tile) {
    Tile own{static_cast<int>(whole_.runs.size()), 0, static_cast<Slot>(slot_count_), 0};
    for (int i = tiling.first_element[tile], end = i; i < tiling.first_element[tile + 1]; i = end) {
      int const group = group_of_element[tiling.elements[i]];
      while (end < tiling.first_element[tile + 1] && group_of_element[tiling.elements[end]] == group) ++end;
      whole_.runs.push_back({group, groups_[group].places, end - i});
      groups_[group].places += whole_packs(end - i);
    }
    for (int i = tiling.first_node[tile]; i < tiling.first_node[tile + 1]; ++i, slot_count_ += kSlotsPerNode) {
      slot_of_node_[tiling.nodes[i]] = static_cast<Slot>(slot_count_);
    }
    slot_count_ = whole_packs(slot_count_);
    own.end_run = static_cast<int>(whole_.runs.size());
    own.end_slot = static_cast<Slot>(slot_count_);
    whole_.tiles.push_back(own);
  }
  Tile loose{0, 0, static_cast<Slot>(slot_count_), 0};
  auto const give_slots = [this](int node) {
    if (slot_of_node_[node] == kUnused)
      slot_of_node_[node] = static_cast<Slot>(std::exchange(slot_count_, slot_count_ + kSlotsPerNode));
  };
  for (Equation const& equation : model.equations) {
    for (Term const& term : equation) give_slots(term.node);
  }
  for (TiedNode const& tie : model.ties) give_slots(tie.node);
  loose.end_slot = static_cast<Slot>(slot_count_ = whole_packs(slot_count_));
  whole_.tiles.push_back(loose);
  whole_.first_tile.push_back(static_cast<int>(whole_.tiles.size()));
  std::replace(slot_of_node_.begin(), slot_of_node_.end(), kUnused, static_cast<Slot>(slot_count_));
  slot_count_ += kSlotsPerNode;

  int places = 0;
  for (Group& group : groups_) {
    group.first_place = places;
    places += group.places;
  }
  element_of_place_.resize(places);
  place_of_element_.resize(mesh.element_count());
  int const* element = tiling.elements.data();
  for (Run const& run : whole_.runs) {
    int const first = groups_[run.block].first_place + run.first;
    for (int i = 0; i < whole_packs(run.count); ++i) element_of_place_[first + i] = element[std::min(i, run.count - 1)];
    for (int i = 0; i < run.count; ++i) place_of_element_[*element++] = first + i;
  }
}

int Layout::group_of_place(int place) const {
  auto const after = std::upper_bound(groups_.begin(), groups_.end(), place,
                                      [](int value, Group const& group) { return value < group.first_place; });
  return static_cast<int>(after - groups_.begin()) - 1;
}

}  // namespace highfill

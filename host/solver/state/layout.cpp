#include "host/solver/state/layout.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "host/support/errors.hpp"
#include "mesh/tiling.hpp"

namespace highfill {
namespace {

constexpr Dof kUnused = ~Dof{0};

/// Groups are numbered by when they are first present, which puts the nodes of late lifts last in each tile.
std::vector<int> group_elements(Model const& model, std::vector<Group>& groups) {
  int const count = model.mesh.element_count();
  std::vector<int> of_element = cohorts_of(model);
  auto const key = [&](int element) {
    return std::tuple(of_element[element], model.mesh.types[element], model.material_of_element[element],
                      model.mesh.thickness(element));
  };
  std::map<decltype(key(0)), int> numbers;
  for (int element = 0; element < count; ++element) numbers.try_emplace(key(element), element);
  for (auto& entry : numbers) {
    groups.push_back({entry.second, 0, 0});
    entry.second = static_cast<int>(groups.size()) - 1;
  }
  for (int element = 0; element < count; ++element) of_element[element] = numbers.at(key(element));
  return of_element;
}

}  // namespace

Layout::Layout(Subdomain const& subdomain, int lanes) : lanes_(lanes) {
  Model const& model = subdomain.model();
  Mesh const& mesh = model.mesh;
  if (mesh.node_count() > 1000000000)
    throw MachineFailure("the model has over 1,000,000,000 nodes, more than one process can index");
  std::vector<bool> shared(subdomain.neighbours().empty() ? 0 : mesh.node_count());
  for (Neighbour const& neighbour : subdomain.neighbours()) {
    for (int const node : neighbour.nodes) shared[node] = true;
  }
  std::vector<int> const group_of_element = group_elements(model, groups_);
  Tiling const tiling =
      tile_mesh(mesh, group_of_element, lanes == kWarp ? kLargestTile : tile_size_for(mesh.element_count()), shared);

  dof_of_node_.assign(mesh.node_count(), kUnused);
  whole_.first_tile = tiling.first_tile;
  for (int tile = 0; tile < tiling.tile_count(); ++tile) {
    Tile own{static_cast<int>(whole_.runs.size()), 0, static_cast<Dof>(dof_count_), 0,
             tile < tiling.border_tiles ? Zone::kBorder : Zone::kInterior};
    for (int i = tiling.first_element[tile], end = i; i < tiling.first_element[tile + 1]; i = end) {
      int const group = group_of_element[tiling.elements[i]];
      while (end < tiling.first_element[tile + 1] && group_of_element[tiling.elements[end]] == group) ++end;
      whole_.runs.push_back({group, groups_[group].places, end - i});
      groups_[group].places += static_cast<int>(whole_packs(end - i));
    }
    for (int i = tiling.first_node[tile]; i < tiling.first_node[tile + 1]; ++i, dof_count_ += kDofsPerNode) {
      dof_of_node_[tiling.nodes[i]] = static_cast<Dof>(dof_count_);
    }
    dof_count_ = whole_packs(dof_count_);
    own.end_run = static_cast<int>(whole_.runs.size());
    own.end_dof = static_cast<Dof>(dof_count_);
    whole_.tiles.push_back(own);
  }
  place_elements(tiling.elements);

  std::vector<bool> constrained(mesh.node_count());
  for (Equation const& equation : model.equations) {
    for (Term const& term : equation) constrained[term.node] = true;
  }
  for (TiedNode const& tie : model.ties) constrained[tie.node] = true;
  std::vector<int> loose, owned, foreign;
  for (int node = 0; node < mesh.node_count(); ++node) {
    if (!shared.empty() && shared[node]) {
      (subdomain.owns(node) ? owned : foreign).push_back(node);
    } else if (constrained[node] && dof_of_node_[node] == kUnused) {
      loose.push_back(node);
    }
  }
  add_node_tiles(loose, Zone::kInterior);
  whole_.first_shared = static_cast<Dof>(dof_count_);
  add_node_tiles(owned, Zone::kShared);
  whole_.first_foreign = static_cast<Dof>(dof_count_);
  add_node_tiles(foreign, Zone::kShared);
  whole_.end_dof = static_cast<Dof>(dof_count_);
  std::replace(dof_of_node_.begin(), dof_of_node_.end(), kUnused, whole_.end_dof);
  dof_count_ += kDofsPerNode;
}

/// As one colour.
void Layout::add_node_tiles(std::vector<int> const& nodes, Zone zone) {
  for (std::size_t first = 0; first < nodes.size(); first += kLargestTile) {
    Tile tile{0, 0, static_cast<Dof>(dof_count_), 0, zone};
    for (std::size_t i = first; i < std::min(first + kLargestTile, nodes.size()); ++i, dof_count_ += kDofsPerNode)
      dof_of_node_[nodes[i]] = static_cast<Dof>(dof_count_);
    tile.end_dof = static_cast<Dof>(dof_count_ = whole_packs(dof_count_));
    whole_.tiles.push_back(tile);
  }
  if (!nodes.empty()) whole_.first_tile.push_back(static_cast<int>(whole_.tiles.size()));
}

void Layout::place_elements(std::vector<int> const& in_order) {
  int places = 0;
  for (Group& group : groups_) {
    group.first_place = places;
    places += group.places;
  }
  element_of_place_.resize(places);
  place_of_element_.resize(in_order.size());
  int const* element = in_order.data();
  for (Run const& run : whole_.runs) {
    int const first = groups_[run.block].first_place + run.first;
    for (int i = 0; i < static_cast<int>(whole_packs(run.count)); ++i)
      element_of_place_[first + i] = element[std::min(i, run.count - 1)];
    for (int i = 0; i < run.count; ++i) place_of_element_[*element++] = first + i;
  }
}

int Layout::group_of_place(int place) const {
  auto const after = std::upper_bound(groups_.begin(), groups_.end(), place,
                                      [](int value, Group const& group) { return value < group.first_place; });
  return static_cast<int>(after - groups_.begin()) - 1;
}

}  // namespace highfill

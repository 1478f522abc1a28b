#include "host/parallel/division.hpp"

#include <algorithm>
#include <set>

#include "mesh/disjoint_sets.hpp"

namespace highfill {

Division::Division(Model const& whole, std::vector<int> rank_of_element)
    : whole_(whole), rank_of_element_(std::move(rank_of_element)), owner_of_node_(whole.mesh.node_count(), -1) {
  for (int element = 0; element < whole.mesh.element_count(); ++element) {
    for (int const node : whole.mesh.nodes_of_element(element)) add_holder(node, rank_of_element_[element]);
  }
  join_constrained_nodes();
  std::replace(owner_of_node_.begin(), owner_of_node_.end(), -1, 0);
}

void Division::add_holder(int node, int rank) {
  int& owner = owner_of_node_[node];
  if (owner < 0) owner = rank;
  if (owner == rank) return;
  std::vector<int>& ranks = holders_.try_emplace(node, 1, owner).first->second;
  auto const place = std::lower_bound(ranks.begin(), ranks.end(), rank);
  if (place == ranks.end() || *place != rank) ranks.insert(place, rank);
  owner = ranks.front();
}

std::vector<int> Division::holders_of(int node) const {
  auto const several = holders_.find(node);
  if (several != holders_.end()) return several->second;
  return owner_of_node_[node] < 0 ? std::vector<int>() : std::vector{owner_of_node_[node]};
}

void Division::join_constrained_nodes() {
  if (whole_.equations.empty() && whole_.ties.empty()) return;
  DisjointSets clusters(whole_.mesh.node_count());
  std::set<int> constrained;
  auto const join = [&](int a, int b) {
    clusters.join(a, b);
    constrained.insert({a, b});
  };
  for (Equation const& equation : whole_.equations) {
    for (Term const& term : equation) join(equation[0].node, term.node);
  }
  for (TiedNode const& tie : whole_.ties) {
    for (Weights const* weights : {&tie.at_point, &tie.over_area}) {
      for (auto const& entry : *weights) join(tie.node, entry.first);
    }
  }
  std::map<int, std::set<int>> ranks_of_cluster;
  for (int const node : constrained) {
    for (int const rank : holders_of(node)) ranks_of_cluster[clusters.root(node)].insert(rank);
  }
  for (int const node : constrained) {
    for (int const rank : ranks_of_cluster[clusters.root(node)]) add_holder(node, rank);
  }
}

Part Division::part(int rank) const {
  Part part;
  for (int element = 0; element < whole_.mesh.element_count(); ++element) {
    if (rank_of_element_[element] == rank) part.elements.push_back(element);
  }
  std::map<int, std::vector<int>> shared_with;
  auto several = holders_.begin();
  for (int node = 0; node < whole_.mesh.node_count(); ++node) {
    if (several != holders_.end() && several->first == node) {
      std::vector<int> const& ranks = several++->second;
      if (!std::binary_search(ranks.begin(), ranks.end(), rank)) continue;
      for (int const other : ranks) shared_with[other].push_back(static_cast<int>(part.nodes.size()));
    } else if (owner_of_node_[node] != rank) {
      continue;
    }
    part.nodes.push_back(node);
  }
  shared_with.erase(rank);
  for (auto& [other, nodes] : shared_with) part.neighbours.push_back({other, std::move(nodes)});
  cut_model(whole_, part);
  return part;
}

}  // namespace highfill

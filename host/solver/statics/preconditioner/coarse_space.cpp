#include "host/solver/statics/preconditioner/coarse_space.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "host/parallel/ranks.hpp"

namespace highfill {
namespace {

/// The most nodes in a leaf, and its greatest width. They leave the nodes no motion much softer than hourglassing.
int leaf_size(Mesh const& mesh) { return mesh.dimension() == 3 ? 100 : 32; }
constexpr double kLeafWidth = 9;

/// Of each level to the one below.
constexpr int kLevelRatio = 8, kWidthRatio = 3;

/// The tops' matrix is dense. Applying it should cost little beside a sweep, and so should inverting it once a step.
int top_size(Mesh const& mesh, double all_nodes) {
  double const modes = std::clamp(std::sqrt(2 * all_nodes), 1.0, 700.0);
  return std::max(leaf_size(mesh), static_cast<int>(1.5 * all_nodes * (mesh.dimension() == 3 ? 12 : 6) / modes));
}

CoarseFrame frame_of(std::vector<Member> const& members, Aggregate const& part) {
  Box box;
  for (int i = part.first; i < part.end; ++i) box.include({members[i].at[0], members[i].at[1], members[i].at[2]});
  return {box.centre(), box.diagonal() > 0 ? box.diagonal() : 1};
}

/// What lies within one top, numbered from 0 with the top as -1.
struct Family {
  std::vector<Aggregate> aggregates;
  std::vector<CoarseFrame> frames;
  std::vector<int> leaves;
  int first_shared = 0;  // of the members

  /// A level that would only repeat the one above is left out.
  void add(std::vector<Member>& members, Aggregate const& within, int number, std::vector<AggregateSize> const& sizes,
           std::size_t levels) {
    if (levels == 0) return leaves.push_back(number);
    std::vector<Aggregate> const parts = split_into_aggregates(members, within.first, within.end, sizes[levels - 1]);
    if (parts.size() == 1 && (number >= 0 || levels > 1)) return add(members, within, number, sizes, levels - 1);
    for (Aggregate part : parts) {
      part.parent = number;
      aggregates.push_back(part);
      frames.push_back(frame_of(members, part));
      add(members, part, static_cast<int>(aggregates.size()) - 1, sizes, levels - 1);
    }
  }
};

/// A modulus that varies does so smoothly, so each material counts with its greatest. A node that none of the elements
/// has counts as the softest.
std::vector<float> shear_of_nodes(CoarseProblem const& problem) {
  Model const& model = problem.subdomain.model();
  std::vector<float> of_material(model.materials.size()), of_node(model.mesh.node_count());
  for (int const element : problem.elements) {
    float& own = of_material[model.material_of_element[element]];
    own = std::max(own, static_cast<float>(problem.moduli(element).shear));
  }
  float softest = std::numeric_limits<float>::max();
  for (float const own : of_material) softest = own > 0 ? std::min(softest, own) : softest;
  std::fill(of_node.begin(), of_node.end(), softest);
  for (int const element : problem.elements) {
    for (int const node : model.mesh.nodes_of_element(element))
      of_node[node] = std::max(of_node[node], of_material[model.material_of_element[element]]);
  }
  return of_node;
}

/// Fills in the nodes' functions, and returns those nodes that this rank owns.
std::vector<Member> list_members(CoarseProblem const& problem, std::vector<CoarseNode>& nodes) {
  Mesh const& mesh = problem.subdomain.model().mesh;
  Point const origin = problem.subdomain.origin();
  std::vector<float> const crowding = crowding_of_nodes(mesh, problem.elements);
  std::vector<float> const shear = shear_of_nodes(problem);
  std::vector<Member> members;
  for (int node = 0; node < mesh.node_count(); ++node) {
    Dof const dof = problem.layout.dof_of(node);
    if (!problem.active_set.node(node) || dof >= problem.layout.whole().end_dof) continue;
    Member member{{}, crowding[node], node, shear[node]};
    for (int i = 0; i < mesh.dimension(); ++i) member.at[i] = static_cast<float>(mesh.coordinates[node][i] - origin[i]);
    if (!problem.pinned[node]) nodes[dof / kDofsPerNode] = {{1, member.at[0], member.at[1], member.at[2]}, {}};
    if (problem.subdomain.owns(node)) members.push_back(member);
  }
  return members;
}

}  // namespace

CoarseSpace::CoarseSpace(CoarseProblem const& problem)
    : nodes(problem.layout.dof_count() / kDofsPerNode), leaf_of_node(nodes.size(), -1) {
  Mesh const& mesh = problem.subdomain.model().mesh;
  Layout const& layout = problem.layout;
  std::vector<Member> owned = list_members(problem, nodes);
  int const count = static_cast<int>(owned.size()), most = top_size(mesh, ranks::sum(count));
  std::vector<Aggregate> const own = split_into_aggregates(owned, 0, count, {most});
  for (Aggregate const& top : own) frames.push_back(frame_of(owned, top));
  frames = ranks::joined(frames);
  tops = static_cast<int>(frames.size());
  own_tops = static_cast<int>(own.size());
  std::vector<int> const counts = ranks::from_each(own_tops);
  first_own_top = std::accumulate(counts.begin(), counts.begin() + ranks::own(), 0);
  parents.assign(tops, -1);

  int const leaf = leaf_size(mesh);
  std::vector<AggregateSize> sizes{{leaf, kLeafWidth}};
  while (sizes.back().members < most / (kLevelRatio / 2))
    sizes.push_back({sizes.back().members * kLevelRatio, sizes.back().width * kWidthRatio});
  std::vector<Family> families(own_tops);
  problem.for_each(own_tops, [&](int top) {
    auto const unshared = [&](Member const& member) {
      return layout.dof_of(member.node) < layout.whole().first_shared;
    };
    Member* const shared = std::partition(owned.data() + own[top].first, owned.data() + own[top].end, unshared);
    families[top].first_shared = static_cast<int>(shared - owned.data());
    families[top].add(owned, {own[top].first, families[top].first_shared}, -1, sizes, sizes.size());
  });

  auto const add_leaf = [&](int first, int end, int aggregate) {
    for (int i = first; i < end; ++i) {
      members.push_back(layout.dof_of(owned[i].node));
      leaf_of_node[members.back() / kDofsPerNode] = leaf_count();
    }
    std::sort(members.begin() + first_member.back(), members.end());
    first_member.push_back(static_cast<int>(members.size()));
    aggregate_of_leaf.push_back(aggregate);
  };
  std::vector<int> top_of_node(ranks::count() > 1 ? mesh.node_count() : 0);
  for (int i = 0; i < own_tops; ++i) {
    Family const& family = families[i];
    int const top = first_own_top + i, first = aggregate_count();
    for (Aggregate const& part : family.aggregates) parents.push_back(part.parent < 0 ? top : first + part.parent);
    frames.insert(frames.end(), family.frames.begin(), family.frames.end());
    for (int const k : family.leaves) add_leaf(family.aggregates[k].first, family.aggregates[k].end, first + k);
    for (int k = family.first_shared; k < own[i].end; k += leaf) add_leaf(k, std::min(k + leaf, own[i].end), top);
    for (int k = family.first_shared; k < own[i].end; ++k) top_of_node[owned[k].node] = top;
  }
  if (ranks::count() == 1) return;
  problem.sum_at_nodes(top_of_node);
  for (int node = 0; node < mesh.node_count(); ++node) {
    if (problem.active_set.node(node) && !problem.subdomain.owns(node))
      leaf_of_node[layout.dof_of(node) / kDofsPerNode] = leaf_count() + top_of_node[node];
  }
  for (int top = 0; top < tops; ++top) aggregate_of_leaf.push_back(top);
}

SparseRows CoarseSpace::restriction() const {
  std::vector<std::vector<int>> leaves(parents.size());
  for (int leaf = 0; leaf < leaf_count(); ++leaf) {
    for (int aggregate = aggregate_of_leaf[leaf]; aggregate >= 0; aggregate = parents[aggregate])
      leaves[aggregate].push_back(leaf);
  }
  SparseRows rows;
  rows.column_count = kDofsPerLeaf * leaf_count();
  std::vector<std::pair<int, double>> row;
  for (int aggregate = 0; aggregate < aggregate_count(); ++aggregate) {
    auto const& [centre, size] = frames[aggregate];
    for (int mode = 0; mode < kCoarseModes; ++mode) {
      int const function = mode % kCoarseFunctions;
      row.clear();
      for (int const leaf : leaves[aggregate]) {
        int const constant = kDofsPerLeaf * leaf + mode / kCoarseFunctions;
        row.emplace_back(constant, function == 0 ? 1 : -centre[function - 1] / size);
        if (function > 0) row.emplace_back(constant + kDofsPerNode * function, 1 / size);
      }
      rows.add_row(row);
    }
  }
  return rows;
}

}  // namespace highfill

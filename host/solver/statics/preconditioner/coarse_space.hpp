// The coarse motions that speed statics up. Nodes are gathered into nested aggregates, each of which moves and strains
// as a whole. A force is answered by the sum of what each aggregate would do if all else stood still, and of what the
// largest ones do together. That comes near the inverse of the elastic stiffness, whatever the size of the mesh.
//
// Only the largest aggregates, the tops, move the nodes that ranks share. So all the others are a rank's own affair.
#pragma once

#include <algorithm>
#include <functional>

#include "host/solver/conditions/elimination.hpp"
#include "host/solver/state/active_set.hpp"
#include "host/solver/state/layout.hpp"
#include "host/solver/statics/preconditioner/aggregates.hpp"
#include "kernels/coarse_node.hpp"
#include "mesh/geometry.hpp"

namespace highfill {

constexpr int kCoarseModes = 3 * kCoarseFunctions;  // of an aggregate, direction by direction

/// A step's part of the model, and the means to work on it.
struct CoarseProblem {
  Subdomain const& subdomain;
  Layout const& layout;
  ActiveSet const& active_set;
  Elimination const& constraints;
  std::vector<int> elements;  // those present that are finite, in the order of the layout
  std::vector<bool> free;     // each DOF
  std::vector<bool> pinned;   // each node: it has stiffness that is not counted here, so it has no coarse motion
  std::function<Moduli<double>(int element)> moduli;
  std::function<Formulation const&(int element)> form;
  std::function<void(std::vector<int>&)> sum_at_nodes;                 // over the ranks
  std::function<void(int, std::function<void(int)> const&)> for_each;  // on all threads
};

/// Calls visit(DOF, weight) for those that a node's motion in this direction is made of: itself, unless it depends on
/// others.
template <class Visit>
void for_independent_dofs(CoarseProblem const& problem, SparseRows const& expansion, int node, int direction,
                          Visit const& visit) {
  auto const dof_of = [&problem](Dof key) {
    return static_cast<Dof>(problem.layout.dof_of(static_cast<int>(key / kDofsPerNode)) + key % kDofsPerNode);
  };
  std::vector<Dof> const& keys = problem.constraints.dofs();
  Dof const key = Dof{kDofsPerNode} * node + direction;
  auto const found = std::lower_bound(keys.begin(), keys.end(), key);
  if (found == keys.end() || *found != key) return visit(dof_of(key), 1.0);
  for (int k = expansion.first[found - keys.begin()]; k < expansion.first[found - keys.begin() + 1]; ++k)
    visit(dof_of(keys[expansion.columns[k]]), expansion.values[k]);
}

/// An aggregate's functions are measured from its centre, in units of its size.
struct CoarseFrame {
  Point centre{};
  double size = 1;
};

struct CoarseSpace {
  /// All ranks together.
  explicit CoarseSpace(CoarseProblem const& problem);

  int leaf_count() const { return static_cast<int>(aggregate_of_leaf.size()); }
  int aggregate_count() const { return static_cast<int>(parents.size()); }

  /// Takes the forces on the leaves to those on the aggregates.
  SparseRows restriction() const;

  // By first DOF over kDofsPerNode. An absent node's leaf is -1.
  std::vector<CoarseNode> nodes;
  std::vector<int> leaf_of_node;

  // The leaves of the nodes that this rank owns come first, and only they have members.
  std::vector<int> first_member{0};
  std::vector<Dof> members;
  std::vector<int> aggregate_of_leaf;

  // The tops of all ranks come first, and a parent before its children.
  std::vector<int> parents;
  std::vector<CoarseFrame> frames;
  int tops = 0, first_own_top = 0, own_tops = 0;
};

}  // namespace highfill

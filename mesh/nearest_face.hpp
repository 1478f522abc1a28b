// Ties one node to the nearest of the faces that it is shown.
#pragma once

#include <Eigen/Core>

#include "mesh/tie.hpp"

namespace highfill {

class NearestFace {
 public:
  /// The offset leads from the node to the point of the face where the face's nodes have these shares.
  template <class Nodes, class Shares>
  void consider(Nodes const& nodes, Shares const& shares, Eigen::Vector3d const& offset, double reach) {
    if (!(offset.norm() <= reach) || offset.norm() >= gap_.norm()) return;
    gap_ = offset;
    weights_.clear();
    for (int a = 0; a < static_cast<int>(nodes.size()); ++a) weights_[nodes[a]] += shares[a];
  }

  /// Does nothing if no face was within reach, or the nearest has this node itself.
  void tie(int node, TieRequest const& request, Mesh& mesh, std::vector<TiedNode>& tied) {
    if (weights_.empty() || weights_.count(node) > 0) return;
    normalise(weights_);
    tied.push_back({node, weights_, {}});
    for (int i = 0; i < 3 && request.adjust; ++i) mesh.coordinates[node][i] += gap_[i];
  }

 private:
  Weights weights_;
  Eigen::Vector3d gap_ = Eigen::Vector3d::Constant(1e100);
};

}  // namespace highfill

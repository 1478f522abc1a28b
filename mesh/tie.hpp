// Ties the nodes of one surface to the faces of another, whose meshes need not match.
#pragma once

#include <map>
#include <vector>

#include "mesh/mesh.hpp"

namespace highfill {

/// Main nodes, and weights that sum to one.
using Weights = std::map<int, double>;

/// Drops what is only rounding, and makes the rest sum to one.
void normalise(Weights& weights);

struct TiedNode {
  int node = 0;
  Weights at_point;   // the main face's shape functions at the node: node to surface
  Weights over_area;  // surface to surface; empty unless asked for

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = TiedNode;
    visit_members(visit, member("node", &Self::node, kNodes), member("at_point", &Self::at_point, kNodes),
                  member("over_area", &Self::over_area, kNodes));
  }
};

struct TieRequest {
  std::vector<int> secondary_nodes;
  std::vector<Face> secondary_faces;  // to tie surface to surface; else empty
  std::vector<Face> main_faces;
  double tolerance = -1;  // how far off a node may be; if negative, 5 % of the main face's size
  bool adjust = true;     // move the tied nodes onto the main surface

  double reach(double face_size) const { return tolerance < 0 ? 0.05 * face_size : tolerance + 1e-9 * face_size; }
};

/// Nodes that are too far off, or that the two surfaces share, are left out.
///
/// Surface to surface is the dual mortar method (Wohlmuth 2000): the surfaces agree in the mean against shape functions
/// that are biorthogonal to the secondary ones. Uniform stress then crosses the joint undisturbed.
std::vector<TiedNode> tie_surfaces(Mesh& mesh, TieRequest const& request);

}  // namespace highfill

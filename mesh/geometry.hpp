// Volumes, positions and quality of elements.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "mesh/mesh.hpp"

namespace highfill {

inline double distance(Point const& a, Point const& b) { return length_of(vector_of(a) - vector_of(b)); }

struct ElementVolume {
  double total = 0;
  double least_jacobian = 0;                        // the smallest det J of the rule over its mean; 1 in a box
  std::array<double, kMostElementNodes> of_node{};  // the integral of each shape function, which may be negative
};

/// Around an axis, the coordinates have to be measured from it.
ElementVolume element_volume(Mesh const& mesh, std::vector<Point> const& coordinates, int element);

inline ElementVolume element_volume(Mesh const& mesh, int element) {
  return element_volume(mesh, mesh.coordinates, element);
}

/// A node's part of the volume, for its mass. It is always positive.
inline double lumped_volume(Shape const& shape, ElementVolume const& volume, int node) {
  return shape.is_quadratic() ? shape.mass_shares[node] * volume.total : volume.of_node[node];
}

/// What an integration point stands for.
double point_volume(Mesh const& mesh, std::vector<Point> const& coordinates, int element, int point);

/// Where an integration point lies; for a one-point element, the centroid.
Point integration_point(Mesh const& mesh, int element, int point);

/// Calls visit(from, to, length) for each edge between two corners of the element, unless it is collapsed.
template <class Visit>
void for_each_edge(Mesh const& mesh, int element, Visit const& visit) {
  Indices const nodes = mesh.nodes_of_element(element);
  for (FaceNodes const& face : mesh.shape_of(element).faces) {
    for (int i = 0; i < 4; ++i) {
      int const from = nodes[face[i]], to = nodes[face[(i + 1) % 4]];
      if (from >= to) continue;  // it is also run along the other way
      if (double const length = distance(mesh.coordinates[from], mesh.coordinates[to]); length > 0)
        visit(from, to, length);
    }
  }
}

/// The longest edge over the shortest that is not collapsed.
double aspect_ratio(Mesh const& mesh, int element);

/// In degrees: how near to 0 or 180 the angles of its faces come. Where an edge has collapsed, as where fill thins
/// out, only 180 counts: a sharp angle does not spoil the interpolation as a flat one does (Babuska and Aziz 1976).
double sharpest_corner(Mesh const& mesh, int element);

struct Box {
  Point low{1e300, 1e300, 1e300}, high{-1e300, -1e300, -1e300};

  void include(Point const& point);
  Point centre() const;
  double diagonal() const;
};

Box element_box(Mesh const& mesh, int element);

/// Around the nodes that belong to elements.
Box bounding_box(Mesh const& mesh);

}  // namespace highfill

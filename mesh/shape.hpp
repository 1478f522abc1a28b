// Element shapes: node order, faces and shape functions, in Abaqus's conventions.
#pragma once

#include <cstdint>
#include <vector>

#include "mesh/interpolation.hpp"

namespace highfill {

constexpr int kMostElementNodes = 20, kMostRulePoints = 27;

/// Corner nodes with the right-hand normal pointing into the element. A triangle or an edge repeats its last node.
using FaceNodes = std::array<int, 4>;

/// A line or a square on [-1, 1], or the triangle with corners at 0 and 1.
struct FaceShape {
  int corners = 0, nodes = 0;
  Interpolation interpolation;
  Quadrature quadrature;
};

std::vector<FaceShape> const& face_shapes();

struct Side {
  std::vector<int> nodes;  // the corners, and then the middle of each edge
  int shape = 0;           // among face_shapes()
};

struct Shape {
  int dimension = 3, nodes = 0, corners = 0;
  std::uint8_t vtk_type = 0;
  std::vector<FaceNodes> faces;  // S1, S2, ...
  std::vector<Side> sides;       // the same, whole
  Quadrature quadrature;         // integrates the element's volume exactly
  Quadrature reduced;            // one order lower, where there is such a rule

  /// Where it is quadratic, and so has no positive row sums: each node's share of the mass, by the diagonal of the
  /// consistent matrix (Hinton, Rock and Zienkiewicz 1976).
  std::vector<double> mass_shares;

  bool is_quadratic() const { return nodes > corners; }
};

enum class Outline { kLine, kTriangle, kQuadrilateral, kTetrahedron, kWedge, kBrick };

Shape const& shape_of(Outline outline, bool quadratic);

/// A quadrilateral or a brick that is quadratic only along its first face, whose middle nodes follow the corners.
Shape const& shape_with_quadratic_face(Outline outline);

}  // namespace highfill

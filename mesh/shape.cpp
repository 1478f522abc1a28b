#include "mesh/shape.hpp"

#include <cmath>

namespace highfill {
namespace {

/// A plane shape function and its two derivatives at one point.
struct PlaneFunction {
  double value, by_xi, by_eta;
};

double const kGauss = 1 / std::sqrt(3.0);

/// Adds the point of a prism that lies over a plane point, at height zeta. The bottom nodes come first.
void add_prism_point(Quadrature& rule, std::vector<PlaneFunction> const& plane, double zeta, double weight) {
  rule.weights.push_back(weight);
  for (double const side : {-1.0, 1.0}) {
    double const height = (1 + side * zeta) / 2;
    for (PlaneFunction const& n : plane) {
      rule.values.push_back(n.value * height);
      rule.gradients.insert(rule.gradients.end(), {n.by_xi * height, n.by_eta * height, n.value * side / 2});
    }
  }
}

Shape brick() {
  Shape shape{8, 12, {{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1}, {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}}, {}};
  constexpr double kCorners[4][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
  for (int point = 0; point < 8; ++point) {
    auto const position = [point](int bit) { return (point & bit) != 0 ? kGauss : -kGauss; };
    std::vector<PlaneFunction> plane;
    for (auto const& [a, b] : kCorners) {
      double const along_xi = (1 + a * position(1)) / 2, along_eta = (1 + b * position(2)) / 2;
      plane.push_back({along_xi * along_eta, a * along_eta / 2, b * along_xi / 2});
    }
    add_prism_point(shape.quadrature, plane, position(4), 1);
  }
  return shape;
}

// Six points: the two on the axis, which Abaqus/Standard uses, do not resist twisting.
Shape wedge() {
  Shape shape{6, 13, {{0, 1, 2, 2}, {3, 5, 4, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}}, {}};
  constexpr double kTriangle[3][2] = {{1.0 / 6, 1.0 / 6}, {2.0 / 3, 1.0 / 6}, {1.0 / 6, 2.0 / 3}};
  for (double const zeta : {-kGauss, kGauss}) {
    for (auto const& [xi, eta] : kTriangle) {
      add_prism_point(shape.quadrature, {{1 - xi - eta, -1, -1}, {xi, 1, 0}, {eta, 0, 1}}, zeta, 1.0 / 6);
    }
  }
  return shape;
}

}  // namespace

std::vector<ElementKind> const& element_kinds() {
  static Shape const brick_shape = brick(), wedge_shape = wedge();
  static std::vector<ElementKind> const kinds = {
      {ElementType::kC3D8R, "C3D8R", &brick_shape, true},
      {ElementType::kC3D8, "C3D8", &brick_shape, false},
      {ElementType::kC3D6, "C3D6", &wedge_shape, false},
  };
  return kinds;
}

}  // namespace highfill

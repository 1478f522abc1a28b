// Integration over any face: the edge of a plane element, a triangle or a quadrilateral, linear or quadratic.
#pragma once

#include "materials/tensor.hpp"

namespace highfill {

struct FaceRule {
  static constexpr int kMostNodes = 8, kMostPoints = 9;

  int nodes = 0, points = 0;
  bool is_edge = false;
  double weights[kMostPoints] = {}, values[kMostPoints][kMostNodes] = {}, gradients[kMostPoints][kMostNodes][2] = {};

  HIGHFILL_INLINE Vector<double> position(int point, Vector<double> const* x) const {
    Vector<double> sum = x[0];
    for (int a = 1; a < nodes; ++a) sum = sum + values[point][a] * (x[a] - x[0]);
    return sum;
  }

  /// The area that a point stands for, along the normal into the element. An edge with no thickness goes round the y
  /// axis.
  HIGHFILL_INLINE Vector<double> area(int point, Vector<double> const* x, double thickness) const {
    Vector<double> along{}, across{};
    for (int a = 1; a < nodes; ++a) {
      along = along + gradients[point][a][0] * (x[a] - x[0]);
      across = across + gradients[point][a][1] * (x[a] - x[0]);
    }
    if (is_edge) across.z = thickness > 0 ? -thickness : -2 * M_PI * position(point, x).x;
    return weights[point] * cross(along, across);
  }
};

}  // namespace highfill

// The map from an element's natural shape to its own, at one integration point.
#pragma once

#include <cmath>
#include <cstddef>

#include "materials/tensor.hpp"

namespace highfill {

template <class T, bool Plane>
struct PointMap {
  double const *values, *gradients;  // of the shape functions there
  Tensor<T> inverse;                 // the gradients of the natural coordinates
  T size;                            // the volume that a unit of natural volume stands for
  T per_radius{};                    // 0 unless it is axisymmetric

  HIGHFILL_INLINE PointMap(double const* shape_values, double const* shape_gradients, int nodes,
                           Vector<T> const* position, bool axisymmetric, double thickness)
      : values(shape_values), gradients(shape_gradients) {
    Tensor<T> tangents{};
    for (int a = 1; a < nodes; ++a) tangents = tangents + outer(natural(a), position[a] - position[0]);
    if constexpr (Plane)
      tangents = {{tangents.x.x, tangents.x.y, T{}}, {tangents.y.x, tangents.y.y, T{}}, {T{}, T{}, splat<T>(1)}};
    Tensor<T> const normals = cofactors(tangents);
    size = dot(tangents.x, normals.x);
    inverse = (1.0 / size) * normals;
    if constexpr (Plane) {
      T radius{};
      for (int a = 0; a < nodes && axisymmetric; ++a) radius += values[a] * position[a].x;
      if (axisymmetric) per_radius = 1.0 / radius;
      size *= axisymmetric ? (2 * M_PI) * radius : splat<T>(thickness);
      inverse.z = Vector<T>{};
    }
  }

  /// grad(N). In a plane its third part is N/r, which gives the hoop strain around an axis, and is otherwise zero.
  HIGHFILL_INLINE Vector<T> shape_gradient(int node) const {
    Vector<double> const n = natural(node);
    Vector<T> own = n.x * inverse.x + n.y * inverse.y + n.z * inverse.z;
    if constexpr (Plane) own.z = values[node] * per_radius;
    return own;
  }

 private:
  HIGHFILL_INLINE Vector<double> natural(std::ptrdiff_t node) const {
    return {gradients[3 * node], gradients[3 * node + 1], gradients[3 * node + 2]};
  }
};

}  // namespace highfill

// Strain and rotation over an increment, after Hughes and Winget (1980): both come from the displacement gradient at
// the middle of the increment, so that a rigid rotation of any size gives no strain. In the long increments of statics
// the strain is then turned through the second half of the rotation, which makes the update second order.
#pragma once

#include "materials/tensor.hpp"

namespace highfill {

/// From the gradient L at the end of the increment: (I - L/2)^-1 L.
template <class T>
HIGHFILL_INLINE Tensor<T> midpoint_gradient(Tensor<T> const& l) {
  Tensor<T> back = -0.5 * l;
  back.x.x += 1.0;
  back.y.y += 1.0;
  back.z.z += 1.0;
  Tensor<T> const cofactor = cofactors(back);
  return (1.0 / dot(back.x, cofactor.x)) * times_transposed(l, cofactor);
}

/// The same to second order, L + L L/2, for the small increments of dynamics.
template <class T>
HIGHFILL_INLINE Tensor<T> short_midpoint_gradient(Tensor<T> const& l) {
  Tensor<T> const half = transpose(0.5 * l);
  return {add_applied(l.x, half, l.x), add_applied(l.y, half, l.y), add_applied(l.z, half, l.z)};
}

/// (I - W/2)^-1 (I + W/2) for the spin W of a midpoint gradient; exactly orthogonal.
template <class T>
HIGHFILL_INLINE Tensor<T> rotation_of(Tensor<T> const& l) {
  Vector<T> const w{l.z.y - l.y.z, l.x.z - l.z.x, l.y.x - l.x.y};  // twice the axial vector
  T const size = dot(w, w);
  T const scale = 2.0 / (16.0 + size);
  Vector<T> const a = scale * w, skew = 4.0 * a;
  T const diagonal = 1.0 - scale * size;
  return {{diagonal + a.x * w.x, a.x * w.y - skew.z, a.x * w.z + skew.y},
          {a.x * w.y + skew.z, diagonal + a.y * w.y, a.y * w.z - skew.x},
          {a.x * w.z - skew.y, a.y * w.z + skew.x, diagonal + a.z * w.z}};
}

}  // namespace highfill

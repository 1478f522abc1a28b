// Vectors and tensors as values.
#pragma once

#include "materials/number.hpp"

namespace highfill {

template <class T>
struct Vector {
  T x, y, z;
};

/// A tensor by rows: x.y is its 12 component.
template <class T>
struct Tensor {
  Vector<T> x, y, z;
};

/// A symmetric tensor in Abaqus order. Tension is positive. Strains hold tensor shear, half the engineering shear.
template <class T>
struct Sym {
  T xx, yy, zz, xy, xz, yz;
};

template <class T>
HIGHFILL_INLINE Vector<T> operator+(Vector<T> const& a, Vector<T> const& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <class T>
HIGHFILL_INLINE Vector<T> operator-(Vector<T> const& a, Vector<T> const& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <class S, class T>
HIGHFILL_INLINE Vector<T> operator*(S factor, Vector<T> const& a) {
  return {factor * a.x, factor * a.y, factor * a.z};
}

template <class T>
HIGHFILL_INLINE T dot(Vector<T> const& a, Vector<T> const& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class T>
HIGHFILL_INLINE Vector<T> cross(Vector<T> const& a, Vector<T> const& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

template <class T>
HIGHFILL_INLINE Tensor<T> operator+(Tensor<T> const& a, Tensor<T> const& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <class T>
HIGHFILL_INLINE Tensor<T> operator-(Tensor<T> const& a, Tensor<T> const& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <class S, class T>
HIGHFILL_INLINE Tensor<T> operator*(S factor, Tensor<T> const& a) {
  return {factor * a.x, factor * a.y, factor * a.z};
}

template <class S, class T>
HIGHFILL_INLINE Tensor<T> outer(Vector<S> const& a, Vector<T> const& b) {
  return {a.x * b, a.y * b, a.z * b};
}

template <class T>
HIGHFILL_INLINE Tensor<T> transpose(Tensor<T> const& a) {
  return {{a.x.x, a.y.x, a.z.x}, {a.x.y, a.y.y, a.z.y}, {a.x.z, a.y.z, a.z.z}};
}

/// The determinant times the transposed inverse.
template <class T>
HIGHFILL_INLINE Tensor<T> cofactors(Tensor<T> const& a) {
  return {cross(a.y, a.z), cross(a.z, a.x), cross(a.x, a.y)};
}

template <class T>
HIGHFILL_INLINE Vector<T> apply(Tensor<T> const& a, Vector<T> const& v) {
  return {dot(a.x, v), dot(a.y, v), dot(a.z, v)};
}

/// sum + a v, as one chain of fused multiply-adds.
template <class T>
HIGHFILL_INLINE Vector<T> add_applied(Vector<T> const& sum, Tensor<T> const& a, Vector<T> const& v) {
  Tensor<T> const columns = transpose(a);
  return sum + v.x * columns.x + v.y * columns.y + v.z * columns.z;
}

/// a b^T.
template <class T>
HIGHFILL_INLINE Tensor<T> times_transposed(Tensor<T> const& a, Tensor<T> const& b) {
  return {apply(b, a.x), apply(b, a.y), apply(b, a.z)};
}

template <class T>
HIGHFILL_INLINE Tensor<T> full(Sym<T> const& a) {
  return {{a.xx, a.xy, a.xz}, {a.xy, a.yy, a.yz}, {a.xz, a.yz, a.zz}};
}

template <class T>
HIGHFILL_INLINE Sym<T> symmetric_part(Tensor<T> const& a) {
  return {a.x.x, a.y.y, a.z.z, 0.5 * (a.x.y + a.y.x), 0.5 * (a.x.z + a.z.x), 0.5 * (a.y.z + a.z.y)};
}

/// a b^T, where that is known to be symmetric.
template <class T>
HIGHFILL_INLINE Sym<T> symmetric_product(Tensor<T> const& a, Tensor<T> const& b) {
  return {dot(a.x, b.x), dot(a.y, b.y), dot(a.z, b.z), dot(a.x, b.y), dot(a.x, b.z), dot(a.y, b.z)};
}

/// R a R^T.
template <class T>
HIGHFILL_INLINE Sym<T> rotated(Tensor<T> const& rotation, Sym<T> const& a) {
  return symmetric_product(times_transposed(rotation, full(a)), rotation);
}

template <class T>
HIGHFILL_INLINE Sym<T> operator+(Sym<T> const& a, Sym<T> const& b) {
  return {a.xx + b.xx, a.yy + b.yy, a.zz + b.zz, a.xy + b.xy, a.xz + b.xz, a.yz + b.yz};
}

template <class T>
HIGHFILL_INLINE Sym<T> operator-(Sym<T> const& a, Sym<T> const& b) {
  return {a.xx - b.xx, a.yy - b.yy, a.zz - b.zz, a.xy - b.xy, a.xz - b.xz, a.yz - b.yz};
}

template <class S, class T>
HIGHFILL_INLINE Sym<T> operator*(S factor, Sym<T> const& a) {
  return {factor * a.xx, factor * a.yy, factor * a.zz, factor * a.xy, factor * a.xz, factor * a.yz};
}

template <class T>
HIGHFILL_INLINE T trace(Sym<T> const& a) {
  return a.xx + a.yy + a.zz;
}

template <class T>
HIGHFILL_INLINE Sym<T> select(Mask<T> mask, Sym<T> const& yes, Sym<T> const& no) {
  return {select(mask, yes.xx, no.xx), select(mask, yes.yy, no.yy), select(mask, yes.zz, no.zz),
          select(mask, yes.xy, no.xy), select(mask, yes.xz, no.xz), select(mask, yes.yz, no.yz)};
}

/// From six values in a row, and back.
template <class T>
HIGHFILL_INLINE Sym<T> sym_at(T const* values) {
  return {values[0], values[1], values[2], values[3], values[4], values[5]};
}

template <class T>
HIGHFILL_INLINE void put(Sym<T> const& a, T* values) {
  values[0] = a.xx, values[1] = a.yy, values[2] = a.zz, values[3] = a.xy, values[4] = a.xz, values[5] = a.yz;
}

/// a + value I.
template <class T>
HIGHFILL_INLINE Sym<T> add_isotropic(Sym<T> const& a, T value) {
  return {a.xx + value, a.yy + value, a.zz + value, a.xy, a.xz, a.yz};
}

/// a : b.
template <class T>
HIGHFILL_INLINE T contract(Sym<T> const& a, Sym<T> const& b) {
  return a.xx * b.xx + a.yy * b.yy + a.zz * b.zz + 2.0 * (a.xy * b.xy + a.xz * b.xz + a.yz * b.yz);
}

/// p = -tr(stress)/3, positive in compression.
template <class T>
HIGHFILL_INLINE T pressure(Sym<T> const& stress) {
  return (-1.0 / 3) * trace(stress);
}

template <class T>
HIGHFILL_INLINE Sym<T> deviator(Sym<T> const& a) {
  return add_isotropic(a, pressure(a));
}

/// q = sqrt(3/2 S:S) of a deviator S; never quite zero, so that it can divide.
template <class T>
HIGHFILL_INLINE T mises_of_deviator(Sym<T> const& s) {
  return root(1.5 * contract(s, s) + kTiny * kTiny);
}

template <class T>
HIGHFILL_INLINE T mises(Sym<T> const& stress) {
  return mises_of_deviator(deviator(stress));
}

}  // namespace highfill

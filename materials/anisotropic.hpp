// Linear elasticity of any symmetry, in the material's own axes.
#pragma once

#include "materials/elastic.hpp"

namespace highfill {

struct Anisotropic {
  static constexpr int kStates = 0;

  double d[21] = {};  // the upper triangle column by column, acting on engineering shear
  Moduli<double> bound{};

  HIGHFILL_INLINE static constexpr int index(int i, int j) { return i < j ? j * (j + 1) / 2 + i : i * (i + 1) / 2 + j; }

  /// The bound is Gershgorin's, on what is left of D after its mean Lame term. It is exact for isotropy.
  HIGHFILL_INLINE static Anisotropic from_stiffness(double const* triangle) {
    Anisotropic law;
    for (int i = 0; i < 21; ++i) law.d[i] = triangle[i];
    double const lame = larger(0.0, (law.d[index(0, 1)] + law.d[index(0, 2)] + law.d[index(1, 2)]) / 3);
    for (int i = 0; i < 6; ++i) {
      double sum = 0;
      for (int j = 0; j < 6; ++j) {
        double const entry = law.d[index(i, j)];
        sum += magnitude(i < 3 && j < 3 ? entry - lame : i < 3 || j < 3 ? M_SQRT2 * entry : 2 * entry);
      }
      law.bound.shear = larger(law.bound.shear, sum / 2);
    }
    law.bound.bulk = lame + (2.0 / 3) * law.bound.shear;
    return law;
  }

  /// E1, E2, E3, nu12, nu13, nu23, G12, G13, G23.
  HIGHFILL_INLINE static Anisotropic from_engineering(double const* c) {
    Tensor<double> const compliance =
        full(Sym<double>{1 / c[0], 1 / c[1], 1 / c[2], -c[3] / c[0], -c[4] / c[0], -c[5] / c[1]});
    Tensor<double> const cofactor = cofactors(compliance), s = (1 / dot(compliance.x, cofactor.x)) * cofactor;
    double triangle[21] = {s.x.x, s.x.y, s.y.y, s.x.z, s.y.z, s.z.z};
    for (int i = 3; i < 6; ++i) triangle[index(i, i)] = c[3 + i];
    return from_stiffness(triangle);
  }

  template <class T>
  HIGHFILL_INLINE Sym<T> stress_of(Sym<T> const& strain) const {
    T const e[6] = {strain.xx, strain.yy, strain.zz, 2.0 * strain.xy, 2.0 * strain.xz, 2.0 * strain.yz};
    T s[6] = {};
    HIGHFILL_UNROLL
    for (int i = 0; i < 6; ++i) {
      HIGHFILL_UNROLL
      for (int j = 0; j < 6; ++j) s[i] += d[index(i, j)] * e[j];
    }
    return sym_at(s);
  }

  /// Turns a stress into its strain by elimination. Returns whether D is positive definite.
  template <class T>
  HIGHFILL_INLINE bool solve(Sym<T>& tensor) const {
    double a[21];
    for (int i = 0; i < 21; ++i) a[i] = d[i];
    T v[6];
    put(tensor, v);
    for (int k = 0; k < 6; ++k) {
      if (!(a[index(k, k)] > 1e-12 * magnitude(d[index(k, k)]))) return false;
      for (int i = k + 1; i < 6; ++i) {
        double const factor = a[index(k, i)] / a[index(k, k)];
        for (int j = i; j < 6; ++j) a[index(i, j)] -= factor * a[index(k, j)];
        v[i] -= factor * v[k];
      }
    }
    for (int k = 5; k >= 0; --k) {
      for (int j = k + 1; j < 6; ++j) v[k] -= a[index(k, j)] * v[j];
      v[k] /= a[index(k, k)];
    }
    tensor = {v[0], v[1], v[2], 0.5 * v[3], 0.5 * v[4], 0.5 * v[5]};
    return true;
  }

  template <class T>
  HIGHFILL_INLINE Moduli<double> moduli(Sym<T> const& /*stress*/, T const* /*state*/) const {
    return bound;
  }

  template <class T>
  HIGHFILL_INLINE Response<T> update(Sym<T> const& strain, Sym<T>& stress, T* /*state*/, Clock const& /*clock*/) const {
    stress = stress + stress_of(strain);
    return {splat<T>(1), Mask<T>{}};
  }

  static InitialFit start(InitialPoint const& /*point*/) { return InitialFit::kInside; }
};

}  // namespace highfill

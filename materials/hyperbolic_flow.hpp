// Flow by backward Euler from the potential G = sqrt(h^2 + q^2) - p tan(psi):
//
//   q = q_trial/(1 + v)      3 G dL = v sqrt(h^2 + q^2)      p = p_trial + K dL tan(psi)
//
// The unknown of a return is m = v (h + q), a stress that is close to 3 G dL whether the deviator is large or has
// gone. So one search covers the cone and its tip.
#pragma once

#include "materials/elastic.hpp"
#include "materials/root_search.hpp"

namespace highfill {

/// v, from m.
template <class T>
HIGHFILL_INLINE T shrinkage(T m, T q_trial, T h) {
  T const b = h + q_trial - m, sum = root(b * b + 4.0 * h * m) + magnitude(b);
  return select(b > 0.0, 2.0 * m, sum) / select(b > 0.0, sum, 2.0 * h);
}

/// A sharp tip is rounded, by less than a return's tolerance.
template <class T>
HIGHFILL_INLINE T rounded_tip(double h, T stress_scale) {
  return larger(splat<T>(h), 0.01 * kReturnTolerance * stress_scale + kTiny);
}

template <class T>
struct Flowed {
  T p, q, retained;
  T multiplier;           // dL
  T work_per_multiplier;  // stress : dG/dstress
};

struct HyperbolicFlow {
  double tip = 0, tan_psi = 0;  // h

  /// f(s): the strain measured in a test at the stress s, over the multiplier (Abaqus Theory Guide, eq. 4.4.2-12). The
  /// test has q = s and p = test_p s. Where s is small beside h the true factor falls to zero or below, hence the
  /// floor.
  template <class T>
  HIGHFILL_INLINE T test_strain(T s, double test_p) const {
    constexpr double kLeast = 0.1;
    T const sharpness = tip > 0 ? s / root(tip * tip + s * s) : splat<T>(1);
    return larger(sharpness - test_p * tan_psi, splat<T>(kLeast));
  }

  template <class T>
  HIGHFILL_INLINE Flowed<T> operator()(T m, T p_trial, T q_trial, Moduli<T> const& moduli) const {
    T const h = rounded_tip(tip, magnitude(p_trial) + q_trial), v = shrinkage(m, q_trial, h);
    T const retained = 1.0 / (1.0 + v), q = retained * q_trial;
    T const size = tan_psi > 0 ? root(h * h + q * q) : q + kTiny;  // with no dilation, flow ends with the deviator
    T const multiplier = v * size / (3.0 * moduli.shear), p = p_trial + tan_psi * moduli.bulk * multiplier;
    return {p, q, retained, multiplier, q * q / size - tan_psi * p};
  }
};

}  // namespace highfill

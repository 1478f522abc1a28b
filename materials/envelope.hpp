// A cone that stands for a law's greatest strength, where the law itself would cost too much to ask:
//
//   t = cohesion + friction p,    t = q (a0 + a1 xi + a2 xi^2),    xi = 27/2 det(s)/q^3
//
// s is the stress deviator, and xi is -1 in triaxial compression and 1 in extension.
#pragma once

#include <cmath>

#include "materials/tensor.hpp"

namespace highfill {

struct Envelope {
  bool exists = false;
  double cohesion = 0, friction = 0;
  double a0 = 1, a1 = 0, a2 = 0;

  /// Drucker-Prager's, where K is t over q in compression over that in extension.
  static Envelope of_cone(double cohesion, double friction, double flow_stress_ratio) {
    return {true, cohesion, friction, (1 / flow_stress_ratio + 1) / 2, (1 / flow_stress_ratio - 1) / 2, 0};
  }

  /// Mohr-Coulomb's, exact in compression, in extension and half way between. The angle is in radians.
  static Envelope of_coulomb(double cohesion, double phi) {
    double const in_shear = 1 / std::sqrt(3.0);
    return {true, cohesion * std::cos(phi), std::sin(phi), in_shear, std::sin(phi) / 6, 0.5 - in_shear};
  }

  /// (1 - (t/strength)^2) times the q of failure at the same pressure; 0 beyond failure.
  template <class T>
  HIGHFILL_INLINE T reserve(Sym<T> const& stress) const {
    T const p = pressure(stress);
    Sym<T> const s = add_isotropic(stress, p);
    T const q_squared = 1.5 * contract(s, s);
    T strength = larger(cohesion + friction * p, splat<T>(kTiny));
    if (a1 != 0 || a2 != 0) {
      Tensor<T> const whole = full(s);
      T const xi = 13.5 * dot(whole.x, cross(whole.y, whole.z)) / (q_squared * root(q_squared) + kTiny);
      strength /= a0 + xi * (a1 + a2 * xi);
    }
    return larger(strength - q_squared / strength, T{});
  }
};

}  // namespace highfill

// Isotropic linear elasticity, and the interface that every law shares with it:
//
//   kStates                            how many state variables a point holds; the first is output as PEEQ
//   elasticity()                       moduli that bound the law's stiffness from above
//   update(strain, stress, state)      advances stress and state by a strain increment of any size
#pragma once

#include "materials/tensor.hpp"

namespace highfill {

/// What an update tells the element besides the stress.
template <class T>
struct Response {
  T shear_retained;  // the deviator after the return over the trial one: 1 if elastic. Relaxes hourglass forces
  Mask<T> failed;    // a local iteration did not converge
};

struct Elastic {
  static constexpr int kStates = 0;

  double bulk = 0, shear = 0;

  static Elastic from_young(double young, double poisson) {
    return {young / (3 * (1 - 2 * poisson)), young / (2 * (1 + poisson))};
  }

  HIGHFILL_INLINE double lame() const { return bulk - (2.0 / 3) * shear; }
  HIGHFILL_INLINE double constrained_modulus() const { return bulk + (4.0 / 3) * shear; }
  HIGHFILL_INLINE Elastic const& elasticity() const { return *this; }

  template <class T>
  HIGHFILL_INLINE Sym<T> trial(Sym<T> const& stress, Sym<T> const& strain) const {
    return add_isotropic(stress + (2 * shear) * strain, lame() * trace(strain));
  }

  template <class T>
  HIGHFILL_INLINE Response<T> update(Sym<T> const& strain, Sym<T>& stress, T* /*state*/) const {
    stress = trial(stress, strain);
    return {splat<T>(1), Mask<T>{}};
  }
};

}  // namespace highfill

// Isotropic linear elasticity.
#pragma once

#include "materials/law.hpp"

namespace highfill {

struct Elastic : Moduli<double> {
  static constexpr int kStates = 0;

  HIGHFILL_INLINE static Elastic from_young(double young, double poisson) {
    return {{young / (3 * (1 - 2 * poisson)), young / (2 * (1 + poisson))}};
  }

  template <class T>
  HIGHFILL_INLINE Moduli<double> moduli(Sym<T> const& /*stress*/, T const* /*state*/) const {
    return *this;
  }

  template <class T>
  HIGHFILL_INLINE Response<T> update(Sym<T> const& strain, Sym<T>& stress, T* /*state*/, Clock const& /*clock*/) const {
    stress = trial(stress, strain);
    return {splat<T>(1), Mask<T>{}};
  }

  static InitialFit start(InitialPoint const& /*point*/) { return InitialFit::kInside; }
};

/// Of a change in stress, by the mean of the moduli before it and after it.
template <class T>
HIGHFILL_INLINE Sym<T> elastic_strain(Sym<T> const& change, Moduli<T> const& before, Moduli<T> const& after) {
  return add_isotropic((1.0 / (before.shear + after.shear)) * deviator(change),
                       pressure(change) / (-1.5 * (before.bulk + after.bulk)));
}

/// G over K.
HIGHFILL_INLINE double shear_per_bulk(double poisson) { return 1.5 * (1 - 2 * poisson) / (1 + poisson); }

}  // namespace highfill

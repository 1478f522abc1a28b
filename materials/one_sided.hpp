// No tension, or no compression: the linear stress of the whole elastic strain, less its principal values of one sign.
#pragma once

#include "materials/anisotropic.hpp"
#include "materials/principal.hpp"

namespace highfill {

struct OneSided {
  static constexpr int kStates = 6;  // the linear stress

  Anisotropic elastic;
  double lowest = -kHuge, highest = kHuge;  // of a principal stress: one of them is 0

  template <class T>
  HIGHFILL_INLINE Moduli<double> moduli(Sym<T> const& /*stress*/, T const* /*state*/) const {
    return elastic.bound;
  }

  template <class T>
  HIGHFILL_INLINE Response<T> update(Sym<T> const& strain, Sym<T>& stress, T* state, Clock const& /*clock*/) const {
    Sym<T> const linear = sym_at(state) + elastic.stress_of(strain);
    put(linear, state);
    PrincipalAxes<T> const axes(linear);
    Principal<T> const s = axes.values();
    stress = axes.with(
        {clamped(s.major, lowest, highest), clamped(s.middle, lowest, highest), clamped(s.minor, lowest, highest)});
    return {splat<T>(1), Mask<T>{}};
  }
};

}  // namespace highfill

// No tension, or no compression: the linear stress of the whole elastic strain, less its principal values of one sign.
#pragma once

#include "materials/elasticity.hpp"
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

  InitialFit start(InitialPoint const& point) const {
    put(point.stress, point.state);
    Principal<double> const s = PrincipalAxes<double>(point.stress).values();
    return point.inside_unless(larger(s.major - highest, lowest - s.minor));
  }
};

struct OneSidedParameters : LawDefaults {
  static constexpr bool kYields = false;
  using Updates = std::variant<OneSided>;

  bool carries_tension = false;  // and so no compression

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = OneSidedParameters;
    visit_members(visit, member("carries_tension", &Self::carries_tension));
  }

  template <class Law>
  HIGHFILL_INLINE Law make(LawContext const& context) const {
    return OneSided{linear_stiffness(context.elasticity), carries_tension ? 0 : -kHuge, carries_tension ? kHuge : 0};
  }

  static LawTraits traits(LawContext const& context) {
    LawTraits own = context.traits(16);
    own.has_axes = true;
    return own;
  }
};

}  // namespace highfill

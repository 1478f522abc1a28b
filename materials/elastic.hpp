// Isotropic linear elasticity, and the interface that every law shares with it:
//
//   kStates                                 how many state variables a point holds
//   update(strain, stress, state, clock)    advances stress and state by a strain increment of any size
//   moduli(stress, state)                   moduli that bound the law's stiffness from above, in that state
#pragma once

#include "materials/tensor.hpp"

namespace highfill {

class CreepRoutine;

/// When an increment happens.
struct Clock {
  double total_time = 0, step_time = 0;  // at its start
  double creep_time = 0;                 // likewise, summed over the steps in which soil creeps
  double dt = 0;
  bool creeps = false;
  int step = 1, increment = 1;
  int procedure_key = 1;         // Abaqus's number for the kind of step
  bool discards_strain = false;  // *GEOSTATIC, UTOL keeps the stress alone
  double lead = 0;               // of dt, the part that user subroutines were shown while a sudden load came on
  CreepRoutine const* creep_routine = nullptr;  // on the host, at a point with LAW=USER

  HIGHFILL_INLINE double creep_dt() const { return creeps ? dt : 0; }

  /// For the next increment.
  HIGHFILL_INLINE Clock after() const {
    Clock next = *this;
    next.total_time += dt;
    next.step_time += dt;
    next.creep_time += creep_dt();
    next.lead = 0;
    next.increment += increment < kLastIncrement ? 1 : 0;
    return next;
  }

  HIGHFILL_INLINE Clock lasting(double length) const {
    Clock other = *this;
    other.dt = length;
    return other;
  }

  static constexpr int kLastIncrement = 2147483647;  // a longer step counts no further
};

/// What an update tells the element besides the stress.
template <class T>
struct Response {
  T shear_retained;  // the deviator after the return over the trial one: 1 if elastic. Relaxes hourglass forces
  Mask<T> failed;    // a local iteration did not converge
};

/// Of doubles where all lanes share them.
template <class S>
struct Moduli {
  S bulk, shear;

  HIGHFILL_INLINE S lame() const { return bulk - (2.0 / 3) * shear; }
  HIGHFILL_INLINE S constrained_modulus() const { return bulk + (4.0 / 3) * shear; }

  /// In plane stress, the strain through the thickness over the sum of those in the plane.
  HIGHFILL_INLINE S thinning() const { return -lame() / constrained_modulus(); }

  template <class T>
  HIGHFILL_INLINE Moduli<T> as() const {
    return {bulk - T{}, shear - T{}};
  }

  template <class T>
  HIGHFILL_INLINE Sym<T> trial(Sym<T> const& stress, Sym<T> const& strain) const {
    return add_isotropic(stress + (2.0 * shear) * strain, lame() * trace(strain));
  }
};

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

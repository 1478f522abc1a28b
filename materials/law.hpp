// What every constitutive law offers. A law is one file with two structs.
//
// Its parameters are the numbers of the deck, by name. They derive from LawDefaults (elasticity.hpp), and have:
//
//   members(visit)           the list of members.hpp
//   Updates                  the stress updates that they can make, as a std::variant
//   make<Law>(context)       one of those, with its constants derived from the parameters
//   traits(context)          the LawTraits
//
// A stress update is a plain struct of constants, templated on the number type:
//
//   kStates                               how many state variables a point holds
//   update(strain, stress, state, clock)  advances stress and state by a strain increment of any size
//   moduli(stress, state)                 moduli that bound its stiffness from above, in that state
//   start(point)                          sets the state variables for an initial stress
#pragma once

#include <cmath>
#include <optional>

#include "materials/envelope.hpp"
#include "materials/members.hpp"
#include "materials/tensor.hpp"

namespace highfill {

constexpr int kAbsent = -1;

class CreepRoutine;

/// When an increment happens.
struct Clock {
  double total_time = 0, step_time = 0;  // at its start
  double creep_time = 0;                 // likewise, summed over the steps in which soil creeps
  double dt = 0;
  bool creeps = false;
  bool ramps = false;  // the loads change evenly over the increment, and not at its start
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

/// How well a law can hold an initial stress. From kAboveCapShear on, it cannot.
enum class InitialFit {
  kInside,
  kSurfaceRaised,  // the cap or the clay's surface was moved out to the stress
  kOutside,        // the first increment will return it to the surface
  kLoose,          // above the UH model's instant compression line
  kAboveCapShear,  // no cap can hold it
  kBeyondTable,    // the hardening table ends too early
  kUnconfined,
  kTooSteep,  // the stress ratio, for the UH model
  kNoVoidRatio,
  kNoStiffness,  // a user's routine showed none, or gave up
};

/// A point at the start. Its state is zero, except for any initial PEEQ.
struct InitialPoint {
  /// A stress on the yield surface that is written to seven digits still counts as on it.
  static constexpr double kSlack = 1e-6;

  Sym<double> stress;
  double void_ratio;  // 0 if none was given
  double* state;
  double p = pressure(stress), t = mises(stress);  // t is the law's measure of shear stress

  InitialFit inside_unless(double yield_function) const {
    return yield_function > kSlack * (t + std::abs(p)) ? InitialFit::kOutside : InitialFit::kInside;
  }
};

/// The strength that is left after large strain, with no dilation.
struct CriticalState {
  bool is_cone = false;  // Drucker-Prager; otherwise Mohr-Coulomb
  double friction_angle = 0, cohesion = 0, flow_stress_ratio = 1;
};

/// All that the rest of the program knows of a law.
struct LawTraits {
  int cost = 10;                     // of a point, from the rates of the benchmark; linear elasticity has 10
  double at_rest_coefficient = 0.5;  // K0 of soil that has just been placed
  double first_yield_stress = 0;     // of its table of strength, for the check of units; 0 if it has none

  bool moduli_vary = false;        // with the state
  bool needs_void_ratio = false;   // at the start
  bool needs_confinement = false;  // so an added lift starts at rest under its own weight
  bool has_axes = false;           // its state or its stiffness turns with the material
  bool allows_plane_stress = false;
  bool takes_initial_peeq = false;
  bool can_create_energy = false;  // in a closed cycle of stress

  bool has_creep_law = false, has_shear_creep = false;  // from Abaqus's creep keywords
  bool creeps = false;                                  // by those, or by itself
  bool depends_on_rate = false, has_rate_table = false;
  bool hardens_without_table = false;

  /// Its table is of pressure against compaction, which is this state variable and starts at this value.
  int compaction = kAbsent;
  double initial_compaction = 0;

  /// A state variable that is the logarithm of a steep factor on the stiffness. Static increments keep its change
  /// small.
  int gradual_state = kAbsent;

  /// Where it hardens to a critical state: what strength reduction puts in its place.
  std::optional<CriticalState> critical_state{};

  /// It bounds the bending stress within a one-point element. A law may have none.
  Envelope envelope{};

  // The state variables that are output. CEEQ is the sum of two.
  int peeq = kAbsent, peeqt = kAbsent, void_ratio = kAbsent, xi = kAbsent;
  int ceeq = kAbsent, second_ceeq = kAbsent, cohesion_ceeq = kAbsent, consolidation_ceeq = kAbsent;
};

/// sin(phi) in triaxial compression, where q/p at failure is this ratio.
inline double sine_of_friction(double stress_ratio) { return 3 * stress_ratio / (6 + stress_ratio); }

/// Mohr-Coulomb's friction for a critical stress ratio M, which is limited to keep the angle below 80 degrees.
inline CriticalState critical_state_of(double stress_ratio) {
  return {false, std::asin(sine_of_friction(smaller(stress_ratio, 2.9))) / (M_PI / 180)};
}

/// Jaky's K0 = 1 - sin(phi). The ratio is limited so that K0 stays above 0.14.
inline double jaky_coefficient(double stress_ratio) { return 1 - sine_of_friction(smaller(stress_ratio, 2.4)); }

}  // namespace highfill

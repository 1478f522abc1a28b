// Equivalent creep strain ec under a driving stress s, integrated exactly in time at constant s:
//
//   time hardening     d ec/dT = A s^n T^m
//   strain hardening   d ec/dT = (A s^n ((m + 1) ec)^m)^(1/(m + 1))
//   Singh-Mitchell     d ec/dT = A exp(alpha s) (t1/T)^m
#pragma once

#include <type_traits>

#include "materials/elastic.hpp"
#include "materials/functions.hpp"

namespace highfill {

enum class CreepForm { kNone, kTime, kStrain, kSinghMitchell, kUser };
enum CreepMechanism { kShearCreep, kConsolidationCreep };

/// The stresses that a user's CREEP subroutine is shown. A built-in law reads only that of its own mechanism.
template <class T>
struct CreepStress {
  T shear;     // the equivalent creep stress
  T pressure;  // p, or in the cap model p - pa
};

/// A user's CREEP subroutine, at one point and for one increment.
class CreepRoutine {
 public:
  CreepRoutine() = default;
  CreepRoutine(CreepRoutine const&) = delete;
  CreepRoutine& operator=(CreepRoutine const&) = delete;
  virtual ~CreepRoutine() = default;

  /// The increase in the mechanism's ec.
  virtual double increment(CreepMechanism mechanism, CreepStress<double> const& stress) const = 0;
};

struct CreepLaw {
  CreepForm form = CreepForm::kNone;
  CreepMechanism mechanism = kShearCreep;
  bool on_creep_time = false;              // T counts only the steps in which soil creeps
  double log_a = 0, n = 1, m = 0, t1 = 1;  // n is alpha for Singh-Mitchell

  HIGHFILL_INLINE bool acts(Clock const& clock) const { return form != CreepForm::kNone && clock.creep_dt() > 0; }

  /// The creep so far, with what every try at the increment needs of it.
  template <class T>
  struct Start {
    double log_factor;
    T ec, log_ec;
    T s;  // at the start, where the mean of a rising s is to be taken; otherwise huge
    CreepRoutine const* routine;
  };

  template <class T>
  HIGHFILL_INLINE Start<T> start(Clock const& clock, T ec) const {
    return {log_factor(clock), ec, form == CreepForm::kStrain ? logarithm(ec) : T{}, splat<T>(kHuge),
            clock.creep_routine};
  }

  /// Under a ramp, the final s would give too much creep, and so too little afterwards. The midpoint rule is of second
  /// order. It would overshoot where s falls, so there the final one stays.
  template <class T>
  HIGHFILL_INLINE Start<T> start(Clock const& clock, T ec, T s) const {
    Start<T> own = start(clock, ec);
    if (clock.ramps) own.s = larger(s, T{});
    return own;
  }

  template <class T>
  HIGHFILL_INLINE T increment(Start<T> const& start, CreepStress<T> const& stress) const {
    T const s = mechanism == kShearCreep ? stress.shear : stress.pressure;
#if !defined(__CUDA_ARCH__)
    if constexpr (std::is_same_v<T, double>) {
      if (form == CreepForm::kUser) return s > 0 ? start.routine->increment(mechanism, stress) : 0;
    }
#endif
    return built_in_increment(start, s).value;
  }

  template <class T>
  struct Increment {
    T value, by_log_stress;  // and s times its derivative
  };

  template <class T>
  HIGHFILL_INLINE Increment<T> built_in_increment(Start<T> const& start, T s) const {
    Mask<T> const rises = s > start.s;
    T const mean = select(rises, 0.5 * (start.s + s), s);
    Increment<T> own = at_constant_stress(start, mean);
    if (any(rises)) own.by_log_stress *= select(rises, 0.5 * s / larger(mean, splat<T>(kTiny)), splat<T>(1));
    return own;
  }

 private:
  template <class T>
  HIGHFILL_INLINE Increment<T> at_constant_stress(Start<T> const& start, T s) const {
    Mask<T> const driven = s > 0.0;
    if (!any(driven)) return {T{}, T{}};
    T const log_fresh =
        smaller(start.log_factor + n * (form == CreepForm::kSinghMitchell ? s : logarithm(s)), splat<T>(100));
    if (form != CreepForm::kStrain) {
      T const value = select(driven, exponential(log_fresh), T{});
      return {value, n * (form == CreepForm::kSinghMitchell ? s * value : value)};
    }
    // ec^(1/k) grows by fresh^(1/k), with k = m + 1.
    T const lead = (log_fresh - start.log_ec) * (1 / (m + 1)), lesser = exponential(-magnitude(lead));
    T const growth = (m + 1) * (larger(lead, T{}) + log_of_one_plus(lesser));
    Mask<T> const fresh = driven & (growth >= 40.0);
    T const aged = select(driven, start.ec * growth * secant_of_exp(growth), T{});
    T const value = any(fresh) ? select(fresh, exponential(log_fresh), aged) : aged;
    T const fresh_share = select(lead > 0.0, splat<T>(1), lesser) / (1.0 + lesser);
    return {value, select(driven, n * (start.ec + value) * fresh_share, T{})};
  }

  /// The logarithm of all that depends on neither s nor ec.
  HIGHFILL_INLINE double log_factor(Clock const& clock) const {
    double const start = on_creep_time ? clock.creep_time : clock.total_time, dt = clock.dt;
    if (form == CreepForm::kUser) return 0;
    if (form == CreepForm::kStrain) return log_a - ::log(m + 1) + (m + 1) * ::log(dt);
    if (form == CreepForm::kTime) return log_a + ::log(power_integral(start, dt, m + 1));
    if (m < 1) return log_a + ::log(t1 * power_integral(start / t1, dt / t1, 1 - m));
    double const early = smaller(larger(t1 - start, 0.0), dt);  // the rate is held until t1
    return log_a + ::log(early + t1 * ::log1p((dt - early) / larger(start, t1)));
  }

  /// Of T^(k - 1), without the cancellation of a short step late in time.
  HIGHFILL_INLINE static double power_integral(double start, double dt, double k) {
    return (start > 0 ? ::pow(start, k) * ::expm1(k * ::log1p(dt / start)) : ::pow(dt, k)) / k;
  }
};

/// One mechanism's line of a creep keyword.
struct CreepParameters {
  /// What creep adds to the cost of a point.
  static constexpr int kCost = 30;

  CreepForm form = CreepForm::kNone;
  bool on_creep_time = false;
  bool has_reference = false;  // A = r0^(m + 1)/q0^n
  double coefficient = 0;      // A, or q0
  double stress_exponent = 0;  // n, or alpha
  double time_exponent = 0;    // m
  double reference = 0;        // t1, or r0

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = CreepParameters;
    visit_members(visit, member("form", &Self::form), member("on_creep_time", &Self::on_creep_time),
                  member("has_reference", &Self::has_reference), member("coefficient", &Self::coefficient),
                  member("stress_exponent", &Self::stress_exponent), member("time_exponent", &Self::time_exponent),
                  member("reference", &Self::reference));
  }

  HIGHFILL_INLINE bool is_given() const { return form != CreepForm::kNone; }

  HIGHFILL_INLINE CreepLaw law(CreepMechanism mechanism) const {
    if (form == CreepForm::kNone || form == CreepForm::kUser) return {form, mechanism};
    double const log_a = has_reference ? (time_exponent + 1) * ::log(reference) - stress_exponent * ::log(coefficient)
                                       : ::log(coefficient);
    return {form, mechanism, on_creep_time, log_a, stress_exponent, time_exponent, reference};
  }
};

/// Shear creep flows by a hyperbolic potential, with the multiplier d ec/f(s). f is HyperbolicFlow::test_strain().
struct ShearCreep {
  CreepLaw law;
  double tan_beta = 0, per_test = 1;  // s = per_test (q - p tan(beta))

  template <class T>
  HIGHFILL_INLINE T drive(T p, T q) const {
    return per_test * (q - tan_beta * p);
  }
};

}  // namespace highfill

// The whole Drucker-Prager family, by backward Euler, with y(PEEQ, its rate) the yield stress of the hardening test:
//
//   linear       F = t - p tan(beta) - d(y)                   dPEEQ = cc dL, or f(y) dL if creep rounds G
//   hyperbolic   F = sqrt(l0^2 + q^2) - p tan(beta) - d'(y)   y dPEEQ = stress : plastic strain
//   exponent     F = a q^b - p - pt(y)                        likewise
//
// The cohesion term is whatever puts that test's stress on the surface. drucker_prager.hpp has the closed form for a
// linear cone with nothing added.
#pragma once

#include "materials/hyperbolic_flow.hpp"
#include "materials/meridian.hpp"
#include "materials/rate.hpp"

namespace highfill {

struct Cone {
  static constexpr int kStates = 1;  // PEEQ
  enum class Meridian { kLinear, kHyperbolic, kExponent };

  Meridian meridian = Meridian::kLinear;
  double friction = 0;              // F's slope in p: tan(beta), or 1
  double l0 = 0, log_a = 0, b = 1;  // of the curved meridians
  double test_t = 1, test_p = 0;    // t and p in the hardening test, over y
  double peeq_per_multiplier = 0;   // cc; 0 where PEEQ follows the work
  HyperbolicFlow flow;
  Table hardening;
  RateDependence rate;

  template <class T>
  HIGHFILL_INLINE T shear_term(T t) const {
    if (meridian == Meridian::kLinear) return t;
    return meridian == Meridian::kHyperbolic ? root(l0 * l0 + t * t) - l0 : exponential(log_a + b * logarithm(t));
  }

  /// What the shear term may be at this pressure. It is negative beyond the tip.
  template <class T>
  HIGHFILL_INLINE T strength(T p, T y) const {
    return shear_term(test_t * y) + friction * (p - test_p * y);
  }

  /// The linear form's PEEQ is the plastic strain of its test. On the surface, the stress shows y.
  template <class T>
  HIGHFILL_INLINE T test_strain(Flowed<T> const& end) const {
    if (flow.tip == 0) return splat<T>(peeq_per_multiplier);
    return flow.test_strain((end.q - friction * end.p) / (1 - friction * test_p), test_p);
  }

  /// Sets PEEQ after so much plastic flow, and returns y.
  template <class T>
  HIGHFILL_INLINE T harden(T& peeq, T multiplier, Flowed<T> const& end, Clock const& clock, Mask<T>& failed) const {
    T const work = multiplier * end.work_per_multiplier;
    T const start = peeq;
    double const per_time = 1 / larger(clock.dt, 1e-100);
    T y{};
    auto const move = [&](T step) {
      peeq = start + step;
      y = rate.yield_stress(hardening, peeq, per_time * step);
      return work - step * y;
    };
    if (peeq_per_multiplier == 0 && rate.law != RateLaw::kNone) {
      failed = find_root(T{}, hardening.at(start), 1e-15 * magnitude(work), move);
    } else {
      move(peeq_per_multiplier > 0 ? test_strain(end) * multiplier : hardening.after_work(start, work) - start);
    }
    return y;
  }

  /// From the flow of m_start on, of which crept(flowed) is the multiplier that is not plastic.
  template <class T, class Crept>
  HIGHFILL_INLINE MeridianReturn<T> yield_from(T m_start, T p, T t, Moduli<T> const& moduli, T& peeq,
                                               Clock const& clock, Crept const& crept) const {
    T const start = peeq;
    bool const stays_at_p = flow.tan_psi == 0 && friction > 0;
    Flowed<T> end{};
    T room{};
    Mask<T> stuck{};
    T const fall = 1.0 + friction * flow.tan_psi * moduli.bulk / (3.0 * moduli.shear);
    Mask<T> const failed = find_root(T{}, fall, kReturnTolerance * (magnitude(p) + t), [&](T m) {
      end = flow(m_start + m, p, t, moduli);
      T const multiplier = larger(end.multiplier - crept(end, m), T{});
      peeq = start;
      room = strength(end.p, harden(peeq, multiplier, end, clock, stuck));
      return shear_term(end.q) - (stays_at_p ? larger(room, T{}) : room);
    });
    Mask<T> const at_tip = room < 0.0;
    if (stays_at_p && any(at_tip)) {
      end.retained = select(at_tip, T{}, end.retained);
      end.p = select(at_tip, end.p - room / friction, end.p);
    }
    return {end.p, end.retained, Mask<T>(failed | stuck)};
  }

  template <class T>
  HIGHFILL_INLINE MeridianReturn<T> return_to_surface(T p, T t, Moduli<T> const& moduli, T* state,
                                                      Clock const& clock) const {
    return yield_from(T{}, p, t, moduli, state[0], clock, [](Flowed<T> const& /*end*/, T /*m*/) { return T{}; });
  }
};

}  // namespace highfill

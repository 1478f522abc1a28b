// Creep together with plastic flow, both driven by the stress at the end of the increment.
#pragma once

#include "materials/cap.hpp"
#include "materials/cone.hpp"
#include "materials/creep_law.hpp"

namespace highfill {

/// Drucker-Prager creep, and with no friction Mises creep. Both flows have one potential, so creep takes the stress
/// along a line, and plastic flow goes on along it if that is still outside the surface.
struct CreepingCone {
  static constexpr int kStates = 2;  // PEEQ and CEEQ

  Cone cone;
  ShearCreep creep;

  template <class T, class S>
  HIGHFILL_INLINE MeridianReturn<T> return_to_surface(T p, T q, Moduli<S> const& given, T* state,
                                                      Clock const& clock) const {
    Moduli<T> const moduli = given.template as<T>();
    bool const creeps = creep.law.acts(clock);
    T const ec = state[1];
    CreepLaw::Start<T> const start = creeps ? creep.law.start(clock, ec) : CreepLaw::Start<T>{};
    T m_creep{}, f{}, crept{};
    auto const wanted = [&](Flowed<T> const& end) {
      T const s = creep.drive(end.p, end.q);
      f = cone.flow.test_strain(s, cone.test_p);
      return creep.law.increment(start, {s, end.p}) / f;
    };
    Mask<T> failed{};
    if (creeps) {
      T const scale = magnitude(p) + q;
      failed = find_root(T{}, splat<T>(1), kReturnTolerance * scale, [&](T m) {
        Flowed<T> const end = cone.flow(m_creep = m, p, q, moduli);
        crept = end.multiplier;
        // With no dilation, creep ends with the deviator.
        return smaller(3.0 * moduli.shear * (wanted(end) - crept), cone.flow.tan_psi > 0 ? scale : end.q);
      });
    }
    T const crept_alone = crept;
    MeridianReturn<T> const back =
        cone.yield_from(m_creep, p, q, moduli, state[0], clock, [&](Flowed<T> const& end, T m) {
          if (creeps && any(m > 0.0)) crept = select(m > 0.0, smaller(wanted(end), crept_alone), crept_alone);
          return crept;
        });
    state[1] = ec + crept * f;
    return {back.p, back.retained, Mask<T>(failed | back.failed)};
  }
};

/// The cap with cohesion creep and consolidation creep. Cohesion creep is made first, in the amount that the final
/// stress asks for. Consolidation, whose drive is p - pa, has the cap's own potential: so either it alone brings the
/// stress inside the cap, or it is a part of the plastic return.
struct CreepingCap {
  static constexpr int kStates = 4;                    // the cap's, and CEEQ of each mechanism
  static constexpr double kCompressionTest = 1.0 / 3;  // p over q in the test of cohesion creep

  Cap cap;
  ShearCreep cohesion;
  HyperbolicFlow cohesion_flow;
  CreepLaw consolidation;

  template <class T, class S>
  HIGHFILL_INLINE MeridianReturn<T> return_to_surface(T p, T q, Moduli<S> const& given, T* state,
                                                      Clock const& clock) const {
    Moduli<T> const moduli = given.template as<T>();
    bool const shears = cohesion.law.acts(clock), consolidates = consolidation.acts(clock);
    T const x = state[1], sheared = state[2], consolidated = state[3], scale = magnitude(p) + q;
    using Start = CreepLaw::Start<T>;
    Start const of_shear = shears ? cohesion.law.start(clock, sheared) : Start{};
    Start const of_compaction = consolidates ? consolidation.start(clock, consolidated) : Start{};
    MeridianReturn<T> back{};

    Mask<T> const failed = find_root(T{}, splat<T>(1), 10 * kReturnTolerance * scale, [&](T m) {
      Flowed<T> const first = shears ? cohesion_flow(m, p, q, moduli) : Flowed<T>{p, q, splat<T>(1), T{}, T{}};
      state[1] = x + (p - first.p) / moduli.bulk;
      state[0] = cap.hardening.at(state[1]);
      state[3] = consolidated;
      back = consolidates ? consolidate(first.p, first.q, moduli, state, clock, of_compaction)
                          : cap.return_to_surface(first.p, first.q, moduli, state, clock);
      back.retained *= first.retained;
      if (!shears) return T{};
      CreepStress<T> const end{cohesion.drive(back.p, back.retained * q), back.p - cap.pa_of(state[0])};
      T const f = cohesion_flow.test_strain(end.shear, kCompressionTest);
      state[2] = sheared + first.multiplier * f;
      return smaller(3.0 * moduli.shear * (cohesion.law.increment(of_shear, end) / f - first.multiplier), scale);
    });
    return {back.p, back.retained, Mask<T>(back.failed | failed)};
  }

 private:
  template <class T>
  HIGHFILL_INLINE MeridianReturn<T> consolidate(T p, T q, Moduli<T> const& moduli, T* state, Clock const& clock,
                                                CreepLaw::Start<T> const& start) const {
    T const pb = state[0], x = state[1];
    auto const potential = [&](T s, T retained) { return root(s * s + squared(cap.eccentricity * retained * q)); };

    // The return is plastic if it flows further than creep would at the stress where it ends.
    Mask<T> yields = cap.excess(p, q, pb) > 0.0;
    MeridianReturn<T> whole{};
    T plastic[] = {pb, x}, crept_in_flow{};
    if (any(yields)) {
      whole = cap.return_to_surface(p, q, moduli, plastic, clock);
      T const s = whole.p - cap.pa_of(plastic[0]);
      crept_in_flow = consolidation.increment(start, {cohesion.drive(whole.p, whole.retained * q), s});
      yields = yields & ((s <= 0.0) | (crept_in_flow * s < (plastic[1] - x) * potential(s, whole.retained)));
    }

    MeridianReturn<T> back{};
    if (any(!yields)) {
      T const scale = magnitude(p) + q, per_bulk = 1.0 / moduli.bulk;
      T const fall = potential(p - cap.pa_of(pb), splat<T>(1)) + 1e-9 * scale;
      back.failed = find_root(T{}, fall, kReturnTolerance * scale, [&](T u) {
        // dx = (u/K) (p - pa), which is linear on a segment of the table.
        T const mobility = u * per_bulk;
        Segment<T> const segment = cap.hardening.find<T>(
            [&](TableRow const& row) { return (row.x - x) * (1.0 + u) <= mobility * (p - cap.pa_of(row.y)); });
        T const s = (p - cap.pa_of(segment.at(x))) / (1.0 + u + mobility * cap.pa_per_pb * segment.slope);
        back.p = p - u * s;
        back.retained = 1.0 / (1.0 + 3 * squared(cap.eccentricity) * moduli.shear * mobility);
        T const crept = mobility * potential(s, back.retained);
        state[1] = x + mobility * s;
        state[0] = segment.at(state[1]);
        state[3] = start.ec + crept;
        T const wanted = consolidation.increment(start, {cohesion.drive(back.p, back.retained * q), s});
        return select(yields, T{}, smaller(moduli.bulk * (wanted - crept), scale));
      });
    }
    state[0] = select(yields, plastic[0], state[0]);
    state[1] = select(yields, plastic[1], state[1]);
    state[3] = select(yields, start.ec + crept_in_flow, state[3]);
    return {select(yields, whole.p, back.p), select(yields, whole.retained, back.retained),
            Mask<T>(back.failed | (yields & whole.failed))};
  }
};

}  // namespace highfill

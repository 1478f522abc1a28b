// The modified Drucker-Prager/cap model, by backward Euler.
//
// With pa = (pb - R d)/(1 + R tan(beta)), w = 1 + alpha - alpha/cos(beta) and s = p - pa, the shear line, the
// transition arc and the cap are together the curve N(s, t) = d + pa tan(beta), where N is homogeneous of degree one:
//
//   cap    N = sqrt((s/R)^2 + (t/w)^2)       G = sqrt(s^2 + (R t/w)^2)
//   shear  N = t - s tan(beta)               G = sqrt((s tan(beta))^2 + (t/w)^2), on the arc too
//   arc    s^2 + (t - c N)^2 = (alpha N)^2, c = 1 - alpha/cos(beta)
//
// pb follows the table of inelastic compaction x. Both potentials are ellipses, so with a scaled multiplier m the
// flow is dx = m a s and t = t_trial/(1 + 3 G b m), for constants a and b. s keeps its sign, so the trial state
// tells the side. That leaves one equation in m, which is nearly linear when written as size/N = 1.
#pragma once

#include "materials/creep_law.hpp"
#include "materials/elasticity.hpp"
#include "materials/hyperbolic_flow.hpp"

namespace highfill {

struct Cap {
  static constexpr int kStates = 2;  // pb, which is output as PEEQ, and x
  static constexpr int kCompaction = 1;

  double cohesion = 0, tan_beta = 0, eccentricity = 0, alpha = 0;
  Table hardening;  // pb against x

  double pa_per_pb = 0, cap_s_weight = 0, cap_t_weight = 0, arc_centre = 0, arc_reach = 0;  // derived
  double initial_compaction = 0;

  HIGHFILL_INLINE static Cap from_parameters(double cohesion, double beta, double eccentricity, double alpha,
                                             Table const& hardening) {
    Cap cap{cohesion, std::tan(beta), eccentricity, alpha, hardening};
    cap.pa_per_pb = 1 / (1 + eccentricity * cap.tan_beta);
    cap.arc_centre = 1 - alpha / std::cos(beta);
    cap.cap_s_weight = 1 / squared(eccentricity);
    cap.cap_t_weight = 1 / squared(cap.arc_centre + alpha);
    cap.arc_reach = alpha * std::sin(beta) / (cap.arc_centre + alpha * std::cos(beta));  // -s/t where arc meets line
    return cap;
  }

  template <class T>
  HIGHFILL_INLINE T pa_of(T pb) const {
    return pa_per_pb * (pb - eccentricity * cohesion);
  }

  /// N, and N times its gradient.
  template <class T>
  struct YieldNorm {
    T value, by_s, by_t;
  };

  template <class T>
  HIGHFILL_INLINE YieldNorm<T> yield_norm(T s, T t) const {
    YieldNorm<T> n{T{}, cap_s_weight * s, cap_t_weight * t};
    n.value = root(n.by_s * s + n.by_t * t);
    Mask<T> const shearing = s < 0.0;
    if (!any(shearing)) return n;
    T const line = t - tan_beta * s;
    n = {select(shearing, line, n.value), select(shearing, -tan_beta * line, n.by_s), select(shearing, line, n.by_t)};
    Mask<T> const on_arc = shearing & (-s < arc_reach * t);
    if (!any(on_arc)) return n;
    T const rise = root(larger(squared(alpha * t) - (squared(arc_centre) - squared(alpha)) * s * s, splat<T>(kTiny)));
    T const arc = (s * s + t * t) / (arc_centre * t + rise);
    T const scale = arc / rise;
    return {select(on_arc, arc, n.value), select(on_arc, scale * s, n.by_s),
            select(on_arc, scale * (t - arc_centre * arc), n.by_t)};
  }

  /// Positive outside the yield surface; in stress units.
  template <class T>
  HIGHFILL_INLINE T excess(T p, T t, T pb) const {
    T const pa = pa_of(pb);
    return yield_norm(p - pa, t).value - (cohesion + tan_beta * pa);
  }

  template <class T, class S>
  HIGHFILL_INLINE MeridianReturn<T> return_to_surface(T p_trial, T t_trial, Moduli<S> const& moduli, T* state,
                                                      Clock const& /*clock*/) const {
    constexpr int kMostIterations = 100;
    constexpr double kTolerance = 1e-7;  // one more Newton step follows, which squares it

    T const pb_old = state[0], x_old = state[1];
    T s = p_trial - pa_of(pb_old), size = cohesion + tan_beta * pa_of(pb_old);
    YieldNorm<T> n = yield_norm(s, t_trial);
    Mask<T> const yields = n.value > size;
    if (!any(yields)) return {p_trial, splat<T>(1), Mask<T>{}};

    Mask<T> const shearing = s < 0.0;
    T const a = select(shearing, splat<T>(squared(tan_beta)), splat<T>(1));
    T const t_fall = (3 * cap_t_weight) * moduli.shear * select(shearing, splat<T>(1), splat<T>(squared(eccentricity)));

    Segment<T> segment = hardening.segment(x_old);
    T m{}, low{}, high = splat<T>(kHuge), dx{}, s_share = splat<T>(1), retained = splat<T>(1);
    Mask<T> going = yields;
    for (int iteration = 0;; ++iteration) {
      T const pa_slope = pa_per_pb * segment.slope;
      T const x_rate = a * s * s_share;
      T const retained_rate = -t_fall * retained * retained;
      T const n_rate = n.by_t * t_trial * retained_rate - n.by_s * (moduli.bulk + pa_slope) * x_rate;
      T const gap = n.value - size, n_squared = n.value * n.value;
      T const step =
          gap * n_squared / larger(tan_beta * pa_slope * x_rate * n_squared - size * n_rate, splat<T>(kTiny));

      going = going & (magnitude(gap) > kTolerance * size);
      if (!any(going) || iteration == kMostIterations) {
        T const last = select(yields & !going, step, T{});
        dx += last * x_rate;
        state[0] = select(yields, segment.at(x_old + dx), pb_old);
        state[1] = x_old + dx;
        return {p_trial - moduli.bulk * dx, retained + last * retained_rate, going};
      }

      // Newton's step where it stays in the bracket; else bisect, or widen while there is no upper end.
      low = select(gap > 0.0, m, low);
      high = select(gap > 0.0, high, m);
      T next = m + step;
      Mask<T> const astray = going & !((next > low) & (next < smaller(high, 1e6 * (low + 1.0 / t_fall))));
      if (any(astray)) next = select(astray, smaller(0.5 * (low + high), 16.0 * low + 1.0 / t_fall), next);
      m = select(going, next, m);

      // dx = m a (p_trial - K dx - pa(x_old + dx)) is linear on the segment where it holds.
      T const ma = m * a, x_weight = 1.0 + ma * moduli.bulk;
      segment = hardening.find<T>(
          [&](TableRow const& row) { return (row.x - x_old) * x_weight <= ma * (p_trial - pa_of(row.y)); });
      T const pa_start = pa_of(segment.at(x_old));
      s_share = 1.0 / (x_weight + ma * pa_per_pb * segment.slope);
      retained = 1.0 / (1.0 + m * t_fall);
      s = (p_trial - pa_start) * s_share;
      dx = ma * s;
      size = cohesion + tan_beta * (pa_start + pa_per_pb * segment.slope * dx);
      n = yield_norm(s, t_trial * retained);
    }
  }

  /// An initial stress outside the cap moves the cap out to it.
  InitialFit start(InitialPoint const& point) const {
    double& compaction = point.state[kCompaction] = initial_compaction;
    double const p = point.p, t = point.t, slack = InitialPoint::kSlack * (t + std::abs(p) + hardening.at(compaction));
    InitialFit const fit =
        t - p * tan_beta - cohesion > slack
            ? InitialFit::kAboveCapShear
            : compact_to_stress(hardening, slack, compaction, [&](double x) { return excess(p, t, hardening.at(x)); });
    point.state[0] = hardening.at(compaction);
    return fit;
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
  HIGHFILL_INLINE MeridianReturn<T> return_to_surface(T p, T q, Moduli<S> const& given, T* state, Clock const& clock,
                                                      T old_p) const {
    Moduli<T> const moduli = given.template as<T>();
    bool const shears = cohesion.law.acts(clock), consolidates = consolidation.acts(clock);
    T const x = state[1], sheared = state[2], consolidated = state[3], scale = magnitude(p) + q;
    using Start = CreepLaw::Start<T>;
    Start const of_shear = shears ? cohesion.law.start(clock, sheared) : Start{};
    Start const of_compaction =
        consolidates ? consolidation.start(clock, consolidated, old_p - cap.pa_of(state[0])) : Start{};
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

  InitialFit start(InitialPoint const& point) const { return cap.start(point); }

 private:
  template <class T>
  HIGHFILL_INLINE MeridianReturn<T> consolidate(T p, T q, Moduli<T> const& moduli, T* state, Clock const& clock,
                                                CreepLaw::Start<T> const& before) const {
    T const pb = state[0], x = state[1];
    auto const potential = [&](T s, T retained) { return root(s * s + squared(cap.eccentricity * retained * q)); };

    // The return is plastic if it flows further than creep would at the stress where it ends.
    Mask<T> yields = cap.excess(p, q, pb) > 0.0;
    MeridianReturn<T> whole{};
    T plastic[] = {pb, x}, crept_in_flow{};
    if (any(yields)) {
      whole = cap.return_to_surface(p, q, moduli, plastic, clock);
      T const s = whole.p - cap.pa_of(plastic[0]);
      crept_in_flow = consolidation.increment(before, {cohesion.drive(whole.p, whole.retained * q), s});
      yields = yields & ((s <= 0.0) | (crept_in_flow * s < (plastic[1] - x) * potential(s, whole.retained)));
    }

    MeridianReturn<T> back{};
    if (any(!yields)) {
      T const scale = magnitude(p) + q, per_bulk = 1.0 / moduli.bulk;
      T const on_shear = 3 * squared(cap.eccentricity) * moduli.shear * per_bulk;
      T s{}, size{}, s_fall{};  // the last is minus the derivative of log(s) by u
      auto const flow_by = [&](T u) {
        // dx = (u/K) (p - pa), which is linear on a segment of the table.
        T const mobility = u * per_bulk;
        Segment<T> const segment = cap.hardening.find<T>(
            [&](TableRow const& row) { return (row.x - x) * (1.0 + u) <= mobility * (p - cap.pa_of(row.y)); });
        T const on_pressure = 1.0 + per_bulk * cap.pa_per_pb * segment.slope, s_share = 1.0 / (1.0 + u * on_pressure);
        s = (p - cap.pa_of(segment.at(x))) * s_share;
        s_fall = on_pressure * s_share;
        back.p = p - u * s;
        back.retained = 1.0 / (1.0 + u * on_shear);
        size = potential(s, back.retained);
        state[1] = x + mobility * s;
        state[0] = segment.at(state[1]);
        state[3] = before.ec + mobility * size;
      };

      // Newton's method needs half as many calls of the creep law as the search, which is left for where it fails.
      constexpr int kMostNewtonSteps = 6;
      constexpr double kNewtonTolerance = 1e-7;  // one more step follows, which squares it
      T u{};
      Mask<T> going = !yields;
      flow_by(u);
      T const fall = size + 1e-9 * scale;
      for (int i = 0; i < kMostNewtonSteps && consolidation.form != CreepForm::kUser && any(going); ++i) {
        CreepLaw::Increment<T> const wanted = consolidation.built_in_increment(before, s);
        T const gap = moduli.bulk * wanted.value - u * size, of_shear = size * size - s * s;
        T const slope = size * (moduli.bulk * wanted.by_log_stress * s_fall + size) -
                        u * (s * s * s_fall + of_shear * on_shear * back.retained);
        u = select(going, larger(u + gap * size / larger(slope, splat<T>(kTiny)), T{}), u);
        going = going & !(magnitude(gap) <= kNewtonTolerance * size);
        flow_by(u);
      }
      if (any(going)) {
        back.failed = find_root(T{}, fall, kReturnTolerance * scale, [&](T tried) {
          flow_by(select(going, tried, u));
          T const wanted = consolidation.increment(before, {cohesion.drive(back.p, back.retained * q), s});
          return select(going, smaller(moduli.bulk * wanted - tried * size, scale), T{});
        });
      }
    }
    state[0] = select(yields, plastic[0], state[0]);
    state[1] = select(yields, plastic[1], state[1]);
    state[3] = select(yields, before.ec + crept_in_flow, state[3]);
    return {select(yields, whole.p, back.p), select(yields, whole.retained, back.retained),
            Mask<T>(back.failed | (yields & whole.failed))};
  }
};

template <>
inline constexpr bool kTakesOldPressure<CreepingCap> = true;

struct CapParameters : LawDefaults {
  using Updates = std::variant<Circular<Cap>, Circular<CreepingCap>, LodeDependent<Cap>, Porous<Cap>>;

  double cohesion = 0, friction_angle = 0;  // d, and beta in degrees
  double eccentricity = 0;                  // R
  double initial_compaction = 0;            // x0
  double transition_radius = 0;             // alpha
  double flow_stress_ratio = 1;             // K
  Span hardening{};
  CreepParameters cohesion_creep{}, consolidation_creep{};

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = CapParameters;
    visit_members(visit, member("cohesion", &Self::cohesion), member("friction_angle", &Self::friction_angle),
                  member("eccentricity", &Self::eccentricity), member("initial_compaction", &Self::initial_compaction),
                  member("transition_radius", &Self::transition_radius),
                  member("flow_stress_ratio", &Self::flow_stress_ratio), member("hardening", &Self::hardening),
                  member("cohesion_creep", &Self::cohesion_creep),
                  member("consolidation_creep", &Self::consolidation_creep));
  }

  HIGHFILL_INLINE bool creeps() const { return cohesion_creep.is_given() || consolidation_creep.is_given(); }

  template <class T>
  HIGHFILL_INLINE void follow_tables(TableRow const* rows, T* state) const {
    state[0] = hardening.in(rows).at(state[Cap::kCompaction]);
  }

  template <class Law>
  HIGHFILL_INLINE Law make(LawContext const& context) const {
    constexpr double kCreepEccentricity = 0.1;  // of the potential of cohesion creep, as in Abaqus
    Cap cap = Cap::from_parameters(cohesion, friction_angle * kRadiansPerDegree, eccentricity, transition_radius,
                                   hardening.in(context.placed));
    cap.initial_compaction = initial_compaction;
    if (context.is_porous()) return Porous<Cap>{context.porous_law(), cap, flow_stress_ratio};
    if (creeps()) {
      double const per_test = 1 / (1 - cap.tan_beta / 3);
      return Circular<CreepingCap>{context.isotropic_law(),
                                   {cap,
                                    {cohesion_creep.law(kShearCreep), cap.tan_beta, per_test},
                                    {kCreepEccentricity * cap.cohesion * cap.tan_beta * per_test, cap.tan_beta},
                                    consolidation_creep.law(kConsolidationCreep)}};
    }
    if (flow_stress_ratio == 1) return Circular<Cap>{context.isotropic_law(), cap};
    return LodeDependent<Cap>{context.isotropic_law(), cap, flow_stress_ratio};
  }

  LawTraits traits(LawContext const& context) const {
    LawTraits own = context.traits(16 + (creeps() ? CreepParameters::kCost : 0));
    own.at_rest_coefficient = jaky_coefficient(tan_degrees(friction_angle));
    own.creeps = own.has_creep_law = creeps();
    own.has_shear_creep = cohesion_creep.is_given();
    own.compaction = Cap::kCompaction;
    own.initial_compaction = initial_compaction;
    // The critical state is at the top of the cap: t = w (d + p tan(beta)).
    double const w = 1 + transition_radius - transition_radius / std::cos(friction_angle * kRadiansPerDegree);
    own.critical_state = {true, std::atan(w * tan_degrees(friction_angle)) / kRadiansPerDegree, w * cohesion,
                          flow_stress_ratio};
    own.envelope = Envelope::of_cone(cohesion, tan_degrees(friction_angle), flow_stress_ratio);
    own.peeq = 0;
    if (creeps()) {
      own.ceeq = 2;
      own.second_ceeq = 3;
    }
    if (cohesion_creep.is_given()) own.cohesion_ceeq = 2;
    if (consolidation_creep.is_given()) own.consolidation_ceeq = 3;
    return own;
  }
};

}  // namespace highfill

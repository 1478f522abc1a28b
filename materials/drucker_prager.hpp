// The Drucker-Prager family, by backward Euler, with y(PEEQ, its rate) the yield stress of the hardening test:
//
//   linear       F = t - p tan(beta) - d(y)                   dPEEQ = cc dL, or f(y) dL if creep rounds G
//   hyperbolic   F = sqrt(l0^2 + q^2) - p tan(beta) - d'(y)   y dPEEQ = stress : plastic strain
//   exponent     F = a q^b - p - pt(y)                        likewise
//
// The cohesion term is whatever puts that test's stress on the surface. Mises plasticity is a linear cone with
// no friction.
#pragma once

#include "materials/creep_law.hpp"
#include "materials/elasticity.hpp"
#include "materials/hyperbolic_flow.hpp"
#include "materials/rate.hpp"

namespace highfill {

/// The linear cone with nothing added, whose return is closed-form on each segment of the hardening table:
///
///   F = t - p tan(beta) - d(PEEQ)      G = t - p tan(psi)      dPEEQ = cc dL
///
/// Where the cone would give t < 0 the stress goes to the apex, p = -d/tan(beta).
struct DruckerPrager {
  static constexpr int kStates = 1;  // PEEQ

  double tan_beta = 0, tan_psi = 0;
  double peeq_per_multiplier = 1;  // cc, from the hardening type
  Table hardening;                 // cohesion d against PEEQ

  template <class T, class S>
  HIGHFILL_INLINE MeridianReturn<T> return_to_surface(T p, T t, Moduli<S> const& moduli, T* state,
                                                      Clock const& /*clock*/) const {
    // Rates are per unit of PEEQ, the table's variable.
    double const per_peeq = 1 / peeq_per_multiplier;
    S const p_rate = moduli.bulk * tan_psi * per_peeq;
    S const t_rate = (3 * per_peeq) * moduli.shear;
    T const peeq = state[0];
    T flow = hardening.distance_to_line(peeq, t - tan_beta * p, t_rate + tan_beta * p_rate - T{});
    MeridianReturn<T> back{p + p_rate * flow, 1.0 - t_rate * flow / t, Mask<T>{}};

    Mask<T> const at_apex = back.retained < 0.0;
    if (any(at_apex)) {
      back.retained = larger(back.retained, T{});
      if (tan_beta > 0) {
        // With no dilation the flow is that which just removes the deviator.
        T const apex_flow =
            tan_psi > 0 ? hardening.distance_to_line(peeq, -tan_beta * p, tan_beta * p_rate - T{}) : t / t_rate;
        flow = select(at_apex, apex_flow, flow);
        back.p = select(at_apex, hardening.at(peeq + flow) * (-1 / tan_beta), back.p);
      }
    }
    state[0] = peeq + flow;
    return back;
  }

  InitialFit start(InitialPoint const& point) const {
    return point.inside_unless(point.t - point.p * tan_beta - hardening.at(point.state[0]));
  }
};

/// Any of the three forms, with rate dependence.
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

  InitialFit start(InitialPoint const& point) const {
    return point.inside_unless(shear_term(point.t) - strength(point.p, hardening.at(point.state[0])));
  }
};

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
    CreepLaw::Start<T> const before = creeps ? creep.law.start(clock, ec) : CreepLaw::Start<T>{};
    T m_creep{}, f{}, crept{};
    auto const wanted = [&](Flowed<T> const& end) {
      T const s = creep.drive(end.p, end.q);
      f = cone.flow.test_strain(s, cone.test_p);
      return creep.law.increment(before, {s, end.p}) / f;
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

  InitialFit start(InitialPoint const& point) const { return cone.start(point); }
};

enum class HardeningTest { kCompression, kTension, kShear };

struct ConeParameters : LawDefaults {
  using Updates = std::variant<Circular<DruckerPrager>, Circular<CreepingCone>, LodeDependent<DruckerPrager>,
                               LodeDependent<Cone>, Porous<Cone>>;

  /// The yield stress of a material that has *CREEP and no *PLASTIC.
  static constexpr double kNeverYields = 1e100;

  Cone::Meridian meridian = Cone::Meridian::kLinear;
  bool is_mises = false;
  HardeningTest test = HardeningTest::kCompression;
  double friction_angle = 0, dilation_angle = 0;  // beta and psi, in degrees
  double flow_stress_ratio = 1;                   // K, of the linear form
  double tensile_strength = 0;                    // pt0, of the hyperbolic form
  double a = 0, b = 0;                            // of the exponent form
  double eccentricity = -1;                       // negative for the default
  Span hardening{};
  RateParameters rate{};
  CreepParameters creep{};

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = ConeParameters;
    visit_members(
        visit, member("meridian", &Self::meridian), member("is_mises", &Self::is_mises), member("test", &Self::test),
        member("friction_angle", &Self::friction_angle), member("dilation_angle", &Self::dilation_angle),
        member("flow_stress_ratio", &Self::flow_stress_ratio), member("tensile_strength", &Self::tensile_strength),
        member("a", &Self::a), member("b", &Self::b), member("eccentricity", &Self::eccentricity),
        member("hardening", &Self::hardening), member("rate", &Self::rate), member("creep", &Self::creep));
  }

  HIGHFILL_INLINE bool is_linear() const { return meridian == Cone::Meridian::kLinear; }

  HIGHFILL_INLINE bool has_closed_form(LawContext const& context) const {
    return is_linear() && !context.is_porous() && !creep.is_given() && rate.law == RateLaw::kNone;
  }

  // p and t in the hardening test, over its yield stress y.
  HIGHFILL_INLINE double test_pressure() const {
    return test == HardeningTest::kCompression ? 1.0 / 3 : test == HardeningTest::kTension ? -1.0 / 3 : 0;
  }
  HIGHFILL_INLINE double test_shear() const { return test == HardeningTest::kTension ? 1 / flow_stress_ratio : 1; }

  /// (pt0 + p) tan(beta) in the hardening test at y0. A hyperbola exists only if that lies between 0 and y0.
  HIGHFILL_INLINE double hyperbolic_reach(double y0) const {
    return (tensile_strength + test_pressure() * y0) * tan_degrees(friction_angle);
  }

  /// The closed form works on a table of the cohesion d.
  HIGHFILL_INLINE void convert_tables(LawContext const& context, TableRow* rows) const {
    if (!has_closed_form(context)) return;
    double const factor = test_shear() - test_pressure() * tan_degrees(friction_angle);
    for (int i = hardening.first; i < hardening.first + hardening.count; ++i)
      rows[i] = {rows[i].x, factor * rows[i].y, factor * rows[i].slope};
  }

  HIGHFILL_INLINE void reduce_tables(LawContext const& context, TableRow* rows) const {
    if (has_closed_form(context)) hardening.divide(rows, context.reduction);
  }

  void remove_time(LawContext const& context, TableRow* rows) {
    bool const converted = has_closed_form(context);
    creep.form = CreepForm::kNone;
    rate.law = RateLaw::kNone;
    if (!converted) convert_tables(context, rows);
  }

  template <class Law>
  HIGHFILL_INLINE Law make(LawContext const& context) const {
    Cone const cone = make_cone(context);
    Elastic const elastic = context.isotropic_law();
    if (context.is_porous())
      return Porous<Cone>{context.porous_law(), cone, flow_stress_ratio, rate.law != RateLaw::kNone};
    if (creep.is_given()) {
      ShearCreep const shear{creep.law(kShearCreep), cone.friction, 1 / (1 - cone.test_p * cone.friction)};
      return Circular<CreepingCone>{elastic, {cone, shear}};
    }
    if (!has_closed_form(context)) return LodeDependent<Cone>{elastic, cone, flow_stress_ratio};
    DruckerPrager const closed{cone.friction, cone.flow.tan_psi, cone.peeq_per_multiplier, cone.hardening};
    if (flow_stress_ratio == 1) return Circular<DruckerPrager>{elastic, closed};
    return LodeDependent<DruckerPrager>{elastic, closed, flow_stress_ratio};
  }

  LawTraits traits(LawContext const& context) const {
    LawTraits own = context.traits((is_linear() ? 12 : 30) + (creep.is_given() ? CreepParameters::kCost : 0));
    // The exponent form has no one friction angle.
    own.at_rest_coefficient = meridian == Cone::Meridian::kExponent ? 1 : jaky_coefficient(tan_degrees(friction_angle));
    own.first_yield_stress = context.first_value(hardening);
    own.allows_plane_stress = !context.is_porous();
    own.takes_initial_peeq = true;
    own.creeps = own.has_creep_law = own.has_shear_creep = creep.is_given();
    own.depends_on_rate = rate.law != RateLaw::kNone;
    own.has_rate_table = rate.table.count > 0;
    own.peeq = 0;
    own.ceeq = creep.is_given() ? 1 : kAbsent;
    double const top = context.largest_value(hardening), friction = tan_degrees(friction_angle);
    if (is_linear() && !own.depends_on_rate && top < kNeverYields) {
      double const cohesion =
          has_closed_form(context) ? top : top * (test_shear() - test_pressure() * friction) / context.reduction;
      own.envelope = Envelope::of_cone(cohesion, friction / context.reduction, flow_stress_ratio);
    }
    return own;
  }

 private:
  HIGHFILL_INLINE Cone make_cone(LawContext const& context) const {
    constexpr double kUsualEccentricity = 0.1;  // Abaqus's default
    double const y0 = context.first_value(hardening), reduction = context.reduction;
    bool const exponent = meridian == Cone::Meridian::kExponent;
    double tan_psi = tan_degrees(dilation_angle), rounding = kUsualEccentricity;
    Cone cone;
    cone.meridian = meridian;
    cone.friction = exponent ? 1 : tan_degrees(friction_angle);
    cone.test_t = test_shear();
    cone.test_p = test_pressure();
    cone.hardening = hardening.in(context.placed);
    cone.rate = {rate.law, rate.multiplier, rate.exponent, rate.table.in(context.placed)};
    if (exponent) {
      cone.log_a = ::log(a);
      cone.b = b;
    }
    if (meridian == Cone::Meridian::kHyperbolic) {
      double const reach = hyperbolic_reach(y0);
      cone.l0 = larger(0.0, (y0 * y0 - reach * reach) / (2 * reach));
      rounding = cone.l0 / (y0 * cone.friction);
    }
    if (reduction != 1) {
      cone.test_t /= reduction;
      cone.l0 /= reduction;
      cone.log_a += cone.b * ::log(reduction);
      cone.friction /= exponent ? 1 : reduction;
      tan_psi = exponent ? tan_psi / larger(reduction, 1.0) : smaller(tan_psi, cone.friction);
    }
    if (eccentricity >= 0) rounding = eccentricity;
    bool const sharp = is_linear() && !creep.is_given();
    cone.flow = {sharp ? 0 : rounding * y0 * tan_psi, tan_psi};
    if (is_linear())
      cone.peeq_per_multiplier =
          test == HardeningTest::kShear ? (1 + 1 / flow_stress_ratio) / 2 : cone.test_t - cone.test_p * tan_psi;
    return cone;
  }
};

}  // namespace highfill

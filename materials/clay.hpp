// Extended modified Cam clay, by backward Euler. With s = p - a, and b = beta on the wet side and 1 on the dry:
//
//   F = G = (s/b)^2 + (t/M)^2 - a^2
//   exponential   a = a0 exp[(1 + e0)(1 - J)/(lambda - kappa J)],   J = exp(-x)
//   tabular       a = pc(x)/(1 + beta)
//
// x is the plastic compaction. With a multiplier m, dx = m s/b^2 and t = t_trial/(1 + 3 G m/M^2); s keeps its sign.
#pragma once

#include "materials/elasticity.hpp"

namespace highfill {

struct Clay {
  static constexpr int kStates = 4;  // a, which is output as PEEQ; x; a0; 1 + e0
  static constexpr int kCompaction = 1, kInitialSize = 2, kVolume = 3;

  double ratio = 1, wet_cap = 1;  // M and beta
  double lambda = 0, kappa = 0;
  Table hardening;  // pc against x; empty if it is exponential
  double initial_size = 0, initial_compaction = 0;
  double intercept = -1;  // e1, which gives the initial size in its place unless it is negative

  /// The exponential law's tangent at x.
  template <class T>
  HIGHFILL_INLINE Segment<T> tangent(T x, T const* state) const {
    T const lost = x * secant_of_exp(-x), j = 1.0 - lost;
    T const per_gap = 1.0 / larger(lambda - kappa * j, splat<T>(1e-9 * lambda));
    T const exponent = state[kVolume] * lost * per_gap, held = clamped(exponent, -13.815510557964274, 100);  // 1e-6
    T const a = state[kInitialSize] * exponential(held);
    return {x, a, select(held == exponent, a * state[kVolume] * (lambda - kappa) * j * per_gap * per_gap, T{})};
  }

  template <class T>
  HIGHFILL_INLINE T size(T const* state) const {
    return hardening.count > 0 ? hardening.at(state[kCompaction]) / (1 + wet_cap)
                               : tangent(state[kCompaction], state).y;
  }

  /// The a whose surface passes through a stress, with p > 0.
  double size_through(double p, double t) const {
    double const u = t / ratio, b = u < p ? wet_cap : 1;
    return (p * p + b * b * u * u) / (p + b * root(p * p - (1 - b * b) * u * u));
  }

  template <class T>
  HIGHFILL_INLINE MeridianReturn<T> return_to_surface(T p, T t, Moduli<T> const& moduli, T* state,
                                                      Clock const& /*clock*/) const {
    constexpr int kMostTangents = 60;
    T const x = state[kCompaction], per_bulk = 1.0 / moduli.bulk;
    Segment<T> line = hardening.count > 0 ? Segment<T>{x, size(state), T{}} : tangent(x, state);
    T const s_weight = select(p > line.y, splat<T>(1 / squared(wet_cap)), splat<T>(1));
    T const t_fall = (3 / squared(ratio)) * moduli.shear * per_bulk;
    T const s_part = s_weight * squared(p - line.y), t_part = squared(t / ratio);
    state[0] = line.y;
    if (!any(s_part + t_part > squared(line.y))) return {p, splat<T>(1), Mask<T>{}};

    // In u = m K, 1 - a/N is nearly linear, where N^2 = (s/b)^2 + (t/M)^2.
    T const hardening_share = s_weight * line.slope * per_bulk, trial_size = root(s_part + t_part);
    T const fall = (line.y * (s_part * (s_weight + hardening_share) + t_part * t_fall) / (s_part + t_part) +
                    larger(hardening_share * (p - line.y), T{})) /
                   trial_size;
    T dx{}, retained{};
    Mask<T> astray{};
    T const start = larger(1.0 - line.y / trial_size, T{}) / fall;
    Mask<T> const failed = find_root(start, fall, splat<T>(kReturnTolerance), [&](T u) {
      T const mobility = u * s_weight * per_bulk, x_weight = 1.0 + u * s_weight;
      if (hardening.count > 0) {
        double const share = 1 / (1 + wet_cap);
        line = hardening.find<T>(
            [&](TableRow const& row) { return (row.x - x) * x_weight <= mobility * (p - share * row.y); });
        line = {line.x, share * line.y, share * line.slope};
      }
      T s{};
      for (int round = 0;; ++round) {
        s = (p - line.at(x)) / (x_weight + mobility * line.slope);
        dx = mobility * s;
        astray = magnitude(line.slope * (x + dx - line.x)) > 3e-7 * line.y;  // the tangent errs by half its square
        astray = astray | ((line.slope == 0.0) & (x + dx != line.x));
        if (hardening.count > 0 || !any(astray) || round == kMostTangents) break;
        Segment<T> const next = tangent(x + dx, state);
        line = {select(astray, next.x, line.x), select(astray, next.y, line.y), select(astray, next.slope, line.slope)};
      }
      retained = 1.0 / (1.0 + u * t_fall);
      state[0] = line.at(x + dx);
      return select(start > 0.0, 1.0 - state[0] / root(s_weight * s * s + t_part * retained * retained + kTiny * kTiny),
                    T{});
    });
    state[kCompaction] = x + dx;
    return {p - moduli.bulk * dx, retained, hardening.count > 0 ? failed : Mask<T>(failed | astray)};
  }

  /// An initial stress outside the surface moves the surface out to it.
  InitialFit start(InitialPoint const& point) const {
    double const p = point.p;
    double* const state = point.state;
    bool const tabular = hardening.count > 0, unstressed = point.t + std::abs(p) < 1e-50;
    double& a0 = state[kInitialSize] = initial_size;
    state[kVolume] = 1 + point.void_ratio;
    state[kCompaction] = initial_compaction;
    if (intercept >= 0)
      a0 = 0.5 * exponential((intercept - point.void_ratio - kappa * logarithm(p)) / (lambda - kappa));
    InitialFit fit = p > 0 || (unstressed && intercept < 0) ? InitialFit::kInside : InitialFit::kUnconfined;
    double const needed = p > 0 ? size_through(p, point.t) : 0;
    if (p > 0 && tabular) {
      fit = compact_to_stress(hardening, InitialPoint::kSlack * needed, state[kCompaction],
                              [&](double x) { return needed - hardening.at(x) / (1 + wet_cap); });
    } else if (!tabular && needed > a0) {
      if (needed > (1 + InitialPoint::kSlack) * a0) fit = InitialFit::kSurfaceRaised;
      a0 = needed;
    }
    state[0] = size(state);
    return fit;
  }
};

struct ClayParameters : LawDefaults {
  using Updates = std::variant<LodeDependent<Clay>, Porous<Clay>>;

  double lambda = 0, critical_ratio = 1;            // the second is M
  double initial_size = 0, initial_compaction = 0;  // a0 for exponential hardening, or x0 for a table
  double wet_cap = 1, flow_stress_ratio = 1;        // beta and K
  double intercept = -1;                            // e1; negative if a0 is given
  Span hardening{};

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = ClayParameters;
    visit_members(visit, member("lambda", &Self::lambda), member("critical_ratio", &Self::critical_ratio),
                  member("initial_size", &Self::initial_size), member("initial_compaction", &Self::initial_compaction),
                  member("wet_cap", &Self::wet_cap), member("flow_stress_ratio", &Self::flow_stress_ratio),
                  member("intercept", &Self::intercept), member("hardening", &Self::hardening));
  }

  template <class Law>
  HIGHFILL_INLINE Law make(LawContext const& context) const {
    Clay const clay{critical_ratio,
                    wet_cap,
                    lambda,
                    context.is_porous() ? context.porous()->kappa : 0,
                    hardening.in(context.placed),
                    initial_size,
                    initial_compaction,
                    intercept};
    if (context.is_porous()) return Porous<Clay>{context.porous_law(), clay, flow_stress_ratio};
    return LodeDependent<Clay>{context.isotropic_law(), clay, flow_stress_ratio};
  }

  LawTraits traits(LawContext const& context) const {
    LawTraits own = context.traits(40);
    own.at_rest_coefficient = jaky_coefficient(critical_ratio);
    own.needs_confinement = own.needs_confinement || intercept >= 0;
    own.compaction = hardening.count > 0 ? Clay::kCompaction : kAbsent;
    own.initial_compaction = initial_compaction;
    own.critical_state = critical_state_of(critical_ratio);
    own.peeq = 0;
    return own;
  }
};

}  // namespace highfill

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

#include "materials/meridian.hpp"
#include "materials/table.hpp"

namespace highfill {

struct Cap {
  static constexpr int kStates = 2;  // pb, which is output as PEEQ, and x
  static constexpr int kCompaction = 1;

  double cohesion = 0, tan_beta = 0, eccentricity = 0, alpha = 0;
  Table hardening;  // pb against x

  double pa_per_pb = 0, cap_s_weight = 0, cap_t_weight = 0, arc_centre = 0, arc_reach = 0;  // derived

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
};

}  // namespace highfill

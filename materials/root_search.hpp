// The one local iteration that the laws share, and their one way of taking sub-steps.
#pragma once

#include "materials/elastic.hpp"

namespace highfill {

/// Of a residual, over the stresses involved.
constexpr double kReturnTolerance = 1e-13;

/// Finds x >= 0 where a function that ends up negative crosses zero, or 0 if it is not positive there. `fall` is a
/// guess at minus its slope. Secant steps are taken while they stay in the bracket and make headway.
///
/// The last call of the function is at the root in every lane, so it can leave its results behind. Returns the lanes
/// that failed.
template <class T, class Function>
HIGHFILL_INLINE Mask<T> find_root(T x, T fall, T tolerance, Function const& function) {
  constexpr int kMostIterations = 250;
  T const resolution = 1e-3 * tolerance / fall;
  T low{}, high = splat<T>(kHuge), x_before = x, f_before{}, step = high, step_before = high;
  Mask<T> going = every_lane<T>();
  for (int iteration = 0;; ++iteration) {
    T const f = function(x);
    low = select(f > 0.0, x, low);
    high = select(f > 0.0, high, x);
    going = going & (magnitude(f) > tolerance) & (high - low > 4e-16 * low + resolution);
    if (!any(going) || iteration == kMostIterations) return going;

    T next = iteration == 0 ? x + f / fall : x + f * (x - x_before) / select(f != f_before, f_before - f, tolerance);
    Mask<T> const open = high == kHuge;
    Mask<T> const headway = iteration < 6 ? every_lane<T>() : Mask<T>(magnitude(next - x) < 0.4 * step_before);
    Mask<T> const within_reach = iteration == 0 ? every_lane<T>() : Mask<T>((!open) | (next < 1e3 * x));
    Mask<T> const astray = going & !((next > low) & (next < high) & headway & within_reach);
    if (any(astray)) {
      T const middle =
          select(high > 8.0 * low, larger(root(low * high), select(low > 0.0, low, 0.125 * high)), 0.5 * (low + high));
      next = select(astray, select(open, 8.0 * x, middle), next);
    }
    step_before = step;
    step = magnitude(next - x);
    x_before = x;
    f_before = f;
    x = select(going, next, x);
  }
}

/// Calls advance(share, stress, state) until the shares add up to 1. All but the last are `longest`, so the result is
/// continuous in the increment. Lanes that are done get a share of 0, and keep what they had.
template <int States, class T, class Advance>
HIGHFILL_INLINE Response<T> in_substeps(T longest, Sym<T>& stress, T* state, Advance const& advance) {
  constexpr double kShortest = 1.0 / 128;
  longest = larger(longest, splat<T>(kShortest));
  Response<T> all{splat<T>(1), Mask<T>{}};
  for (T left = splat<T>(1); any(left > 0.0);) {
    T const share = smaller(longest, left);
    Mask<T> const live = left > 0.0;
    Sym<T> next_stress = stress;
    T next[States];
    for (int i = 0; i < States; ++i) next[i] = state[i];
    Response<T> const part = advance(share, next_stress, next);
    stress = select(live, next_stress, stress);
    for (int i = 0; i < States; ++i) state[i] = select(live, next[i], state[i]);
    all = {select(live, all.shear_retained * part.shear_retained, all.shear_retained),
           Mask<T>(all.failed | (live & part.failed))};
    left -= share;
  }
  return all;
}

}  // namespace highfill

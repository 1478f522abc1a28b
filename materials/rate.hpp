// A yield stress that rises with the rate x of equivalent plastic strain.
#pragma once

#include "materials/functions.hpp"
#include "materials/table.hpp"

namespace highfill {

enum class RateLaw {
  kNone,
  kPowerLaw,     // times 1 + (x/D)^(1/n)
  kYieldRatio,   // times a table of x
  kJohnsonCook,  // times 1 + C ln(x/x0), above x0
  kCurves,       // linear between the hardening curves of several rates
};

struct RateDependence {
  RateLaw law = RateLaw::kNone;
  double first = 0, second = 0;  // D and n, or C and x0
  Table by_rate;                 // the ratio, or the number of the curve

  /// The further curves follow the static one in memory, and are as long.
  template <class T>
  HIGHFILL_INLINE T yield_stress(Table const& hardening, T peeq, T rate) const {
    if (law == RateLaw::kCurves) {
      T const place = by_rate.at(rate);
      T sum{};
      for (int i = 0; i < by_rate.count; ++i) {
        Table const curve{hardening.rows + i * hardening.count, hardening.count};
        sum += larger(1.0 - magnitude(place - by_rate.rows[i].y), T{}) * curve.at(peeq);
      }
      return sum;
    }
    T const y = hardening.at(peeq);
    if (law == RateLaw::kPowerLaw)
      return select(rate > 0.0, y + y * exponential(smaller(logarithm(rate / first) / second, splat<T>(100))), y);
    if (law == RateLaw::kJohnsonCook) return y + first * y * logarithm(larger(rate / second, splat<T>(1)));
    return law == RateLaw::kYieldRatio ? y * by_rate.at(rate) : y;
  }
};

struct RateParameters {
  RateLaw law = RateLaw::kNone;
  double multiplier = 0;  // D, or C
  double exponent = 0;    // n, or for Johnson and Cook the reference rate x0
  Span table{};           // of the ratio, or of the number of the curve

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = RateParameters;
    visit_members(visit, member("law", &Self::law), member("multiplier", &Self::multiplier),
                  member("exponent", &Self::exponent), member("table", &Self::table));
  }
};

}  // namespace highfill

// Exponentials and logarithms of either number type. Packs use glibc's vector library where there is one.
#pragma once

#include "materials/number.hpp"

namespace highfill {

HIGHFILL_INLINE double unguarded_exp(double x) { return ::exp(x); }
HIGHFILL_INLINE double unguarded_log(double x) { return ::log(x); }

#if !defined(__CUDACC__)
#if defined(__GLIBC__) && defined(__AVX512F__) && !defined(HIGHFILL_LANES)
Pack unguarded_exp(Pack x) noexcept __asm__("_ZGVeN8v_exp") __attribute__((const));
Pack unguarded_log(Pack x) noexcept __asm__("_ZGVeN8v_log") __attribute__((const));
#elif defined(__GLIBC__) && defined(__AVX2__) && !defined(HIGHFILL_LANES)
Pack unguarded_exp(Pack x) noexcept __asm__("_ZGVdN4v_exp") __attribute__((const));
Pack unguarded_log(Pack x) noexcept __asm__("_ZGVdN4v_log") __attribute__((const));
#else
inline Pack unguarded_exp(Pack x) {
  for (int i = 0; i < kLanes; ++i) x[i] = std::exp(x[i]);
  return x;
}
inline Pack unguarded_log(Pack x) {
  for (int i = 0; i < kLanes; ++i) x[i] = std::log(x[i]);
  return x;
}
#endif
#endif

/// Between about kTiny and kHuge, whatever x is.
template <class T>
HIGHFILL_INLINE T exponential(T x) {
  return unguarded_exp(clamped(x, -320, 320));
}

/// Of kTiny, where x is less.
template <class T>
HIGHFILL_INLINE T logarithm(T x) {
  return unguarded_log(larger(x, splat<T>(kTiny)));
}

/// (e^x - 1)/x. The series keeps the digits of a small x, and is the faster.
template <class T>
HIGHFILL_INLINE T secant_of_exp(T x) {
  T const xx = x * x;
  T const series = (1.0 + 0.5 * x) + xx * (1.0 / 6 + x * (1.0 / 24)) +
                   xx * xx * ((1.0 / 120 + x * (1.0 / 720)) + xx * (1.0 / 5040 + x * (1.0 / 40320)));
  Mask<T> const large = magnitude(x) > 0.05;
  if (!any(large)) return series;
  return select(large, (exponential(x) - 1.0) / select(large, x, splat<T>(1)), series);
}

/// ln(1 + x), likewise.
template <class T>
HIGHFILL_INLINE T log_of_one_plus(T x) {
  T const y = x / (2.0 + x), yy = y * y;
  T const series = 2.0 * y * ((1.0 + yy * (1.0 / 3)) + yy * yy * (0.2 + yy * (1.0 / 7 + yy * (1.0 / 9))));
  Mask<T> const large = magnitude(x) > 0.05;
  return any(large) ? select(large, logarithm(1.0 + x), series) : series;
}

constexpr double kRadiansPerDegree = M_PI / 180;

HIGHFILL_INLINE double tan_degrees(double degrees) { return std::tan(degrees * kRadiansPerDegree); }

}  // namespace highfill

// The number types that laws and elements are templated on: double, or a Pack with one element in each SIMD lane.
// Code branches on a whole pack with any() and chooses for each lane with select().
#pragma once

#include <cmath>
#include <cstring>
#include <type_traits>

#if defined(__SSE2__) && !defined(__CUDACC__)
#include <immintrin.h>
#endif

#if defined(__CUDACC__)
#define HIGHFILL_INLINE __host__ __device__ __forceinline__
#define HIGHFILL_OUT_OF_LINE inline __host__ __device__ __attribute__((noinline))
#else
#define HIGHFILL_INLINE inline __attribute__((always_inline))
#define HIGHFILL_OUT_OF_LINE inline __attribute__((noinline))
#endif

// For short loops over components or corners, whose arrays must end up in registers.
#if defined(__CUDA_ARCH__)
#define HIGHFILL_UNROLL _Pragma("unroll")
#elif defined(__CUDACC__)
#define HIGHFILL_UNROLL
#else
#define HIGHFILL_UNROLL _Pragma("GCC unroll 24")
#endif

namespace highfill {

#if defined(HIGHFILL_LANES)
constexpr int kLanes = HIGHFILL_LANES;
#elif defined(__AVX512F__)
constexpr int kLanes = 8;
#else
constexpr int kLanes = 4;
#endif

template <class T>
using Mask = decltype(T{} < T{});

template <class T>
constexpr int kLanesOf = sizeof(T) / sizeof(double);

/// Far below any stress or strain in any units, and safe to square.
constexpr double kTiny = 1e-140;
constexpr double kHuge = 1e140;

template <class T>
HIGHFILL_INLINE T splat(double value) {
  return value - T{};
}

template <class T>
HIGHFILL_INLINE T load(double const* from) {
  return *reinterpret_cast<T const*>(from);
}

template <class T>
HIGHFILL_INLINE void store(double* to, T value) {
  *reinterpret_cast<T*>(to) = value;
}

HIGHFILL_INLINE double lane(double value, int /*index*/) { return value; }
HIGHFILL_INLINE bool lane(bool value, int /*index*/) { return value; }
HIGHFILL_INLINE bool any(bool mask) { return mask; }
HIGHFILL_INLINE double select(bool mask, double yes, double no) { return mask ? yes : no; }
HIGHFILL_INLINE double root(double value) { return ::sqrt(value); }
HIGHFILL_INLINE double magnitude(double value) { return ::fabs(value); }

// nvcc has no vector types, and a CUDA build no use for them.
#if !defined(__CUDACC__)
using Pack = double __attribute__((vector_size(sizeof(double) * kLanes)));

inline double lane(Pack value, int index) { return value[index]; }
inline bool lane(Mask<Pack> value, int index) { return value[index] != 0; }
inline Pack select(Mask<Pack> mask, Pack yes, Pack no) { return mask ? yes : no; }

inline Pack magnitude(Pack value) {
  return reinterpret_cast<Pack>(reinterpret_cast<Mask<Pack>>(value) & ~reinterpret_cast<Mask<Pack>>(-Pack{}));
}

#if defined(__AVX512F__) && !defined(HIGHFILL_LANES)
inline bool any(Mask<Pack> mask) {
  return _mm512_test_epi64_mask(reinterpret_cast<__m512i>(mask), reinterpret_cast<__m512i>(mask)) != 0;
}
inline Pack root(Pack value) { return _mm512_maskz_sqrt_pd(0xFF, value); }
#elif defined(__AVX__) && !defined(HIGHFILL_LANES)
inline bool any(Mask<Pack> mask) { return _mm256_movemask_pd(reinterpret_cast<__m256d>(mask)) != 0; }
inline Pack root(Pack value) { return _mm256_sqrt_pd(value); }
#else
inline bool any(Mask<Pack> mask) {
  auto bits = mask[0];
  for (int i = 1; i < kLanes; ++i) bits |= mask[i];
  return bits != 0;
}
inline Pack root(Pack value) {
  for (int i = 0; i < kLanes; ++i) value[i] = std::sqrt(value[i]);
  return value;
}
#endif
#endif

template <class T>
HIGHFILL_INLINE T larger(T a, T b) {
  return a > b ? a : b;
}

template <class T>
HIGHFILL_INLINE T smaller(T a, T b) {
  return a < b ? a : b;
}

template <class T>
HIGHFILL_INLINE T squared(T a) {
  return a * a;
}

template <class T>
HIGHFILL_INLINE T clamped(T value, double low, double high) {
  return smaller(larger(value, splat<T>(low)), splat<T>(high));
}

template <class T>
HIGHFILL_INLINE Mask<T> every_lane() {
  return T{} < 1.0;
}

/// Adds the lanes from first to last.
template <class T>
HIGHFILL_INLINE double sum_of_lanes(T value) {
  double sum = 0;
  for (int i = 0; i < kLanesOf<T>; ++i) sum += lane(value, i);
  return sum;
}

}  // namespace highfill

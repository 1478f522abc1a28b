// Sums over threads with no trip to the host. Each warp leaves one row of a table, and two small kernels fold the
// rows, always in the same order.
#pragma once

#include "kernels/device_array.hpp"
#include "kernels/element_sweep.hpp"

namespace highfill {

/// Launches whole warps: every lane has to take part in a sum. Up to 255 registers a thread fit these bounds.
template <class Body>
void for_each_thread(char const* label, std::size_t warps, Body const& body) {
  using Policy = Kokkos::RangePolicy<Kokkos::IndexType<std::int64_t>, Kokkos::LaunchBounds<128, 2>>;
  if (warps == 0) return;
  ++device().launches;
  Kokkos::parallel_for(label, Policy(0, static_cast<std::int64_t>(warps * kWarp)), body);
}

inline std::size_t warps_for(std::size_t threads) { return (threads + kWarp - 1) / kWarp; }

/// Column by column, so that folding it is coalesced. It is zero between sweeps.
struct WarpSums {
  // The elements' sums, their one maximum, and then the nodes' sums.
  enum Column {
    kStressWork,
    kElasticWork,
    kHourglassWork,
    kViscousWork,
    kError,
    kBend,
    kChange,
    kElasticChange,
    kCarried,
    kFastest,
    kFirstOfNodes
  };

  double* table = nullptr;
  std::size_t rows = 0;

  HIGHFILL_INLINE static double joined(int column, double a, double b) {
    return column == kFastest ? larger(a, b) : a + b;
  }

  KOKKOS_INLINE_FUNCTION double& at(int column, std::size_t row) const { return table[column * rows + row]; }

  /// Every lane of the warp calls this together.
  KOKKOS_INLINE_FUNCTION void add(int column, std::size_t thread, double value) const {
    double& sum = at(column, thread / kWarp);
#if defined(__CUDA_ARCH__)
    for (int distance = kWarp / 2; distance > 0; distance /= 2)
      value = joined(column, value, __shfl_down_sync(0xFFFFFFFFU, value, distance));
    if (thread % kWarp == 0) sum = value;
#else
    if (value == 0) return;
    if (column == kFastest) {
      Kokkos::atomic_fetch_max(&sum, value);
    } else {
      Kokkos::atomic_fetch_add(&sum, value);
    }
#endif
  }
};

}  // namespace highfill

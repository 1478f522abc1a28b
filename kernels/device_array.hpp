// Arrays in the memory of the execution space, and loops over them.
#pragma once

#include <Kokkos_Core.hpp>
#include <array>
#include <functional>
#include <vector>

#include "kernels/threads.hpp"

namespace highfill {

#if defined(KOKKOS_ENABLE_CUDA)
constexpr bool kOnGpu = true;
#else
constexpr bool kOnGpu = false;
#endif

/// The process's one device.
struct Device {
  /// On a GPU, or emulating one on the CPU. Host mirrors are then arrays of their own, so a missing copy shows.
  bool like_gpu = kOnGpu;
  long long launches = 0, copies = 0;  // of kernels over arrays, and between host and device
};

inline Device& device() {
  static Device only;
  return only;
}

template <class Value>
using DeviceArray = Kokkos::View<Value*>;

using Field = DeviceArray<double>;

template <class Value>
using HostArray = Kokkos::View<Value*, Kokkos::HostSpace>;

template <class Value>
DeviceArray<Value> uninitialised(char const* label, std::size_t count) {
  return DeviceArray<Value>(Kokkos::view_alloc(Kokkos::WithoutInitializing, std::string(label)), count);
}

template <class Value>
void upload(std::vector<Value> const& values, DeviceArray<Value> const& array) {
  ++device().copies;
  Kokkos::deep_copy(array, Kokkos::View<Value const*, Kokkos::HostSpace>(values.data(), values.size()));
}

template <class Value>
DeviceArray<Value> uploaded(char const* label, std::vector<Value> const& values) {
  DeviceArray<Value> array = uninitialised<Value>(label, values.size());
  upload(values, array);
  return array;
}

template <class Value>
std::vector<Value> downloaded(DeviceArray<Value> const& array) {
  ++device().copies;
  std::vector<Value> values(array.size());
  Kokkos::deep_copy(Kokkos::View<Value*, Kokkos::HostSpace>(values.data(), values.size()), array);
  return values;
}

/// For the host to fill and then send(). It holds zeros, or the array's own values where it is the array itself.
template <class Value>
HostArray<Value> mirror_of(DeviceArray<Value> const& array) {
  if constexpr (!kOnGpu) {
    if (!device().like_gpu) return array;
  }
  return HostArray<Value>("highfill::mirror", array.size());
}

template <class Value>
void send(HostArray<Value> const& mirror, DeviceArray<Value> const& array) {
  ++device().copies;
  Kokkos::deep_copy(array, mirror);
}

/// For the host to read.
template <class Value>
HostArray<Value> on_host(DeviceArray<Value> const& array) {
  ++device().copies;
  HostArray<Value> mirror = mirror_of(array);
  Kokkos::deep_copy(mirror, array);
  return mirror;
}

/// Copies to the host from any thread, beside the kernels that are running. The source must be complete.
void copy_aside(void* to, void const* from, std::size_t bytes);

/// Fills a short array through a kernel's arguments, so that nothing waits for a copy.
void set_values(std::vector<double> const& values, Field const& array);

template <class Body>
void for_each_index([[maybe_unused]] char const* label, std::size_t count, Body const& body) {
  if (count == 0) return;
  ++device().launches;
  if constexpr (kOnGpu) {
    using Policy = Kokkos::RangePolicy<Kokkos::IndexType<std::int64_t>>;
    Kokkos::parallel_for(label, Policy(0, static_cast<std::int64_t>(count)), body);
  } else {
    for_each_in_range(count, body);
  }
}

/// For set-up that reads the host's data.
void for_each_on_host(int count, std::function<void(int)> const& body);

/// Calls term(index, sums), which adds to N sums. They are taken in fixed parts, so the thread count changes no bit.
template <int N, class Term>
std::array<double, N> ordered_sums(char const* label, std::size_t count, Term const& term) {
  // A GPU's parts interleave, so that its loads coalesce.
  bool const interleaved = device().like_gpu;
  std::size_t const length = interleaved ? 256 : 2048, part_count = (count + length - 1) / length;
  std::size_t const between_parts = interleaved ? 1 : length, stride = interleaved ? part_count : 1;
  Field const parts = uninitialised<double>(label, part_count * N);
  for_each_index(
      label, part_count, KOKKOS_LAMBDA(std::size_t part) {
        double sums[N] = {};
        for (std::size_t k = 0, i = part * between_parts; k < length && i < count; ++k, i += stride) term(i, sums);
        for (int k = 0; k < N; ++k) parts(part * N + k) = sums[k];
      });
  std::array<double, N> sums{};
  HostArray<double> const values = on_host(parts);
  for (std::size_t i = 0; i < values.size(); ++i) sums[i % N] += values(i);
  return sums;
}

}  // namespace highfill

// Arrays in the memory of the execution space, and loops over them.
#pragma once

#include <Kokkos_Core.hpp>
#include <array>
#include <vector>

namespace highfill {

template <class Value>
using DeviceArray = Kokkos::View<Value*>;

using Field = DeviceArray<double>;

template <class Value>
DeviceArray<Value> uninitialised(char const* label, std::size_t count) {
  return DeviceArray<Value>(Kokkos::view_alloc(Kokkos::WithoutInitializing, std::string(label)), count);
}

template <class Value>
void upload(std::vector<Value> const& values, DeviceArray<Value> const& array) {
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
  std::vector<Value> values(array.size());
  Kokkos::deep_copy(Kokkos::View<Value*, Kokkos::HostSpace>(values.data(), values.size()), array);
  return values;
}

template <class Body>
void for_each_index(char const* label, std::size_t count, Body const& body) {
  if (count > 0) Kokkos::parallel_for(label, Kokkos::RangePolicy<Kokkos::IndexType<std::int64_t>>(0, count), body);
}

/// Calls term(index, sums), which adds to N sums. They are taken in fixed chunks, so the thread count changes no bit.
template <int N, class Term>
std::array<double, N> ordered_sums(char const* label, std::size_t count, Term const& term) {
  constexpr std::size_t kChunk = 2048;
  std::size_t const chunks = (count + kChunk - 1) / kChunk;
  Field const parts = uninitialised<double>(label, chunks * N);
  for_each_index(
      label, chunks, KOKKOS_LAMBDA(std::size_t chunk) {
        double sums[N] = {};
        for (std::size_t i = chunk * kChunk; i < count && i < (chunk + 1) * kChunk; ++i) term(i, sums);
        for (int k = 0; k < N; ++k) parts(chunk * N + k) = sums[k];
      });
  std::array<double, N> sums{};
  std::vector<double> const values = downloaded(parts);
  for (std::size_t i = 0; i < values.size(); ++i) sums[i % N] += values[i];
  return sums;
}

}  // namespace highfill

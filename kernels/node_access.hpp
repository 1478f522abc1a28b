// Nodal arrays hold four slots a node: x, y, z and a spare that stays zero. A node is then one aligned load on the CPU,
// and one memory sector on the GPU.
#pragma once

#include "materials/tensor.hpp"

namespace highfill {

constexpr int kSlotsPerNode = 4;

/// An index into a nodal array.
using Slot = unsigned;

template <class T>
struct NodeAccess;

template <>
struct NodeAccess<double> {
  HIGHFILL_INLINE static Vector<double> gather(double const* from, Slot const* node) {
    auto const* const slots = static_cast<double const*>(__builtin_assume_aligned(from + *node, 16));
    return {slots[0], slots[1], slots[2]};
  }

  HIGHFILL_INLINE static void add(double* to, Slot const* node, Vector<double> const& value) {
    to[*node] += value.x;
    to[*node + 1] += value.y;
    to[*node + 2] += value.z;
  }
};

}  // namespace highfill

// Nodal arrays hold four DOFs a node: x, y, z and a spare that stays zero. A node is then one aligned load on the CPU,
// and one memory sector on the GPU.
#pragma once

#include "materials/tensor.hpp"

namespace highfill {

constexpr int kDofsPerNode = 4;

/// An index into a nodal array.
using Dof = unsigned;

template <class T>
struct NodeAccess;

template <>
struct NodeAccess<double> {
  HIGHFILL_INLINE static Vector<double> gather(double const* from, Dof const* node) {
    auto const* const dofs = static_cast<double const*>(__builtin_assume_aligned(from + *node, 16));
    return {dofs[0], dofs[1], dofs[2]};
  }

  HIGHFILL_INLINE static void add(double* to, Dof const* node, Vector<double> const& value) {
    to[*node] += value.x;
    to[*node + 1] += value.y;
    to[*node + 2] += value.z;
  }
};

}  // namespace highfill

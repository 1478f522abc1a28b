// Nodal arrays hold four DOFs a node: x, y, z and a spare that stays zero. A node is then one aligned load on the CPU,
// and one memory sector on the GPU.
#pragma once

#include <cstddef>
#include "materials/tensor.hpp"

namespace highfill {

constexpr int kDofsPerNode = 4;

/// An index into a nodal array.
using Dof = unsigned;

/// How a nodal array is laid out. The values of the node whose first DOF is d start at d/kDofsPerNode times the stride.
struct NodalShape {
  int width = 3, stride = kDofsPerNode;  // of a vector

  /// With no spare, such as one value for a pore pressure.
  static constexpr NodalShape of_width(int width) { return {width, width}; }

  HIGHFILL_INLINE std::size_t start_of(std::size_t first_dof) const { return first_dof / kDofsPerNode * stride; }
};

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

// What an infinite element keeps in place of hourglass forces. Its nodes are the inner corners, the outer corners, and
// then any in the middle of the inner edges.
#pragma once

#include "materials/number.hpp"

namespace highfill {

struct InfiniteFields {
  int nodes;

  /// The force that it holds, three to a node; its stiffness matrix; and for each inner node the parts xy, xz and yz of
  /// its dashpot, whose diagonal the node itself has.
  HIGHFILL_INLINE static constexpr int force(int row) { return row; }
  HIGHFILL_INLINE constexpr int stiffness(int i, int j) const {
    return 3 * nodes + (i < j ? j * (j + 1) / 2 + i : i * (i + 1) / 2 + j);
  }
  HIGHFILL_INLINE constexpr int dashpot(int node) const {
    return stiffness(0, 3 * nodes) + 3 * (node < inner_corners() ? node : node - inner_corners());
  }
  HIGHFILL_INLINE constexpr int count() const { return dashpot(nodes); }

  HIGHFILL_INLINE constexpr int inner_corners() const { return nodes < 8 ? 2 : 4; }
  HIGHFILL_INLINE constexpr bool is_inner(int node) const {
    return node < inner_corners() || node >= 2 * inner_corners();
  }
};

}  // namespace highfill

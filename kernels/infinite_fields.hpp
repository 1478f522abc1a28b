// What an infinite element keeps in place of hourglass forces. Its inner nodes come first.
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
  HIGHFILL_INLINE constexpr int dashpot(int node) const { return stiffness(0, 3 * nodes) + 3 * node; }
  HIGHFILL_INLINE constexpr int count() const { return dashpot(nodes / 2); }
};

}  // namespace highfill

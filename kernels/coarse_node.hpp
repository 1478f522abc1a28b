// What the conjugate steps know of a node.
#pragma once

#include "kernels/node_access.hpp"

namespace highfill {

/// An aggregate of nodes moves as a + B x: by four functions of position, in each direction.
constexpr int kCoarseFunctions = 4;

/// A leaf is an aggregate of the lowest level. It has so many numbers in a list of forces or motions.
constexpr int kDofsPerLeaf = kCoarseFunctions * kDofsPerNode;

struct alignas(32) CoarseNode {
  float functions[kCoarseFunctions] = {};  // 1, x, y and z; zeros if it takes no part in coarse motions
  float compliance[kDofsPerNode] = {};     // one over the diagonal of the stiffness; zero where that is unknown
};

}  // namespace highfill

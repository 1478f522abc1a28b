// The lists that the GPU's kernels work from, made on the device with Thrust whenever elements come or go.
#pragma once

#include <vector>

#include "kernels/device_array.hpp"
#include "kernels/element_block.hpp"

namespace highfill {

/// The corners that meet at each node of the active elements, in a fixed order.
struct Adjacency {
  DeviceArray<Dof> nodes;         // their first DOFs, ascending
  DeviceArray<unsigned> first;    // of each node's corners, and one past the last
  DeviceArray<unsigned> corners;  // indices into the blocks' one array of DOFs
  std::size_t unshared = 0;       // how many of the nodes no other rank holds
};

struct ActiveMesh {
  DeviceArray<Run> packs;               // the border's and then the interior's, each kind by kind
  std::vector<std::size_t> first_pack;  // of each kind in each of the two, and one past the last
  Adjacency adjacency;
};

/// With every block present.
struct WholeMesh {
  DeviceArray<ElementBlock> blocks;
  Dof const* dofs = nullptr;  // the start of the blocks' one array
  DeviceArray<Run> packs;
  std::size_t border_packs = 0;  // which come first
  Dof first_shared = 0;
};

/// kind_of_block is negative for a block that is absent.
ActiveMesh compact_mesh(WholeMesh const& whole, std::vector<int> const& kind_of_block, int kinds);

}  // namespace highfill

// The lists that the GPU's kernels work from, made on the device with Thrust whenever elements come or go.
#pragma once

#include <vector>

#include "kernels/device_array.hpp"
#include "kernels/element_block.hpp"

namespace highfill {

/// The corners that meet at each node of the active elements, in a fixed order.
struct Adjacency {
  DeviceArray<Slot> nodes;        // their first slots, ascending
  DeviceArray<unsigned> first;    // of each node's corners, and one past the last
  DeviceArray<unsigned> corners;  // indices into the blocks' one array of slots
};

struct ActiveMesh {
  DeviceArray<Run> packs;               // kind by kind
  std::vector<std::size_t> first_pack;  // of each kind, and one past the last
  Adjacency adjacency;
};

/// kind_of_block is negative for a block that is absent. `slots` is the start of the blocks' one array.
ActiveMesh compact_mesh(DeviceArray<ElementBlock> const& blocks, Slot const* slots, DeviceArray<Run> const& all_packs,
                        std::vector<int> const& kind_of_block, int kinds);

}  // namespace highfill

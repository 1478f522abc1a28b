// Orders a mesh for a sweep that is fast and gives the same bits on any number of threads.
//
// Elements are cut into compact tiles that fit in cache. Tiles of one colour share no node, so they can run at once
// and add to nodes without atomics. Colours run in order, so the last tile to touch a node is known: it owns the node,
// and can move it while it is still in cache. Nothing here depends on the thread count.
#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace highfill {

struct Tiling {
  std::vector<int> elements;       // tile by tile; within a tile by group, and neighbours together
  std::vector<int> first_element;  // of each tile, and one past the last
  std::vector<int> nodes;          // tile by tile, those it owns; shared nodes and those of no element are left out
  std::vector<int> first_node;     // of each tile, and one past the last
  std::vector<int> first_tile;     // of each colour, and one past the last
  int border_tiles = 0;            // which come first, in colours of their own

  int tile_count() const { return static_cast<int>(first_element.size()) - 1; }
};

constexpr int kLargestTile = 4096;

/// Small enough to give every thread work, and large enough that most nodes lie inside one tile.
int tile_size_for(int element_count);

/// Elements of one group stay together in a tile, and the nodes of lower groups come first, in an order that higher
/// groups do not change. A tile that touches a shared node is on the border; `shared` may be empty.
Tiling tile_mesh(Mesh const& mesh, std::vector<int> const& group_of_element, int tile_size,
                 std::vector<bool> const& shared = {});

/// For each element, which of so many compact and equal clusters it lies in.
std::vector<int> cluster_elements(Mesh const& mesh, int clusters);

}  // namespace highfill

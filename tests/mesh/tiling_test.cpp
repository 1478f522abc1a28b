#include "mesh/tiling.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <utility>

namespace highfill::tiling_test {
namespace {

/// Connectivity with no order at all, which needs many colours.
Mesh random_mesh(std::mt19937& random) {
  Mesh mesh;
  unsigned const nodes = 8 + random() % 2000, elements = 1 + random() % 3000;
  auto const coordinate = [&random] { return static_cast<double>(random() % 50); };
  for (unsigned i = 0; i < nodes; ++i) mesh.add_node(1, {coordinate(), coordinate(), coordinate()});
  for (unsigned i = 0; i < elements; ++i) {
    int corners[8];
    for (int& corner : corners) corner = static_cast<int>(random() % nodes);
    mesh.add_element(1, random() % 2 == 0 ? ElementType::kC3D8R : ElementType::kC3D6, corners);
  }
  return mesh;
}

TEST(TilingProperty, TilesOfAColourShareNoNodeAndTheLastToTouchANodeOwnsIt) {
  std::mt19937 random(5);
  for (int round = 0; round < 40; ++round) {
    Mesh const mesh = random_mesh(random);
    std::vector<int> groups(mesh.element_count());
    for (int& group : groups) group = static_cast<int>(random() % 3);
    Tiling const tiling = tile_mesh(mesh, groups, static_cast<int>(1 + random() % 100));

    std::vector<int> sorted = tiling.elements, all(mesh.element_count());
    std::sort(sorted.begin(), sorted.end());
    std::iota(all.begin(), all.end(), 0);
    ASSERT_EQ(sorted, all);

    std::vector<int> last_tile(mesh.node_count(), -1), owner = last_tile;
    for (int tile = 0; tile < tiling.tile_count(); ++tile) {
      int const first_of_colour = *(std::upper_bound(tiling.first_tile.begin(), tiling.first_tile.end(), tile) - 1);
      for (int i = tiling.first_element[tile]; i < tiling.first_element[tile + 1]; ++i) {
        for (int const node : mesh.nodes_of_element(tiling.elements[i])) {
          ASSERT_TRUE(last_tile[node] == tile || last_tile[node] < first_of_colour);
          last_tile[node] = tile;
        }
      }
      for (int i = tiling.first_node[tile]; i < tiling.first_node[tile + 1]; ++i)
        ASSERT_EQ(std::exchange(owner[tiling.nodes[i]], tile), -1);
    }
    ASSERT_EQ(owner, last_tile);
  }
}

}  // namespace
}  // namespace highfill::tiling_test

#include "host/embankment/earthworks/valley.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "mesh/geometry.hpp"

namespace highfill::valley_test {
namespace {

TEST(ValleyProperty, TheMeshConformsHasLevelLiftsAndHoldsTheRightVolume) {
  std::mt19937 random(3);
  auto const between = [&random](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
  for (int round = 0; round < 12; ++round) {
    double const depth = between(20, 100), floor = round % 3 == 0 ? 0 : between(10, 100), width = between(50, 150);
    Valley const valley{depth,
                        floor,
                        between(1, 3),
                        between(10, 50),
                        {between(2, 10), between(5, 20)},
                        width,
                        between(1.5, 3),
                        round % 4 == 0 ? width : 45,
                        3 + round,
                        depth / between(6, 14)};
    ValleyMesh const made = mesh_valley(valley);
    Mesh const& mesh = made.mesh;
    ASSERT_LE(mesh.element_count(), valley_element_count(valley));

    double fill = 0;
    for (int lift = 0; lift < valley.lifts; ++lift) {
      for (int const label : made.lifts[lift]) {
        ElementVolume const volume = element_volume(mesh, label - 1);
        ASSERT_GT(volume.least_jacobian, 0.1);
        ASSERT_LE(element_box(mesh, label - 1).high[2], depth * (lift + 1) / valley.lifts + 1e-9);
        fill += volume.total;
      }
    }
    // The integral over z of (floor + 2 s z)(width + 2 m (depth - z)).
    double const s = valley.side_slope, m = valley.fill_slope;
    double const exact = depth * (floor * width + (floor * m + width * s) * depth + 2.0 / 3 * s * m * depth * depth);
    EXPECT_NEAR(fill, exact, 0.01 * exact);

    // In a conforming mesh, only two faces of each column that are not vertical are free: its base and its top.
    std::vector<int> all(mesh.element_count());
    std::iota(all.begin(), all.end(), 0);
    std::vector<Face> const faces = free_faces(mesh, all);
    Box const box = bounding_box(mesh);
    double plan_area = 0;
    for (Face const& face : faces) {
      Box own;
      for (int const node : mesh.nodes_of_face(face)) own.include(mesh.coordinates[node]);
      plan_area += (own.high[0] - own.low[0]) * (own.high[1] - own.low[1]);
      bool const outside = own.low[0] == box.high[0] || own.high[0] == box.low[0] || own.low[1] == box.high[1] ||
                           own.high[1] == box.low[1];
      ASSERT_TRUE(face.side < 2 || outside);
    }
    EXPECT_NEAR(plan_area, 2 * (box.high[0] - box.low[0]) * (box.high[1] - box.low[1]), 1e-9 * plan_area);
  }
}

}  // namespace
}  // namespace highfill::valley_test

#include "kernels/cpu/pack_access.hpp"

#include <gtest/gtest.h>

#include <array>
#include <numeric>
#include <random>

namespace highfill::node_access_test {
namespace {

TEST(NodeAccessProperty, APackGathersAndAddsAsItsLanesWouldOneByOne) {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    alignas(64) std::array<double, std::size_t{6} * kDofsPerNode> source{}, by_pack{}, by_lane{};
    std::iota(source.begin(), source.end(), 1.0);
    Dof nodes[kLanes];
    for (Dof& node : nodes) node = random() % 6 * kDofsPerNode;  // so few that lanes often share one

    Vector<Pack> const gathered = NodeAccess<Pack>::gather(source.data(), nodes);
    NodeAccess<Pack>::add(by_pack.data(), nodes, gathered);
    for (int i = 0; i < kLanes; ++i) {
      ASSERT_EQ(gathered.x[i], source[nodes[i]]);
      ASSERT_EQ(gathered.y[i], source[nodes[i] + 1]);
      ASSERT_EQ(gathered.z[i], source[nodes[i] + 2]);
      NodeAccess<double>::add(by_lane.data(), &nodes[i], NodeAccess<double>::gather(source.data(), &nodes[i]));
    }
    ASSERT_EQ(by_pack, by_lane);
  }
}

}  // namespace
}  // namespace highfill::node_access_test

// How a model is divided among ranks.
#include <gtest/gtest.h>

#include <numeric>
#include <random>

#include "host/deck/read_deck.hpp"
#include "host/embankment/site.hpp"
#include "host/parallel/division.hpp"
#include "host/parallel/serialization.hpp"
#include "host/parallel/workload.hpp"
#include "host/solver/state/active_set.hpp"
#include "tests/support/program.hpp"

namespace highfill::test::division_test {
namespace {

Model valley(double element_size) {
  Workspace const folder;
  read_site(source_path("cases/valley/site.toml"), element_size)
      .write({folder.path(kSiteDeck), folder.path(kSiteMesh)});
  return read_deck(folder.path(kSiteDeck));
}

TEST(PartitionProperty, EveryLiftOfTheEmbankmentIsBalancedAndFewNodesAreShared) {
  Model const model = valley(3);
  Workload const work = workload_of(model);
  for (int const ranks : {2, 3, 8, 16}) {
    std::vector<int> const rank_of = partition_mesh(model.mesh, work, ranks);
    ActiveSet active_set(model);
    for (int step = 0; step < static_cast<int>(model.steps.size()); ++step) {
      active_set.pass(step, step + 1);
      std::vector<double> costs(ranks);
      for (int element = 0; element < model.mesh.element_count(); ++element)
        costs[rank_of[element]] += active_set.element(element) ? work.cost[element] : 0;
      double const mean = std::accumulate(costs.begin(), costs.end(), 0.0) / ranks;
      EXPECT_LT(*std::max_element(costs.begin(), costs.end()), 1.05 * mean) << ranks << " ranks, step " << step;
    }
    // No more copies of nodes than cubes of n elements have on their faces, 6 n^(2/3).
    Division const division(model, rank_of);
    double held = 0;
    for (int rank = 0; rank < ranks; ++rank) held += static_cast<double>(division.part(rank).nodes.size());
    EXPECT_LT(held - model.mesh.node_count(), ranks * 6 * std::pow(1.0 * model.mesh.element_count() / ranks, 2.0 / 3))
        << ranks;
  }
}

TEST(PartitionProperty, PartsOfAnyDivisionCoverTheModelAndAgreeOnWhatTheyShare) {
  Model model = valley(20);
  std::mt19937 random(4);
  auto const any_node = [&] { return static_cast<int>(random() % model.mesh.node_count()); };
  for (int i = 0; i < 20; ++i) model.equations.push_back({{any_node(), 0, 1}, {any_node(), 0, -1}});
  for (int ranks = 2; ranks < 7; ++ranks) {
    std::vector<int> rank_of(model.mesh.element_count());
    for (std::size_t i = 0; i < rank_of.size(); ++i)
      rank_of[i] = i % 40 == 0 ? static_cast<int>(random() % ranks) : rank_of[i - 1];
    Division const division(model, rank_of);
    std::map<int, std::set<int>> holders;
    std::vector<Part> parts;
    int elements = 0;
    for (int rank = 0; rank < ranks; ++rank) {
      Part const& part = parts.emplace_back(deserialize_part(serialize_part(division.part(rank))));
      for (int const node : part.nodes) holders[node].insert(rank);
      for (int element = 0; element < part.model.mesh.element_count(); ++element, ++elements) {
        ASSERT_EQ(rank_of[part.elements[element]], rank);
        Indices const corners = part.model.mesh.nodes_of_element(element);
        for (int a = 0; a < corners.count; ++a)
          ASSERT_EQ(part.nodes[corners[a]], model.mesh.nodes_of_element(part.elements[element])[a]);
      }
    }
    ASSERT_EQ(elements, model.mesh.element_count());
    for (Equation const& equation : model.equations) ASSERT_EQ(holders[equation[0].node], holders[equation[1].node]);
    for (int rank = 0; rank < ranks; ++rank) {
      std::map<int, std::set<int>> told;
      for (int const node : parts[rank].nodes) told[node] = {rank};
      for (Neighbour const& neighbour : parts[rank].neighbours) {
        for (int const node : neighbour.nodes) told[parts[rank].nodes[node]].insert(neighbour.rank);
      }
      for (auto const& [node, ranks_told] : told) {
        ASSERT_EQ(ranks_told, holders[node]);
        ASSERT_EQ(division.rank_of(Site::kNode, node), *ranks_told.begin());
      }
    }
  }
}

}  // namespace
}  // namespace highfill::test::division_test

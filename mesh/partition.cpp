#include "mesh/partition.hpp"

#include <stdexcept>

#if defined(HIGHFILL_METIS)

#include <metis.h>

#include <algorithm>
#include <cstdint>
#include <new>
#include <numeric>

#include "mesh/tiling.hpp"

namespace highfill {
namespace {

/// METIS divides clusters of elements, which keeps its time and memory small: this many in all, or this many to a part.
constexpr std::int64_t kClusters = 60000, kClustersPerPart = 3000;

/// METIS cannot work with fewer vertices than this to a part.
constexpr int kFewestPerPart = 4;

struct Graph {
  std::vector<idx_t> first{0}, neighbours, shared_nodes;
};

/// A vertex is the elements of one phase in one cluster. Returns each element's, numbered in the order of the clusters.
std::vector<int> make_vertices(Mesh const& mesh, Workload const& work, int phases, int parts) {
  auto const clusters =
      static_cast<int>(std::min<std::int64_t>(mesh.element_count(), std::max(kClusters, kClustersPerPart * parts)));
  std::vector<int> vertices = cluster_elements(mesh, clusters), numbers(std::size_t{1} * clusters * phases + 1);
  auto const key = [&](int element) { return std::size_t{1} * vertices[element] * phases + work.phase[element]; };
  for (int element = 0; element < mesh.element_count(); ++element) numbers[key(element) + 1] = 1;
  std::partial_sum(numbers.begin(), numbers.end(), numbers.begin());
  for (int element = 0; element < mesh.element_count(); ++element) vertices[element] = numbers[key(element)];
  return vertices;
}

Graph make_graph(Mesh const& mesh, std::vector<int> const& vertex_of_element, int vertices) {
  std::vector<std::int64_t> first(mesh.node_count() + 1);
  for (int const node : mesh.corners) ++first[node + 1];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<int> meeting(mesh.corners.size()), counts(mesh.node_count());  // the vertices at each node
  for (int element = 0; element < mesh.element_count(); ++element) {
    for (int const node : mesh.nodes_of_element(element)) {
      int* const begin = &meeting[first[node]];
      if (std::count(begin, begin + counts[node], vertex_of_element[element]) == 0)
        begin[counts[node]++] = vertex_of_element[element];
    }
  }
  std::vector<std::vector<std::pair<int, int>>> edges(vertices);
  for (int node = 0; node < mesh.node_count(); ++node) {
    Indices const here{meeting.data() + first[node], counts[node]};
    for (int const from : here) {
      for (int const to : here) {
        if (to == from) continue;
        auto edge = std::find_if(edges[from].begin(), edges[from].end(), [to](auto const& e) { return e.first == to; });
        if (edge == edges[from].end()) edge = edges[from].emplace(edge, to, 0);
        ++edge->second;
      }
    }
  }
  Graph graph;
  for (auto const& own : edges) {
    for (auto const& [to, nodes] : own) {
      graph.neighbours.push_back(to);
      graph.shared_nodes.push_back(nodes);
    }
    graph.first.push_back(static_cast<idx_t>(graph.neighbours.size()));
  }
  return graph;
}

/// A row for each vertex and a column for each phase, scaled so that their sum fits METIS's integers.
std::vector<idx_t> make_weights(Workload const& work, std::vector<int> const& vertex_of_element, int vertices,
                                int phases) {
  std::vector<double> costs(std::size_t{1} * vertices * phases);
  for (std::size_t element = 0; element < work.cost.size(); ++element)
    costs[std::size_t{1} * vertex_of_element[element] * phases + work.phase[element]] += work.cost[element];
  double const scale = std::min(1.0, 5e8 / std::accumulate(costs.begin(), costs.end(), 0.0));
  std::vector<idx_t> weights(costs.size());
  std::transform(costs.begin(), costs.end(), weights.begin(),
                 [scale](double cost) { return static_cast<idx_t>(cost > 0 ? std::max(1.0, scale * cost) : 0); });
  return weights;
}

}  // namespace

std::vector<int> partition_mesh(Mesh const& mesh, Workload const& work, int parts) {
  if (parts == 1 || mesh.element_count() < kFewestPerPart * parts)
    return cluster_elements(mesh, std::min(parts, mesh.element_count()));

  idx_t phases = 1 + *std::max_element(work.phase.begin(), work.phase.end());
  std::vector<int> of_element = make_vertices(mesh, work, phases, parts);
  idx_t vertices = 1 + *std::max_element(of_element.begin(), of_element.end()), part_count = parts, cut = 0;
  Graph graph = make_graph(mesh, of_element, vertices);
  std::vector<idx_t> weights = make_weights(work, of_element, vertices, phases), part_of_vertex(vertices);
  std::vector<real_t> imbalance(phases, 1.005F);
  idx_t options[METIS_NOPTIONS];
  METIS_SetDefaultOptions(options);
  options[METIS_OPTION_SEED] = 1;
  options[METIS_OPTION_NCUTS] = 4;  // tries; with many phases a single one can cut twice as many nodes
  int const status = METIS_PartGraphRecursive(&vertices, &phases, graph.first.data(), graph.neighbours.data(),
                                              weights.data(), nullptr, graph.shared_nodes.data(), &part_count, nullptr,
                                              imbalance.data(), options, &cut, part_of_vertex.data());
  if (status == METIS_ERROR_MEMORY) throw std::bad_alloc();
  if (status != METIS_OK) throw std::runtime_error("METIS could not divide the mesh among the ranks");
  for (int& vertex : of_element) vertex = static_cast<int>(part_of_vertex[vertex]);
  return of_element;
}

}  // namespace highfill

#else

std::vector<int> highfill::partition_mesh(Mesh const& /*mesh*/, Workload const& /*work*/, int /*parts*/) {
  throw std::runtime_error("this build has no METIS");
}

#endif

#include "host/solver/statics/thin_mechanism.hpp"

#include <algorithm>
#include <cmath>

#include "host/parallel/ranks.hpp"
#include "host/solver/state/norms.hpp"

namespace highfill {
namespace {

/// A node belongs to the mechanism if it has this share of the largest motion.
constexpr double kMoving = 0.1;

constexpr int kThinLayers = 2;

/// Where this share of the nodes move, the model is a sample or a single block, and fails as a whole.
constexpr double kMostOfModel = 1.0 / 3;

double count_moving(Body const& body, std::vector<bool> const& still) {
  double count = 0;
  for (int node = 0; node < body.model.mesh.node_count(); ++node)
    count += body.node_active(node) && body.subdomain.owns(node) && !still[node] ? 1 : 0;
  return ranks::sum(count);
}

/// Takes one layer of elements off the mechanism, from the side of the ground that stands.
void erode(Body const& body, std::vector<bool>& still) {
  Mesh const& mesh = body.model.mesh;
  std::vector<bool> const before = still;
  for (int element = 0; element < mesh.element_count(); ++element) {
    Indices const nodes = mesh.nodes_of_element(element);
    if (!body.element_active(element) || std::none_of(nodes.begin(), nodes.end(), [&](int n) { return before[n]; }))
      continue;
    for (int const node : nodes) still[node] = true;
  }
  body.exchange.join(still);
}

}  // namespace

bool is_thin_mechanism(Body const& body, Field const& motion) {
  double const least = kMoving * largest_motion(body, motion).size;
  auto const moved = on_host(motion);
  std::vector<bool> still(body.model.mesh.node_count());
  double const all = count_moving(body, still);
  for (int node = 0; node < body.model.mesh.node_count(); ++node) {
    Dof const dof = body.layout.dof_of(node);
    still[node] = std::hypot(moved(dof), moved(dof + 1), moved(dof + 2)) < least;
  }
  if (count_moving(body, still) >= kMostOfModel * all) return false;
  for (int layer = 0; layer < kThinLayers; ++layer) erode(body, still);
  return count_moving(body, still) == 0;
}

}  // namespace highfill

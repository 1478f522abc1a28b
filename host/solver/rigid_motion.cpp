#include "host/solver/rigid_motion.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "mesh/disjoint_sets.hpp"

namespace highfill {
namespace {

using Motions = std::array<double, 6>;  // three translations and three rotations

struct Part {
  Box box;
  std::array<Motions, 6> held{};  // the Gram matrix of the rigid motions over the supported slots
  Motions resultant{};
  double all_loads = 0;
};

/// For each node, the lowest node of the connected part that it lies in.
std::vector<int> connected_parts(Body const& body) {
  Mesh const& mesh = body.model.mesh;
  DisjointSets parts(mesh.node_count());
  for (int element = 0; element < mesh.element_count(); ++element) {
    if (!body.element_active(element)) continue;
    for (int const node : mesh.nodes_of_element(element)) parts.join(mesh.nodes_of_element(element)[0], node);
  }
  for (TiedNode const& tie : body.model.ties) {
    if (body.weights_in_force(tie) != nullptr) parts.join(tie.node, tie.at_point.begin()->first);
  }
  std::vector<int> roots(mesh.node_count());
  for (int node = 0; node < mesh.node_count(); ++node) roots[node] = parts.root(node);
  return roots;
}

/// Eliminates the motions that the supports stop. Returns one that is left with a resultant on it, or -1.
int loaded_free_motion(Part part) {
  constexpr double kUnbalanced = 1e-5;
  double const scale = part.held[0][0] + part.held[1][1] + part.held[2][2];
  for (int k = 0; k < 6; ++k) {
    if (part.held[k][k] <= 1e-12 * scale) {
      if (std::abs(part.resultant[k]) > kUnbalanced * part.all_loads) return k;
      continue;
    }
    for (int i = k + 1; i < 6; ++i) {
      double const share = part.held[i][k] / part.held[k][k];
      for (int j = k; j < 6; ++j) part.held[i][j] -= share * part.held[k][j];
      part.resultant[i] -= share * part.resultant[k];
    }
  }
  return -1;
}

}  // namespace

void expect_held(StepContext const& context, DeviceArray<Freedom> const& freedom) {
  Body const& body = context.body;
  std::vector<int> const roots = connected_parts(body);
  std::vector<Point> const geometry = body.geometry();
  auto const loads = on_host(body.external);
  auto const supports = on_host(freedom);
  std::map<int, Part> parts;
  for (std::size_t node = 0; node < roots.size(); ++node) {
    if (body.node_active(static_cast<int>(node))) parts[roots[node]].box.include(geometry[node]);
  }
  for (int node = 0; node < static_cast<int>(roots.size()); ++node) {
    if (!body.node_active(node)) continue;
    Part& part = parts[roots[node]];
    Point arm = part.box.centre();
    double const size = part.box.diagonal();
    for (int i = 0; i < 3; ++i) arm[i] = (geometry[node][i] - arm[i]) / size;
    for (int i = 0; i < 3; ++i) {
      Motions motion{};
      motion[i] = 1;
      motion[3 + (i + 1) % 3] = arm[(i + 2) % 3];
      motion[3 + (i + 2) % 3] = -arm[(i + 1) % 3];
      Slot const slot = body.layout.slot_of(node) + i;
      part.all_loads += std::abs(loads(slot));
      for (int k = 0; k < 6; ++k) {
        part.resultant[k] += loads(slot) * motion[k];
        for (int j = 0; j < 6 && supports(slot) != kFree; ++j) part.held[k][j] += motion[k] * motion[j];
      }
    }
  }
  // An equation can hold a part in ways that this does not see, so relaxation has to judge it.
  for (Equation const& equation : body.model.equations) {
    for (Term const& term : equation) parts.erase(roots[term.node]);
  }
  for (auto const& [root, part] : parts) {
    int const motion = loaded_free_motion(part);
    // In finite strain a part may swing round until the load's moment is gone.
    if (motion < 0 || (motion >= 3 && body.finite_strain)) continue;
    throw AnalysisFailure(
        context.at(0, fmt::format("no equilibrium: nothing holds the part with {} against the load, which {} {}; add a "
                                  "*BOUNDARY or join the part to the rest",
                                  context.describe_node(root), motion < 3 ? "pushes it along" : "turns it about",
                                  "xyz"[motion % 3])));
  }
}

}  // namespace highfill

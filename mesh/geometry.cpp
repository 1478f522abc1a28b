#include "mesh/geometry.hpp"

#include <algorithm>
#include <cmath>

namespace highfill {
namespace {

double distance(Point const& a, Point const& b) { return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]); }

/// With the node count known, the loops unroll and the tangents stay in registers.
template <int Nodes>
ElementVolume integrate(Quadrature const& rule, std::vector<Point> const& coordinates, Indices const& nodes) {
  using Triple = double __attribute__((vector_size(32)));
  Triple x[Nodes];  // from the first node, since survey coordinates run to millions
  Point const& origin = coordinates[nodes[0]];
  for (int a = 0; a < Nodes; ++a) {
    Point const& own = coordinates[nodes[a]];
    x[a] = Triple{own[0] - origin[0], own[1] - origin[1], own[2] - origin[2], 0};
  }
  ElementVolume volume;
  double least = 1e300, all_weights = 0, of_node[Nodes] = {};
  for (std::size_t point = 0; point < rule.weights.size(); ++point) {
    double const* const gradient = &rule.gradients[point * Nodes * 3];
    Triple u{}, v{}, w{};
    for (std::size_t a = 1; a < Nodes; ++a) {
      u += gradient[3 * a] * x[a];
      v += gradient[3 * a + 1] * x[a];
      w += gradient[3 * a + 2] * x[a];
    }
    double const jacobian =
        u[0] * (v[1] * w[2] - v[2] * w[1]) + u[1] * (v[2] * w[0] - v[0] * w[2]) + u[2] * (v[0] * w[1] - v[1] * w[0]);
    double const share = rule.weights[point] * jacobian;
    least = std::min(least, jacobian);
    all_weights += rule.weights[point];
    volume.of_point[point] = share;
    volume.total += share;
    for (int a = 0; a < Nodes; ++a) of_node[a] += share * rule.values[point * Nodes + a];
  }
  std::copy_n(of_node, Nodes, volume.of_node.begin());
  volume.least_jacobian = volume.total > 0 ? least * all_weights / volume.total : -1;
  return volume;
}

}  // namespace

ElementVolume element_volume(Mesh const& mesh, std::vector<Point> const& coordinates, int element) {
  Indices const nodes = mesh.nodes_of_element(element);
  return (nodes.count == 8 ? integrate<8> : integrate<6>)(mesh.shape_of(element).quadrature, coordinates, nodes);
}

Point integration_point(Mesh const& mesh, int element, int point) {
  Indices const nodes = mesh.nodes_of_element(element);
  std::array<double, kMostElementNodes> weights{};
  if (kind_of(mesh.types[element]).one_point) {
    ElementVolume const volume = element_volume(mesh, element);
    for (int a = 0; a < nodes.count; ++a) weights[a] = volume.of_node[a] / volume.total;
  } else {
    std::copy_n(&mesh.shape_of(element).quadrature.values[std::size_t{1} * point * nodes.count], nodes.count,
                weights.begin());
  }
  Point const& origin = mesh.coordinates[nodes[0]];
  Point position = origin;
  for (int a = 1; a < nodes.count; ++a) {
    for (int i = 0; i < 3; ++i) position[i] += weights[a] * (mesh.coordinates[nodes[a]][i] - origin[i]);
  }
  return position;
}

double aspect_ratio(Mesh const& mesh, int element) {
  double shortest = 1e300, longest = 0;
  Indices const nodes = mesh.nodes_of_element(element);
  for (FaceNodes const& face : mesh.shape_of(element).faces) {
    for (int i = 0; i < 4; ++i) {
      int const from = nodes[face[i]], to = nodes[face[(i + 1) % 4]];
      if (from >= to) continue;  // the neighbouring face runs along it the other way
      double const length = distance(mesh.coordinates[from], mesh.coordinates[to]);
      if (length > 0) shortest = std::min(shortest, length);
      longest = std::max(longest, length);
    }
  }
  return longest / shortest;
}

void Box::include(Point const& point) {
  for (int i = 0; i < 3; ++i) {
    low[i] = std::min(low[i], point[i]);
    high[i] = std::max(high[i], point[i]);
  }
}

Point Box::centre() const { return {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2}; }

double Box::diagonal() const { return distance(low, high); }

Box element_box(Mesh const& mesh, int element) {
  Box box;
  for (int const node : mesh.nodes_of_element(element)) box.include(mesh.coordinates[node]);
  return box;
}

Box bounding_box(Mesh const& mesh) {
  Box box;
  for (int const node : mesh.corners) box.include(mesh.coordinates[node]);
  return box;
}

}  // namespace highfill

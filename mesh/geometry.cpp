#include "mesh/geometry.hpp"

#include <algorithm>
#include <cmath>

namespace highfill {
namespace {

double distance(Point const& a, Point const& b) { return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]); }

}  // namespace

ElementVolume element_volume(Mesh const& mesh, std::vector<Point> const& coordinates, int element) {
  Quadrature const& rule = mesh.shape_of(element).quadrature;
  Indices const nodes = mesh.nodes_of_element(element);
  double x[kMostElementNodes][4] = {};  // from the first node, since survey coordinates run to millions
  for (int a = 0; a < nodes.count; ++a) {
    for (int i = 0; i < 3; ++i) x[a][i] = coordinates[nodes[a]][i] - coordinates[nodes[0]][i];
  }
  ElementVolume volume;
  double least = 1e300, all_weights = 0;
  double const* gradient = rule.gradients.data();
  double const* value = rule.values.data();
  for (std::size_t point = 0; point < rule.weights.size(); ++point) {
    double const weight = rule.weights[point];
    double j[3][4] = {};
    for (int a = 0; a < nodes.count; ++a, gradient += 3) {
      for (int k = 0; k < 3; ++k) {
        for (int i = 0; i < 4; ++i) j[k][i] += gradient[k] * x[a][i];
      }
    }
    double const jacobian = j[0][0] * (j[1][1] * j[2][2] - j[1][2] * j[2][1]) +
                            j[0][1] * (j[1][2] * j[2][0] - j[1][0] * j[2][2]) +
                            j[0][2] * (j[1][0] * j[2][1] - j[1][1] * j[2][0]);
    least = std::min(least, jacobian);
    all_weights += weight;
    volume.of_point[point] = weight * jacobian;
    volume.total += weight * jacobian;
    for (int a = 0; a < nodes.count; ++a) volume.of_node[a] += weight * jacobian * *value++;
  }
  volume.least_jacobian = volume.total > 0 ? least * all_weights / volume.total : -1;
  return volume;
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

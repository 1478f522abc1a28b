#include "mesh/geometry.hpp"

#include <algorithm>
#include <cmath>

namespace highfill {
namespace {

/// Most elements are linear bricks, whose eight points are taken at once.
ElementVolume integrate_brick(std::vector<Point> const& coordinates, Indices const& nodes) {
  using Eight = double __attribute__((vector_size(64)));
  struct Tables {
    Eight values[8], gradients[8][3];
  };
  static Tables const tables = [] {
    Quadrature const& rule = shape_of(Outline::kBrick, false).quadrature;
    Tables own{};
    for (int i = 0; i < 64; ++i) {
      own.values[i / 8][i % 8] = rule.values[i];
      for (int k = 0; k < 3; ++k) own.gradients[i % 8][k][i / 8] = rule.gradients[3 * i + k];
    }
    return own;
  }();
  Eight t[3][3] = {};
  for (int a = 1; a < 8; ++a) {
    for (int i = 0; i < 9; ++i)
      t[i / 3][i % 3] += tables.gradients[a][i / 3] * (coordinates[nodes[a]][i % 3] - coordinates[nodes[0]][i % 3]);
  }
  Eight const jacobian = t[0][0] * (t[1][1] * t[2][2] - t[1][2] * t[2][1]) +
                         t[0][1] * (t[1][2] * t[2][0] - t[1][0] * t[2][2]) +
                         t[0][2] * (t[1][0] * t[2][1] - t[1][1] * t[2][0]);
  ElementVolume volume;
  Eight of_node{};
  double least = jacobian[0];
  for (int point = 0; point < 8; ++point) {
    least = std::min(least, jacobian[point]);
    volume.total += jacobian[point];
    of_node += jacobian[point] * tables.values[point];
  }
  for (int a = 0; a < 8; ++a) volume.of_node[a] = of_node[a];
  volume.least_jacobian = volume.total > 0 ? 8 * least / volume.total : -1;
  return volume;
}

ElementVolume integrate(Mesh const& mesh, std::vector<Point> const& coordinates, int element, Quadrature const& rule,
                        std::size_t first, std::size_t end) {
  using Triple = double __attribute__((vector_size(32)));
  Indices const nodes = mesh.nodes_of_element(element);
  std::size_t const count = nodes.count;
  Triple x[kMostElementNodes];  // from the first node, since survey coordinates run to millions
  Point const& origin = coordinates[nodes[0]];
  for (std::size_t a = 0; a < count; ++a) {
    Point const& own = coordinates[nodes.first[a]];
    x[a] = Triple{own[0] - origin[0], own[1] - origin[1], own[2] - origin[2], 0};
  }
  ElementVolume volume;
  double least = 1e300, all_weights = 0, natural = 0, of_node[kMostElementNodes] = {};
  for (std::size_t point = first; point < end; ++point) {
    double const *const gradient = &rule.gradients[point * count * 3], *const value = &rule.values[point * count];
    Triple u{}, v{}, w{0, 0, mesh.space == Space::kSolid ? 0.0 : 1.0, 0};
    for (std::size_t a = 1; a < count; ++a) {
      u += gradient[3 * a] * x[a];
      v += gradient[3 * a + 1] * x[a];
      w += gradient[3 * a + 2] * x[a];
    }
    double const jacobian =
        u[0] * (v[1] * w[2] - v[2] * w[1]) + u[1] * (v[2] * w[0] - v[0] * w[2]) + u[2] * (v[0] * w[1] - v[1] * w[0]);
    double breadth = mesh.thickness(element);
    if (mesh.space == Space::kAxisymmetric) {
      breadth = 2 * M_PI * origin[0];
      for (std::size_t a = 1; a < count; ++a) breadth += 2 * M_PI * value[a] * x[a][0];
    }
    double const share = rule.weights[point] * jacobian * breadth;
    least = std::min(least, jacobian);
    all_weights += rule.weights[point];
    natural += rule.weights[point] * jacobian;
    volume.total += share;
    for (std::size_t a = 0; a < count; ++a) of_node[a] += share * value[a];
  }
  std::copy_n(of_node, count, volume.of_node.begin());
  volume.least_jacobian = volume.total > 0 && natural > 0 ? least * all_weights / natural : -1;
  return volume;
}

}  // namespace

ElementVolume element_volume(Mesh const& mesh, std::vector<Point> const& coordinates, int element) {
  Shape const& shape = mesh.shape_of(element);
  if (shape.nodes == 8 && shape.dimension == 3) return integrate_brick(coordinates, mesh.nodes_of_element(element));
  return integrate(mesh, coordinates, element, shape.quadrature, 0, shape.quadrature.weights.size());
}

double point_volume(Mesh const& mesh, std::vector<Point> const& coordinates, int element, int point) {
  return integrate(mesh, coordinates, element, *mesh.kind_at(element).rule, point, point + 1).total;
}

Point integration_point(Mesh const& mesh, int element, int point) {
  Indices const nodes = mesh.nodes_of_element(element);
  std::array<double, kMostElementNodes> weights{};
  if (mesh.kind_at(element).one_point) {
    ElementVolume const volume = element_volume(mesh, element);
    for (int a = 0; a < nodes.count; ++a) weights[a] = volume.of_node[a] / volume.total;
  } else {
    std::copy_n(&mesh.kind_at(element).rule->values[std::size_t{1} * point * nodes.count], nodes.count,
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
  for_each_edge(mesh, element, [&](int /*from*/, int /*to*/, double length) {
    shortest = std::min(shortest, length);
    longest = std::max(longest, length);
  });
  return longest / shortest;
}

double sharpest_corner(Mesh const& mesh, int element) {
  Shape const& shape = mesh.shape_of(element);
  Indices const nodes = mesh.nodes_of_element(element);
  double cosine = 0;
  for (FaceNodes const& face :
       shape.dimension == 3 ? shape.faces : std::vector<FaceNodes>{{0, 1, 2, shape.corners - 1}}) {
    FaceNodes corners{nodes[face[0]], nodes[face[1]], nodes[face[2]], nodes[face[3]]};
    auto count = std::unique(corners.begin(), corners.end()) - corners.begin();
    if (corners[count - 1] == corners[0]) --count;
    bool const feathers = count == 3 && face[2] != face[3];
    for (int i = 0; i < count && count > 2; ++i) {
      auto const edge = [&](int from) {
        return distance(mesh.coordinates[corners[from % count]], mesh.coordinates[corners[(from + 1) % count]]);
      };
      double const a = edge(i), b = edge(i + 1),
                   c = distance(mesh.coordinates[corners[i]], mesh.coordinates[corners[(i + 2) % count]]);
      double const own = a * b > 0 ? (a * a + b * b - c * c) / (2 * a * b) : 0;
      cosine = std::max({cosine, -own, feathers ? 0 : own});
    }
  }
  return std::acos(std::min(cosine, 1.0)) * 180 / M_PI;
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

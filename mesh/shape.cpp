#include "mesh/shape.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace highfill {
namespace {

using Edge = std::array<int, 2>;
using Powers = Interpolation::Powers;

/// Simplices are regular, as the elements that they stand for should be, which keeps bounds on their stiffness tight.
struct Plan {
  int dimension;
  std::vector<Point> corners;
  std::vector<Edge> edges;  // in the order of their middle nodes
  std::vector<std::vector<int>> faces;
  std::uint8_t vtk_types[2];
};

Plan plan_of(Outline outline) {
  double const h = std::sqrt(3.0);
  switch (outline) {
    case Outline::kLine:
      return {1, {{-1, 0, 0}, {1, 0, 0}}, {{0, 1}}, {}, {3, 21}};
    case Outline::kTriangle:
      return {2, {{0, 0, 0}, {2, 0, 0}, {1, h, 0}}, {{0, 1}, {1, 2}, {2, 0}}, {{0, 1}, {1, 2}, {2, 0}}, {5, 22}};
    case Outline::kQuadrilateral:
      return {2,
              {{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}},
              {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
              {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
              {9, 23}};
    case Outline::kTetrahedron:
      return {3,
              {{0, 0, 0}, {2, 0, 0}, {1, h, 0}, {1, 1 / h, std::sqrt(8.0) / h}},
              {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
              {{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}},
              {10, 24}};
    case Outline::kWedge:
      return {3,
              {{0, 0, -1}, {2, 0, -1}, {1, h, -1}, {0, 0, 1}, {2, 0, 1}, {1, h, 1}},
              {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}},
              {{0, 1, 2}, {3, 5, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}},
              {13, 26}};
    default:
      return {3,
              {{-1, -1, -1}, {1, -1, -1}, {1, 1, -1}, {-1, 1, -1}, {-1, -1, 1}, {1, -1, 1}, {1, 1, 1}, {-1, 1, 1}},
              {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4}, {0, 4}, {1, 5}, {2, 6}, {3, 7}},
              {{0, 1, 2, 3}, {4, 7, 6, 5}, {0, 4, 5, 1}, {1, 5, 6, 2}, {2, 6, 7, 3}, {3, 7, 4, 0}},
              {12, 25}};
  }
}

/// How many of the directions lie within a simplex.
int simplex_dimension(Outline outline) {
  return outline == Outline::kTetrahedron ? 3 : outline == Outline::kTriangle || outline == Outline::kWedge ? 2 : 1;
}

/// The simplex counts as one direction. A quadratic shape is of second degree in at most one (serendipity).
Interpolation interpolation_of(Outline outline, Plan const& plan, bool quadratic) {
  std::vector<Point> nodes = plan.corners;
  for (std::size_t i = 0; i < plan.edges.size() && quadratic; ++i) {
    Point const &a = plan.corners[plan.edges[i][0]], &b = plan.corners[plan.edges[i][1]];
    nodes.push_back({(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2});
  }
  std::vector<Powers> terms;
  int const within = simplex_dimension(outline);
  for (int code = 0; code < (plan.dimension == 1 ? 3 : plan.dimension == 2 ? 9 : 27); ++code) {
    Powers const powers{code % 3, code / 3 % 3, code / 9};
    int degree = 0, squares = 0;  // within the simplex, and along the other directions
    for (int i = 0; i < 3; ++i) i < within ? degree += powers[i] : squares += powers[i] / 2;
    if (degree <= 2 && degree / 2 + squares <= (quadratic ? 1 : 0)) terms.push_back(powers);
  }
  return {nodes, terms};
}

/// By collapsing a square or a cube onto the simplex with corners at 0 and 1.
Rule collapsed_rule(int dimension) {
  Rule rule = gauss_rule(dimension, 3);
  for (RulePoint& point : rule) {
    double left = 1;
    for (int i = 0; i < dimension; ++i) {
      point.weight *= left / 2;
      left -= point.at[i] = left * (1 + point.at[i]) / 2;
    }
  }
  return rule;
}

/// A count of 1 is the centre, 2 has a point for each corner of a simplex, and 3 is finer still.
Rule rule_of(Outline outline, Plan const& plan, int count, int along_axis) {
  int const within = simplex_dimension(outline);
  if (within == 1) return gauss_rule(plan.dimension, count);
  double const far = within == 2 ? 1.0 / 6 : (5 - std::sqrt(5.0)) / 20, size = within == 2 ? 0.5 : 1.0 / 6;
  Rule rule = count == 3 ? collapsed_rule(within) : Rule(count == 1 ? 1 : within + 1);
  for (std::size_t i = 0; i < rule.size() && count < 3; ++i) {
    rule[i].weight = size / static_cast<double>(rule.size());
    for (int k = 0; k < within; ++k)
      rule[i].at[k] = count == 1 ? 1.0 / (within + 1) : k + 1 == static_cast<int>(i) ? 1 - within * far : far;
  }
  for (RulePoint& point : rule) {
    Point at{};
    for (int k = 0; k < within; ++k) {
      for (int i = 0; i < within; ++i) at[i] += point.at[k] * plan.corners[k + 1][i];
      point.weight *= plan.corners[k + 1][k];
    }
    point.at = at;
  }
  return outline == Outline::kWedge ? extruded(rule, 2, along_axis) : rule;
}

void add_faces(Shape& shape, Plan const& plan) {
  for (std::vector<int> const& corners : plan.faces) {
    auto const count = static_cast<int>(corners.size());
    shape.faces.push_back({corners[0], corners[1], corners[std::min(2, count - 1)], corners.back()});
    Side& side = shape.sides.emplace_back(Side{corners, 2 * (count - 2) + (shape.is_quadratic() ? 1 : 0)});
    for (int i = 0; i < (count == 2 ? 1 : count) && shape.is_quadratic(); ++i) {
      Edge const edge{corners[i], corners[(i + 1) % count]};
      auto const same = [&edge](Edge const& other) {
        return std::is_permutation(edge.begin(), edge.end(), other.begin());
      };
      side.nodes.push_back(shape.corners + static_cast<int>(std::find_if(plan.edges.begin(), plan.edges.end(), same) -
                                                            plan.edges.begin()));
    }
  }
}

// A linear wedge has six points: the two on its axis, which Abaqus/Standard uses, do not resist twisting.
Shape make_shape(Outline outline, bool quadratic) {
  Plan const plan = plan_of(outline);
  Interpolation const interpolation = interpolation_of(outline, plan, quadratic);
  Shape shape;
  shape.dimension = plan.dimension;
  shape.corners = static_cast<int>(plan.corners.size());
  shape.nodes = shape.corners + (quadratic ? static_cast<int>(plan.edges.size()) : 0);
  shape.vtk_type = plan.vtk_types[quadratic ? 1 : 0];
  add_faces(shape, plan);
  int const order = quadratic ? 3 : 2, count = simplex_dimension(outline) > 1 ? 2 : order;
  shape.quadrature = interpolation.at(rule_of(outline, plan, count, order));
  shape.reduced = interpolation.at(rule_of(outline, plan, count - 1, order - 1));
  if (!quadratic) return shape;
  Quadrature const fine = interpolation.at(rule_of(outline, plan, 3, 3));
  shape.mass_shares.resize(shape.nodes);
  for (std::size_t i = 0; i < fine.values.size(); ++i)
    shape.mass_shares[i % shape.nodes] += fine.weights[i / shape.nodes] * fine.values[i] * fine.values[i];
  // Like nodes get like shares, which the collapsed rule gives only nearly.
  for (auto const& [first, end] :
       {std::pair(0, shape.corners), {shape.corners, outline == Outline::kWedge ? 12 : shape.nodes}}) {
    auto const shares = shape.mass_shares.begin();
    std::fill(shares + first, shares + end, std::accumulate(shares + first, shares + end, 0.0) / (end - first));
  }
  double const total = std::accumulate(shape.mass_shares.begin(), shape.mass_shares.end(), 0.0);
  for (double& share : shape.mass_shares) share /= total;
  return shape;
}

/// A middle node that is left out gives half of its shape function to each end of its edge.
Shape make_shape_with_quadratic_face(Outline outline) {
  Shape const& full = shape_of(outline, true);
  std::vector<Edge> const edges = plan_of(outline).edges;
  Shape shape = shape_of(outline, false);
  shape.sides[0] = full.sides[0];
  shape.nodes += static_cast<int>(full.sides[0].nodes.size()) - shape.corners / 2;
  auto const condensed = [&](std::vector<double> const& table, int width) {
    std::vector<double> own;
    for (auto row = table.begin(); row != table.end(); row += std::ptrdiff_t{width} * full.nodes) {
      auto const kept = own.insert(own.end(), row, row + std::ptrdiff_t{width} * shape.nodes);
      for (int i = width * shape.nodes; i < width * full.nodes; ++i) {
        for (int const end : edges[i / width - shape.corners]) kept[width * end + i % width] += row[i] / 2;
      }
    }
    return own;
  };
  shape.quadrature = full.quadrature;
  shape.quadrature.values = condensed(full.quadrature.values, 1);
  shape.quadrature.gradients = condensed(full.quadrature.gradients, 3);
  shape.reduced = shape.quadrature;
  shape.mass_shares.assign(shape.nodes, 1.0 / shape.nodes);
  return shape;
}

}  // namespace

Shape const& shape_of(Outline outline, bool quadratic) {
  static std::vector<Shape> const shapes = [] {
    std::vector<Shape> all(12);
    for (int i = 0; i < 12; ++i) all[i] = make_shape(static_cast<Outline>(i / 2), i % 2 == 1);
    return all;
  }();
  return shapes[2 * static_cast<int>(outline) + (quadratic ? 1 : 0)];
}

Shape const& shape_with_quadratic_face(Outline outline) {
  static Shape const plane = make_shape_with_quadratic_face(Outline::kQuadrilateral),
                     solid = make_shape_with_quadratic_face(Outline::kBrick);
  return outline == Outline::kBrick ? solid : plane;
}

std::vector<FaceShape> const& face_shapes() {
  static std::vector<FaceShape> const shapes = [] {
    std::vector<FaceShape> all;
    for (int i = 0; i < 6; ++i) {
      auto const outline = static_cast<Outline>(i / 2);
      Plan plan = plan_of(outline);
      if (outline == Outline::kTriangle) plan.corners = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
      Interpolation const own = interpolation_of(outline, plan, i % 2 == 1);
      Quadrature const table = own.at(rule_of(outline, plan, 3, 0));
      all.push_back({static_cast<int>(plan.corners.size()),
                     static_cast<int>(table.values.size() / table.weights.size()), own, table});
    }
    return all;
  }();
  return shapes;
}

}  // namespace highfill

#include "tests/support/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "mesh/element_kind.hpp"

namespace highfill::test {

Axis uniform(double length, int count, double start) {
  Axis axis;
  for (int i = 0; i <= count; ++i) axis.push_back(start + length * i / count);
  return axis;
}

Axis graded(double from, double to, int count, double first) {
  double low = 1, high = 4;
  for (int i = 0; i < 60; ++i) {
    double const ratio = (low + high) / 2;
    (first * (std::pow(ratio, count) - 1) / (ratio - 1) > std::abs(to - from) ? high : low) = ratio;
  }
  Axis axis{from};
  for (int i = 0; i + 1 < count; ++i) axis.push_back(axis.back() + std::copysign(first * std::pow(high, i), to - from));
  axis.push_back(to);
  std::sort(axis.begin(), axis.end());
  return axis;
}

Axis joined(Axis a, Axis const& b) {
  a.insert(a.end(), b.begin() + 1, b.end());
  return a;
}

std::vector<std::string> const& element_types() {
  static std::vector<std::string> const types{"C3D8R", "C3D8", "C3D6", "COLLAPSED"};
  return types;
}

std::vector<std::string> all_element_types() {
  std::vector<std::string> types{"COLLAPSED"};
  for (ElementKind const& kind : element_kinds()) {
    if (!kind.infinite && kind.shape->dimension > 1) types.push_back(kind.name);
  }
  return types;
}

namespace {

/// The corners of a cell's elements, with a bit for each axis.
std::vector<std::vector<int>> cell_plans(Shape const& shape, bool collapsed) {
  if (collapsed) return {{0, 1, 3, 3, 4, 5, 7, 7}, {0, 3, 2, 2, 4, 7, 6, 6}};
  if (shape.corners == 3) return {{0, 1, 3}, {0, 3, 2}};
  if (shape.dimension == 2) return {{0, 1, 3, 2}};
  if (shape.corners == 4) return {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}};
  if (shape.corners == 6) return {{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}};
  return {{0, 1, 3, 2, 4, 5, 7, 6}};
}

Point between(Point const& a, Point const& b) { return {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2}; }

}  // namespace

Grid::Grid(Axis const& x, Axis const& y, Axis const& z, std::string const& type, Move const& move, bool curved)
    : text_("*NODE, NSET=ALL\n") {
  std::string const name = type == "COLLAPSED" ? "C3D8R" : type;
  shape_ = find_kind(name)->shape;
  std::size_t const row = x.size(), plane = row * y.size(), layer = z.size() > 1 ? plane : 0;
  for (std::size_t i = 0; i < plane * z.size(); ++i) {
    points_.push_back({x[i % row], y[i % plane / row], z[i / plane]});
    moved_.push_back(move ? move(points_.back()) : points_.back());
  }
  Point const first = points_.front(), last = points_.back();
  for (std::size_t i = 0; i + layer < points_.size(); ++i) {
    if (i % row == row - 1 || i % plane >= plane - row) continue;
    for (std::vector<int> const& plan : cell_plans(*shape_, name != type)) {
      middles_.push_back(between(points_[i], points_[i + layer + row + 1]));
      std::vector<std::size_t>& corners = elements_.emplace_back();
      for (int const bits : plan) corners.push_back(i + bits % 2 + bits / 2 % 2 * row + bits / 4 * plane);
    }
  }
  if (shape_->is_quadratic()) add_middle_nodes(curved ? move : Move());
  for (std::size_t i = 0; i < moved_.size(); ++i) text_ += fmt::format("{}, {}\n", i + 1, fmt::join(moved_[i], ", "));
  text_ += fmt::format("*ELEMENT, TYPE={}, ELSET=ALL\n", name);
  for (std::size_t i = 0; i < elements_.size(); ++i) {
    text_ += std::to_string(i + 1);
    for (std::size_t const node : elements_[i]) text_ += fmt::format(", {}", node + 1);
    text_ += "\n";
  }
  for (int axis = 0; axis < 3; ++axis) {
    nodes(fmt::format("{}0", "XYZ"[axis]), [&](Point const& p) { return p[axis] == first[axis]; });
    nodes(fmt::format("{}1", "XYZ"[axis]), [&](Point const& p) { return p[axis] == last[axis]; });
  }
  elements("TOP", [&](Point const& p) { return layer > 0 ? p[2] > z[z.size() - 2] : p[1] > y[y.size() - 2]; });
}

void Grid::add_middle_nodes(Move const& curve) {
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> of_edge;
  for (std::vector<std::size_t>& nodes : elements_) {
    nodes.resize(shape_->nodes);
    for (Side const& side : shape_->sides) {
      std::size_t const corners = face_shapes()[side.shape].corners;
      for (std::size_t i = 0; corners + i < side.nodes.size(); ++i) {
        std::size_t const a = nodes[side.nodes[i]], b = nodes[side.nodes[(i + 1) % corners]];
        auto const [entry, is_new] = of_edge.emplace(std::minmax(a, b), points_.size());
        nodes[side.nodes[corners + i]] = entry->second;
        if (!is_new) continue;
        points_.push_back(between(points_[a], points_[b]));
        moved_.push_back(curve ? curve(points_.back()) : between(moved_[a], moved_[b]));
      }
    }
  }
}

Grid& Grid::surface(std::string const& name, Where const& where) {
  text_ += "*SURFACE, NAME=" + name + "\n";
  for (std::size_t i = 0; i < elements_.size(); ++i) {
    for (std::size_t side = 0; side < shape_->faces.size(); ++side) {
      FaceNodes const& face = shape_->faces[side];
      if (std::all_of(face.begin(), face.end(), [&](int a) { return where(points_[elements_[i][a]]); }))
        text_ += fmt::format("{}, S{}\n", i + 1, side + 1);
    }
  }
  return *this;
}

void Grid::add_set(char const* keyword, std::string const& name, std::vector<Point> const& points, Where const& where) {
  text_ += fmt::format("*{0}, {0}={1}\n", keyword, name);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (where(points[i])) text_ += fmt::format("{}\n", i + 1);
  }
}

Grid& Grid::nodes(std::string const& name, Where const& where) {
  add_set("NSET", name, points_, where);
  return *this;
}

Grid& Grid::elements(std::string const& name, Where const& where) {
  add_set("ELSET", name, middles_, where);
  return *this;
}

std::string Grid::of(std::string const& material) const {
  return text_ + "*SOLID SECTION, ELSET=ALL, MATERIAL=SOIL\n*MATERIAL, NAME=SOIL\n" + material;
}

}  // namespace highfill::test

#include "tests/support/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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

Grid::Grid(Axis const& x, Axis const& y, Axis const& z, std::string const& type, Move const& move)
    : text_("*NODE, NSET=ALL\n") {
  std::size_t const row = x.size(), plane = row * y.size();
  for (std::size_t i = 0; i < plane * z.size(); ++i) {
    points_.push_back({x[i % row], y[i % plane / row], z[i / plane]});
    moved_.push_back(move ? move(points_.back()) : points_.back());
    text_ += fmt::format("{}, {}\n", i + 1, fmt::join(moved_.back(), ", "));
  }
  using Plan = std::vector<std::size_t>;
  std::vector<Plan> plans{{0, 1, row + 1, row}};
  if (type == "C3D6") plans = {{0, 1, row + 1}, {0, row + 1, row}};
  if (type == "COLLAPSED") plans = {{0, 1, row + 1, row + 1}, {0, row + 1, row, row}};
  text_ += fmt::format("*ELEMENT, TYPE={}, ELSET=ALL\n", type == "COLLAPSED" ? "C3D8R" : type);
  for (std::size_t i = 0; i + plane < points_.size(); ++i) {
    if (i % row == row - 1 || i % plane >= plane - row) continue;
    for (Plan const& plan : plans) {
      Point const &low = points_[i], &high = points_[i + plane + row + 1];
      middles_.push_back({(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2});
      text_ += std::to_string(middles_.size());
      for (std::size_t const level : {std::size_t{0}, plane}) {
        for (std::size_t const corner : plan) text_ += fmt::format(", {}", i + level + corner + 1);
      }
      text_ += "\n";
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    nodes(fmt::format("{}0", "XYZ"[axis]), [&](Point const& p) { return p[axis] == points_.front()[axis]; });
    nodes(fmt::format("{}1", "XYZ"[axis]), [&](Point const& p) { return p[axis] == points_.back()[axis]; });
  }
  elements("TOP", [&](Point const& p) { return p[2] > z[z.size() - 2]; });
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

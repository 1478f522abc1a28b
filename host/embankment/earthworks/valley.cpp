#include "host/embankment/earthworks/valley.hpp"

#include <algorithm>
#include <cmath>

namespace highfill {
namespace {

double divisions(double length, double size) { return length > 0 ? std::max(1.0, std::round(length / size)) : 0; }

double fill_layers(Valley const& valley) {
  return valley.lifts * divisions(valley.depth / valley.lifts, valley.element_size);
}

/// A stretch of a plan axis, going outwards from the middle.
struct Stretch {
  double length, columns;
  int rise;  // in layers for each column
};

using HalfAxis = std::vector<Stretch>;

Stretch flat(Valley const& valley, double length) { return {length, divisions(length, 2 * valley.element_size), 0}; }

HalfAxis across_valley(Valley const& valley) {
  return {flat(valley, valley.floor_width / 2),
          {valley.depth * valley.side_slope, fill_layers(valley), 1},
          flat(valley, valley.margin)};
}

HalfAxis across_runway(Valley const& valley) {
  return {flat(valley, valley.runway_width / 2),
          flat(valley, (valley.platform_width - valley.runway_width) / 2),
          {valley.depth * valley.fill_slope, fill_layers(valley), -1},
          flat(valley, valley.margin)};
}

/// A grid line, and the level of the ground or the fill along it, in layers.
struct Line {
  double at;
  int level;
};

std::vector<Line> grid_lines(HalfAxis const& half, int middle_level) {
  std::vector<Line> outward{{0, middle_level}};
  for (Stretch const& stretch : half) {
    Line const start = outward.back();
    for (int i = 1; i <= static_cast<int>(stretch.columns); ++i)
      outward.push_back({start.at + stretch.length * i / stretch.columns, start.level + i * stretch.rise});
  }
  std::vector<Line> lines;
  for (auto line = outward.rbegin(); line + 1 != outward.rend(); ++line) lines.push_back({-line->at, line->level});
  lines.insert(lines.end(), outward.begin(), outward.end());
  return lines;
}

class ValleyMesher {
 public:
  explicit ValleyMesher(Valley const& valley)
      : valley_(valley),
        layers_(static_cast<int>(fill_layers(valley))),
        ground_(grid_lines(across_valley(valley), 0)),
        fill_(grid_lines(across_runway(valley), layers_)),
        nx_(static_cast<int>(ground_.size())),
        ny_(static_cast<int>(fill_.size())) {
    for (std::size_t stratum = 0; stratum < valley.strata.size(); ++stratum) {
      double const top = depths_.back(), count = divisions(valley.strata[stratum], valley.element_size);
      for (int i = 1; i <= static_cast<int>(count); ++i) {
        depths_.push_back(top + valley.strata[stratum] * i / count);
        stratum_of_layer_.push_back(stratum);
      }
    }
    below_ = static_cast<int>(stratum_of_layer_.size());
  }

  ValleyMesh make() {
    add_nodes();
    result_.strata.resize(valley_.strata.size());
    result_.lifts.resize(valley_.lifts);
    for (int layer = 0; layer < below_; ++layer) {
      add_layer(result_.strata[stratum_of_layer_[layer]],
                [&](int i, int j, int up) { return node(i, j, up - layer - 1); });
    }
    for (int layer = 0; layer < layers_; ++layer) {
      add_layer(result_.lifts[layer / (layers_ / valley_.lifts)], [&](int i, int j, int up) {
        return node(i, j, std::clamp(layer + up - ground_[i].level, 0, thickness(i, j)));
      });
    }
    int const i = nx_ / 2, j = ny_ / 2;
    result_.crest = node(i, j, layers_) + 1;
    result_.mid_height = node(i, j, (valley_.lifts + 1) / 2 * (layers_ / valley_.lifts)) + 1;
    result_.foundation = node(i, j, 0) + 1;
    int toe = j;
    while (fill_[toe].level > 0) ++toe;
    result_.toe = node(i, toe, 0) + 1;
    return std::move(result_);
  }

 private:
  int thickness(int i, int j) const { return std::max(0, fill_[j].level - ground_[i].level); }

  /// `height` counts layers from the ground's surface.
  int node(int i, int j, int height) const { return surface_node_[std::size_t{1} * j * nx_ + i] + height; }

  void add_nodes() {
    Mesh& mesh = result_.mesh;
    for (int j = 0; j < ny_; ++j) {
      for (int i = 0; i < nx_; ++i) {
        surface_node_.push_back(mesh.node_count() + below_);
        for (int height = -below_; height <= thickness(i, j); ++height) {
          double const z =
              valley_.depth * (ground_[i].level + std::max(height, 0)) / layers_ - depths_[std::max(-height, 0)];
          int const label = mesh.node_count() + 1;
          mesh.add_node(label, {ground_[i].at, fill_[j].at, z});
          if (height == -below_) result_.base.push_back(label);
          if (i == 0 || i == nx_ - 1) result_.x_ends.push_back(label);
          if (j == 0 || j == ny_ - 1) result_.y_ends.push_back(label);
        }
      }
    }
  }

  /// corner(i, j, up) gives the node on the layer's bottom or top. Where they all coincide there is no element.
  template <class Corner>
  void add_layer(std::vector<int>& set, Corner const& corner) {
    constexpr int kPlan[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    for (int j = 0; j + 1 < ny_; ++j) {
      for (int i = 0; i + 1 < nx_; ++i) {
        int nodes[8];
        bool on_top = true;
        for (int a = 0; a < 4; ++a) {
          int const ci = i + kPlan[a][0], cj = j + kPlan[a][1];
          nodes[a] = corner(ci, cj, 0);
          nodes[a + 4] = corner(ci, cj, 1);
          on_top = on_top && nodes[a + 4] == node(ci, cj, thickness(ci, cj));
        }
        if (std::equal(nodes, nodes + 4, nodes + 4)) continue;
        set.push_back(result_.mesh.element_count() + 1);
        result_.mesh.add_element(set.back(), ElementType::kC3D8R, nodes);
        if (on_top && std::abs(fill_[j].at + fill_[j + 1].at) < valley_.runway_width)
          result_.under_runway.push_back(set.back());
      }
    }
  }

  Valley const& valley_;
  int layers_;
  std::vector<Line> ground_, fill_;  // along x and along y
  int nx_, ny_, below_ = 0;
  std::vector<double> depths_{0};
  std::vector<std::size_t> stratum_of_layer_;
  std::vector<int> surface_node_;
  ValleyMesh result_;
};

}  // namespace

double valley_element_count(Valley const& valley) {
  auto const columns = [](HalfAxis const& half) {
    double count = 0;
    for (Stretch const& stretch : half) count += 2 * stretch.columns;
    return count;
  };
  double layers = fill_layers(valley);
  for (double const thickness : valley.strata) layers += divisions(thickness, valley.element_size);
  return columns(across_valley(valley)) * columns(across_runway(valley)) * layers;
}

ValleyMesh mesh_valley(Valley const& valley) { return ValleyMesher(valley).make(); }

}  // namespace highfill

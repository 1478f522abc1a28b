#include "host/embankment/earthworks/terrain.hpp"

#include <libqhull_r/qhull_ra.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <memory>
#include <stdexcept>

namespace highfill {
namespace {

using Triangle = std::array<int, 3>;

std::vector<Triangle> delaunay(std::vector<PlanPoint> const& points) {
  std::vector<double> flat;
  for (PlanPoint const& point : points) flat.insert(flat.end(), {point.x, point.y});
  auto const state = std::make_unique<qhT>();
  qhT* const qh = state.get();  // its macros use this name
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> const complaints(std::fopen("/dev/null", "w"), std::fclose);
  char options[] = "qhull d Qt Qbb Qc Qz Q12";
  qh_zero(qh, complaints.get());
  bool const done =
      qh_new_qhull(qh, 2, static_cast<int>(points.size()), flat.data(), 0, options, nullptr, complaints.get()) == 0;
  std::vector<Triangle> triangles;
  for (facetT* facet = done ? qh->facet_list : nullptr; facet != nullptr && facet->next != nullptr;
       facet = facet->next) {
    Triangle own{};
    for (int a = 0; a < 3; ++a) own[a] = qh_pointid(qh, SETelemt_(facet->vertices, a, vertexT)->point);
    if (facet->upperdelaunay == 0 && *std::max_element(own.begin(), own.end()) < static_cast<int>(points.size()))
      triangles.push_back(own);
  }
  int long_blocks = 0, long_bytes = 0;
  qh_freeqhull(qh, 0);
  qh_memfreeshort(qh, &long_blocks, &long_bytes);
  return triangles;
}

/// Triangles filed under the squares that they may cover.
class Network {
 public:
  Network(std::vector<std::array<double, 3>> const& points, PlanPoint const& low, PlanPoint const& high)
      : low_(low), size_(high - low), across_(1 + static_cast<int>(std::sqrt(static_cast<double>(points.size()) / 4))) {
    for (auto const& [x, y, z] : points) {
      points_.push_back(PlanPoint{x, y} - low);
      heights_.push_back(z);
    }
    if (size_.x > 0 && size_.y > 0) triangles_ = delaunay(points_);
    if (triangles_.empty()) throw std::domain_error("its points lie on one line");
    squares_.resize(std::size_t{1} * across_ * across_);
    for (std::size_t i = 0; i < triangles_.size(); ++i) {
      PlanPoint const &a = points_[triangles_[i][0]], &b = points_[triangles_[i][1]], &c = points_[triangles_[i][2]];
      auto const [left, right] = std::minmax({a.x, b.x, c.x});
      auto const [bottom, top] = std::minmax({a.y, b.y, c.y});
      for (int row = line_of(bottom / size_.y); row <= line_of(top / size_.y); ++row) {
        for (int column = line_of(left / size_.x); column <= line_of(right / size_.x); ++column)
          squares_[row * across_ + column].push_back(static_cast<int>(i));
      }
    }
  }

  double at(PlanPoint point) const {
    point = point - low_;
    for (int const index : squares_[line_of(point.y / size_.y) * across_ + line_of(point.x / size_.x)]) {
      auto const [a, b, c] = triangles_[index];
      PlanPoint const u = points_[b] - points_[a], v = points_[c] - points_[a], w = point - points_[a];
      double const s = w.cross(v) / u.cross(v), t = u.cross(w) / u.cross(v);
      if (s >= -1e-9 && t >= -1e-9 && s + t <= 1 + 1e-9)
        return heights_[a] + s * (heights_[b] - heights_[a]) + t * (heights_[c] - heights_[a]);
    }
    return NAN;
  }

 private:
  int line_of(double share) const { return static_cast<int>(std::clamp(share * across_, 0.0, across_ - 1.0)); }

  PlanPoint low_, size_;
  int across_;
  std::vector<PlanPoint> points_;
  std::vector<double> heights_;
  std::vector<Triangle> triangles_;
  std::vector<std::vector<int>> squares_;
};

}  // namespace

double HeightGrid::at(PlanPoint const& point) const {
  double const x = (point.x - first.x) / spacing.x, y = (point.y - first.y) / spacing.y;
  if (!(x >= -0.5 && y >= -0.5 && x <= columns - 0.5 && y <= rows - 0.5)) return NAN;
  int const i = std::clamp(static_cast<int>(x), 0, columns - 2), j = std::clamp(static_cast<int>(y), 0, rows - 2);
  double const s = std::clamp(x - i, 0.0, 1.0), t = std::clamp(y - j, 0.0, 1.0);
  double const* const low = &heights[std::size_t{1} * j * columns + i];
  return (1 - t) * ((1 - s) * low[0] + s * low[1]) + t * ((1 - s) * low[columns] + s * low[columns + 1]);
}

long long fill_gaps(std::vector<double>& heights, int columns, int rings) {
  auto const count = static_cast<long long>(heights.size());
  long long filled = 0;
  for (int ring = 0; ring < rings; ++ring) {
    std::vector<std::pair<long long, double>> found;
    for (long long i = 0; i < count; ++i) {
      if (!std::isnan(heights[i])) continue;
      double sum = 0, known = 0;
      for (long long const other :
           {i % columns > 0 ? i - 1 : i, (i + 1) % columns > 0 ? i + 1 : i, i - columns, i + columns}) {
        if (other < 0 || other >= count || std::isnan(heights[other])) continue;
        sum += heights[other];
        ++known;
      }
      if (known > 0) found.emplace_back(i, sum / known);
    }
    if (found.empty()) break;
    for (auto const& [i, height] : found) heights[i] = height;
    filled += static_cast<long long>(found.size());
  }
  return filled;
}

Terrain triangulated(std::vector<std::array<double, 3>> points) {
  std::sort(points.begin(), points.end());  // so that the order of the lines does not choose between equal diagonals
  Terrain terrain{{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}, {}};
  for (auto const& [x, y, z] : points) {
    terrain.low = {std::min(terrain.low.x, x), std::min(terrain.low.y, y)};
    terrain.high = {std::max(terrain.high.x, x), std::max(terrain.high.y, y)};
  }
  terrain.height = [network = std::make_shared<Network>(points, terrain.low, terrain.high)](PlanPoint const& point) {
    return network->at(point);
  };
  return terrain;
}

}  // namespace highfill

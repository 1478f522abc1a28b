#include "host/embankment/earthworks/earthworks.hpp"

#include <algorithm>
#include <deque>
#include <utility>

namespace highfill {

double SideSlope::height_at(double distance) const {
  if (bench_width == 0) return distance / run;
  double const period = run * bench_height + bench_width, whole = std::floor(distance / period);
  return whole * bench_height + std::min(bench_height, (distance - whole * period) / run);
}

Earthworks::Earthworks(Terrain terrain, RunwayAxes const& axes, Platform platform)
    : terrain_(std::move(terrain)), axes_(axes), platform_(std::move(platform)) {
  for (PlanPoint const& corner : platform_.outline) {
    if (std::isnan(ground(corner))) throw OffTheTerrain(corner);
  }
  for (double reach = 20; !survey(reach);) reach *= 1.6;
}

double Earthworks::within_slopes(PlanPoint const& point, double ground) const {
  if (contains(platform_.outline, point)) return platform_.level_at(point);
  PlanPoint const edge = nearest_on(platform_.outline, point);
  double const distance = (point - edge).length(), level = platform_.level_at(edge);
  return std::clamp(ground, level - platform_.fill.height_at(distance), level + platform_.cut.height_at(distance));
}

double Earthworks::surface(PlanPoint const& point, double ground) const {
  double const i = (point.x - corner_.x) / cell_.x, j = (point.y - corner_.y) / cell_.y;
  bool const reached =
      i >= 0 && j >= 0 && i < kCells && j < kCells && reached_[static_cast<int>(j) * kCells + static_cast<int>(i)];
  return reached ? within_slopes(point, ground) : ground;
}

/// Spreads over a lattice that goes so far beyond the platform. Returns false if that is not far enough.
bool Earthworks::survey(double reach) {
  low = high = platform_.outline[0];
  auto const include = [this](PlanPoint const& point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  };
  for (PlanPoint const& corner : platform_.outline) include(corner);
  corner_ = low - PlanPoint{reach, reach};
  cell_ = (high - low + PlanPoint{2 * reach, 2 * reach}) * (1.0 / kCells);
  auto const centre = [this](int cell) {
    int const row = cell / kCells;
    return corner_ + PlanPoint{(cell % kCells + 0.5) * cell_.x, (row + 0.5) * cell_.y};
  };
  reached_.assign(std::size_t{1} * kCells * kCells, false);
  std::deque<int> waiting;
  for (int cell = 0; cell < kCells * kCells; ++cell) {
    if (!contains(platform_.outline, centre(cell))) continue;
    reached_[cell] = true;
    waiting.push_back(cell);
  }
  fill_volume = cut_volume = deepest_fill = deepest_cut = 0;
  for (; !waiting.empty(); waiting.pop_front()) {
    int const cell = waiting.front(), i = cell % kCells, j = cell / kCells;
    double const natural = ground(centre(cell));
    if (std::isnan(natural)) throw OffTheTerrain(centre(cell));
    double const depth = within_slopes(centre(cell), natural) - natural;
    if (depth == 0 && !contains(platform_.outline, centre(cell))) continue;
    if (i == 0 || j == 0 || i == kCells - 1 || j == kCells - 1) return false;
    (depth > 0 ? fill_volume : cut_volume) += std::abs(depth) * cell_.x * cell_.y;
    deepest_fill = std::max(deepest_fill, depth);
    deepest_cut = std::max(deepest_cut, -depth);
    if (depth != 0) include(centre(cell));
    for (int k = 0; k < 9; ++k) {
      int const next = cell + (k / 3 - 1) * kCells + k % 3 - 1;
      if (!reached_[next]) waiting.push_back(next);
      reached_[next] = true;
    }
  }
  return true;
}

}  // namespace highfill

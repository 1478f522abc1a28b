#include "host/embankment/earthworks/site_plan.hpp"

#include <algorithm>
#include <climits>

namespace highfill {
namespace {

constexpr double kGrowth = 1.3;  // from one element to the next, downwards and outwards

/// Lines about a width apart through all that is `needed`, and through what is `wanted` where that leaves room.
std::vector<double> lines_through(std::vector<double> needed, std::vector<double> const& wanted, double width) {
  for (double const mark : wanted) {
    if (std::none_of(needed.begin(), needed.end(), [&](double other) { return std::abs(other - mark) < 0.6 * width; }))
      needed.push_back(mark);
  }
  std::sort(needed.begin(), needed.end());
  std::vector<double> lines{needed[0]};
  for (double const mark : needed) {
    double const from = lines.back();
    if (mark - from < 0.01 * width) continue;
    long long const count = std::max(1LL, std::llround((mark - from) / width));
    for (long long i = 1; i < count; ++i)
      lines.push_back(from + (mark - from) * static_cast<double>(i) / static_cast<double>(count));
    lines.push_back(mark);
  }
  return lines;
}

/// Distances up to the length, in steps that grow from about the first.
std::vector<double> growing(double first, double length) {
  int const count =
      std::max(1, static_cast<int>(std::lround(std::log1p((kGrowth - 1) * length / first) / std::log(kGrowth))));
  std::vector<double> distances;
  for (int i = 1; i <= count; ++i)
    distances.push_back(length * (std::pow(kGrowth, i) - 1) / (std::pow(kGrowth, count) - 1));
  return distances;
}

void add_margins(std::vector<double>& lines, double width, double before, double after) {
  double const first = lines.front(), last = lines.back();
  for (double const distance : before > 0 ? growing(kGrowth * width, before) : std::vector<double>())
    lines.insert(lines.begin(), first - distance);
  for (double const distance : after > 0 ? growing(kGrowth * width, after) : std::vector<double>())
    lines.push_back(last + distance);
}

/// Where along a length the answer changes.
std::vector<double> changes(double length, std::function<bool(double)> const& holds) {
  constexpr int kSamples = 4000;
  std::vector<double> found;
  for (int i = 0; i < kSamples; ++i) {
    double low = length * i / kSamples, high = length * (i + 1) / kSamples;
    if (holds(low) == holds(high)) continue;
    for (int round = 0; round < 40; ++round) (holds((low + high) / 2) == holds(low) ? low : high) = (low + high) / 2;
    found.push_back(high);
  }
  return found;
}

}  // namespace

double column_count(Earthworks const& earthworks, MeshDesign const& design) {
  PlanPoint const cells = (earthworks.high - earthworks.low) * (0.5 / design.size);
  return design.section ? ((*design.section)[1] - (*design.section)[0]).length() * 0.5 / design.size
                        : cells.x * cells.y;
}

SitePlan::SitePlan(Earthworks const& earthworks, MeshDesign const& design) : design(design) {
  design.section ? lay_section(earthworks) : lay_grid(earthworks);
  lay_ground();
  std::vector<double> heights(x.size() * y.size());
  for (std::size_t i = 0; i < heights.size(); ++i) heights[i] = earthworks.ground(place(i));
  beyond_terrain = fill_gaps(heights, static_cast<int>(x.size()), INT_MAX);
  highest = -HUGE_VAL;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    Column const& column = columns.emplace_back(Column{heights[i], earthworks.surface(place(i), heights[i])});
    if (column.surface > column.ground) highest = std::max(highest, column.surface);
  }
  layers_per_lift = static_cast<int>(std::max(1.0, std::round(design.lift / design.size)));
  layer = design.lift / layers_per_lift;
  for (Column& column : columns) {
    fit(column);
    levels = std::max(levels, column.bottom);
  }
}

void SitePlan::lay_grid(Earthworks const& earthworks) {
  double const width = 2 * design.size, edge = design.runway_width / 2;
  std::vector<double> along, across;
  Polygon const& outline = earthworks.platform().outline;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    PlanPoint const side = outline[(i + 1) % outline.size()] - outline[i];
    if (std::abs(side.x) < 0.2 * width && std::abs(side.y) > width) along.push_back(outline[i].x + side.x / 2);
    if (std::abs(side.y) < 0.2 * width && std::abs(side.x) > width) across.push_back(outline[i].y + side.y / 2);
  }
  x = lines_through({earthworks.low.x - width, 0, design.runway_length, earthworks.high.x + width}, along, width);
  y = lines_through({earthworks.low.y - width, -edge, 0, edge, earthworks.high.y + width}, across, width);
  double const margin = std::max(design.margin - width, width);
  add_margins(x, width, margin, margin);
  add_margins(y, width, margin, margin);
}

void SitePlan::lay_section(Earthworks const& earthworks) {
  double const width = 2 * design.size, length = ((*design.section)[1] - (*design.section)[0]).length();
  auto const is_built = [&](double at) {
    double const ground = earthworks.ground(place(at, 0));
    return contains(earthworks.platform().outline, place(at, 0)) ||
           std::abs(earthworks.surface(place(at, 0), ground) - ground) > 0;
  };
  std::vector<double> const ends = changes(length, is_built);
  double const first = is_built(0) || ends.empty() || ends.front() < 2 * width ? 0 : ends.front() - width;
  double const last =
      is_built(length) || ends.empty() || ends.back() > length - 2 * width ? length : ends.back() + width;
  std::vector<double> needed = changes(length, [this](double at) { return design.on_runway(place(at, 0)); });
  needed.insert(needed.end(), {first, last});
  std::vector<double> wanted =
      changes(length, [&](double at) { return contains(earthworks.platform().outline, place(at, 0)); });
  wanted.insert(wanted.end(), ends.begin(), ends.end());
  x = lines_through(needed, wanted, width);
  add_margins(x, width, first, length - last);
  y = {0};
}

void SitePlan::lay_ground() {
  depths = {0};
  for (std::size_t stratum = 0; stratum < design.strata.size(); ++stratum) {
    double const top = depths.back();
    for (double const distance : growing(design.size + (kGrowth - 1) * top, design.strata[stratum])) {
      depths.push_back(top + distance);
      stratum_of_layer.push_back(static_cast<int>(stratum));
    }
  }
}

/// Cut or fill that is thinner than a quarter of a layer becomes that or nothing, by moving the ground.
void SitePlan::fit(Column& column) const {
  double const least = (column.surface < column.ground ? depths[1] : layer) / 4, given = column.surface - column.ground;
  double const depth = std::abs(given) < least / 2 ? 0 : std::copysign(std::max(std::abs(given), least), given);
  column.ground = column.surface - depth;
  if (depth < 0) {
    column.cut = 1;
    while (column.cut + 1 < static_cast<int>(depths.size()) &&
           (depths[column.cut] + depths[column.cut + 1]) / 2 < -depth)
      ++column.cut;
  }
  if (depth <= 0) return;
  double const top = (highest - column.surface) / layer, bottom = top + depth / layer;
  column.top = static_cast<int>(std::lround(top));
  column.bottom = static_cast<int>(std::lround(bottom));
  if (column.has_fill()) return;
  column.top = static_cast<int>((top + bottom) / 2);
  column.bottom = column.top + 1;
}

PlanPoint SitePlan::place(double at_x, double at_y) const {
  if (!design.section) return {at_x, at_y};
  auto const& [from, to] = *design.section;
  return from + (to - from) * (at_x / (to - from).length());
}

void SitePlan::for_cells(std::function<void(std::vector<std::size_t> const&)> const& visit) const {
  std::vector<std::size_t> corners;
  for (std::size_t i = 0; i + (design.section ? 0 : x.size()) < columns.size(); ++i) {
    if ((i + 1) % x.size() == 0) continue;
    corners = {i, i + 1, i + 1 + x.size(), i + x.size()};
    corners.resize(design.section ? 2 : 4);
    visit(corners);
  }
}

double SitePlan::element_count() const {
  double count = 0;
  for_cells([&](std::vector<std::size_t> const& corners) {
    int top = INT_MAX, bottom = 0;
    for (std::size_t const corner : corners) {
      if (!columns[corner].has_fill()) continue;
      top = std::min(top, columns[corner].top);
      bottom = std::max(bottom, columns[corner].bottom);
    }
    count += static_cast<double>(stratum_of_layer.size()) + std::max(0, bottom - top);
  });
  return count;
}

}  // namespace highfill

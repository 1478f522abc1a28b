#include "host/layered/layered_mesh.hpp"

#include <algorithm>

#include "mesh/graded_axis.hpp"

namespace highfill::layered {
namespace {

/// The half width of the frame around a tunnel, in radii.
constexpr double kFrame = 1.6;

/// Elements across a load or the tunnel, and how fast they grow away from it.
struct Fineness {
  double across, growth;

  explicit Fineness(Problem const& problem)
      : across(problem.extent(kAlong) ? 14 : 24), growth(problem.extent(kAlong) ? 0.25 : 0.12) {}

  double near(Span const& span, double width, double at) const {
    return width / across + growth * std::max({0.0, span.from - at, at - span.to});
  }
};

/// The tunnel's outer face, point for point with the frame around it. The interfaces that meet it stay level.
class Outline {
 public:
  Outline(Problem const& problem, Tunnel const& tunnel) : tunnel_(tunnel), half_width_(kFrame * tunnel.outer_radius()) {
    double const radius = tunnel.outer_radius(), near = 0.02 * radius;
    depths = {tunnel.crown() - (kFrame - 1) * radius, tunnel.invert() + (kFrame - 1) * radius};
    std::vector<double> met{tunnel.centre.z};
    for (double const z : problem.interfaces()) {
      if (z < tunnel.crown() - near) depths.from = z > depths.from - 0.2 * radius ? z : depths.from;
      if (z > tunnel.invert() + near && z < depths.to + 0.2 * radius && !bottom_is_interface_) {
        depths.to = z;
        bottom_is_interface_ = true;
      }
      if (z < tunnel.crown() + near || z > tunnel.invert() - near) continue;
      met.push_back(z);
      shoulder_ = std::min(shoulder_, 0.7 * tunnel.angle_at(z));
      foot_ = std::min(foot_, 0.7 * (M_PI - tunnel.angle_at(z)));
    }
    std::sort(met.begin(), met.end());
    sides_ = {{depths.from, tunnel.on_arc(shoulder_).z}};
    for (double const z : met) sides_.emplace_back(z, z);
    sides_.emplace_back(depths.to, tunnel.has_walls() ? tunnel.invert() : tunnel.on_arc(M_PI - foot_).z);
  }

  Span depths;  // of the frame

  SectionPoint facing(SectionPoint const& at) const {
    double const share = (at.x - tunnel_.centre.x) / half_width_;
    if (at.z == depths.from) return tunnel_.on_arc(share * shoulder_);
    if (at.z == depths.to && tunnel_.has_walls())
      return {tunnel_.centre.x + share * tunnel_.outer_radius(), tunnel_.invert()};
    if (at.z == depths.to) return tunnel_.on_arc(M_PI - share * foot_);
    auto const below = std::find_if(sides_.begin(), sides_.end(), [&at](auto const& own) { return own.first > at.z; });
    auto const above = below - 1;
    double const z =
        above->second + (at.z - above->first) / (below->first - above->first) * (below->second - above->second);
    return {tunnel_.centre.x + std::copysign(tunnel_.half_width(z), share), z};
  }

 private:
  Tunnel const& tunnel_;
  double half_width_, shoulder_ = M_PI / 4, foot_ = M_PI / 4;  // angles from the crown and the invert
  bool bottom_is_interface_ = false;
  std::vector<std::pair<double, double>> sides_;  // depths on the frame and on the tunnel
};

std::vector<double> whole_lines(Problem const& problem, Series const& series, Direction direction) {
  Span const box = series.waves[direction].box;
  std::vector<double> fixed{box.from, box.to, problem.centre(direction)};
  bool const crosses_tunnel = problem.tunnel && direction == kAcross;
  double const radius = crosses_tunnel ? problem.tunnel->outer_radius() : 0;
  Span const frame{fixed[2] - kFrame * radius, fixed[2] + kFrame * radius};
  fixed.insert(fixed.end(), {frame.from, frame.to, problem.point(direction), 2 * fixed[2] - problem.point(direction)});
  for (SurfaceLoad const& load : problem.loads) {
    if (auto const span = load.spans[direction]) fixed.insert(fixed.end(), {span->from, span->to});
  }
  Fineness const fineness(problem);
  auto const spacing = [&](double at) {
    double least = crosses_tunnel ? fineness.near(frame, frame.length() / 1.3, at) : box.length();
    for (SurfaceLoad const& load : problem.loads) {
      if (auto const span = load.spans[direction])
        least = std::min(least, fineness.near(*span, std::min(span->length(), 4 * problem.depth()), at));
    }
    return least;
  };
  return graded_axis(fixed, spacing, 0.1);
}

std::vector<double> depth_lines(Problem const& problem, std::optional<Outline> const& outline) {
  std::vector<double> fixed = problem.interfaces();
  if (outline) fixed.insert(fixed.begin(), {outline->depths.from, outline->depths.to});
  if (problem.tunnel) fixed.push_back(problem.tunnel->centre.z);
  double const load = problem.load_scale();
  Fineness const fineness(problem);
  auto const spacing = [&](double z) {
    double const own = std::min(fineness.near({0, load / 2}, load, z), 4 * problem.depth() / fineness.across);
    return outline && problem.tunnel
               ? std::min(own, fineness.near(outline->depths, 2.5 * problem.tunnel->outer_radius(), z))
               : own;
  };
  return graded_axis(fixed, spacing, 0.02);
}

int nearest_line(std::vector<double> const& lines, double at) {
  auto const nearer = [at](double a, double b) { return std::abs(a - at) < std::abs(b - at); };
  return static_cast<int>(std::min_element(lines.begin(), lines.end(), nearer) - lines.begin());
}

}  // namespace

std::vector<double> plan_lines(Problem const& problem, Series const& series, Direction direction) {
  std::vector<double> lines = whole_lines(problem, series, direction);
  if (problem.is_symmetric(direction))
    lines.erase(lines.begin(), lines.begin() + nearest_line(lines, problem.centre(direction)));
  return lines;
}

SectionMesh::SectionMesh(Problem const& problem, Series const& series) {
  std::optional<Outline> outline;
  if (problem.tunnel) outline.emplace(problem, *problem.tunnel);
  std::vector<double> const x = whole_lines(problem, series, kAcross), z = depth_lines(problem, outline);
  int const columns = static_cast<int>(x.size()), rows = static_cast<int>(z.size());
  for (int i = 0; i < rows * columns; ++i) points.push_back({x[i % columns], z[i / columns]});
  double const first_x = plan_lines(problem, series, kAcross)[0];
  auto const add = [&](std::array<int, 4> const& corners, bool of_lining) {
    SectionPoint centre;
    for (int const corner : corners) centre = {centre.x + points[corner].x / 4, centre.z + points[corner].z / 4};
    if (centre.x > first_x) elements.push_back({corners, of_lining ? kLining : problem.stratum_at(centre.z)});
  };

  int left = 0, right = 0, top = 0, bottom = 0;
  if (outline && problem.tunnel) {
    left = nearest_line(x, problem.tunnel->centre.x - kFrame * problem.tunnel->outer_radius());
    right = nearest_line(x, problem.tunnel->centre.x + kFrame * problem.tunnel->outer_radius());
    top = nearest_line(z, outline->depths.from);
    bottom = nearest_line(z, outline->depths.to);
  }
  for (int row = 0; row + 1 < rows; ++row) {
    for (int column = 0; column + 1 < columns; ++column) {
      int const first = row * columns + column;
      if (row < top || row >= bottom || column < left || column >= right)
        add({first, first + columns, first + columns + 1, first + 1}, false);
    }
  }
  inside.resize(points.size());
  if (!outline || !problem.tunnel) return;

  std::vector<int> frame;  // clockwise
  for (int column = left; column < right; ++column) frame.push_back(top * columns + column);
  for (int row = top; row < bottom; ++row) frame.push_back(row * columns + right);
  for (int column = right; column > left; --column) frame.push_back(bottom * columns + column);
  for (int row = bottom; row > top; --row) frame.push_back(row * columns + left);
  for (std::size_t i = 0; i < frame.size(); ++i) {
    SectionPoint const a = outline->facing(points[frame[i]]),
                       b = outline->facing(points[frame[(i + 1) % frame.size()]]);
    lining_spacing += std::hypot(a.x - b.x, a.z - b.z) / static_cast<double>(frame.size());
  }
  int const rings = static_cast<int>(Fineness(problem).across / 3) + 2;
  std::vector<int> outer = frame;
  for (int ring = 1; ring <= rings + kThroughLining; ++ring) {
    std::vector<int> inner;
    for (int const node : frame) {
      SectionPoint const from = points[node], to = outline->facing(from);
      double const rest = 1.0 * (rings - ring) / rings, share = rest * (0.7 + 0.3 * rest);
      inner.push_back(static_cast<int>(points.size()));
      points.push_back(ring <= rings ? SectionPoint{to.x + share * (from.x - to.x), to.z + share * (from.z - to.z)}
                                     : problem.tunnel->inset(to, 1.0 * (ring - rings) / kThroughLining));
      inside.push_back(ring == rings + kThroughLining);
    }
    for (std::size_t i = 0; i < frame.size(); ++i) {
      std::size_t const next = (i + 1) % frame.size();
      add({outer[i], inner[i], inner[next], outer[next]}, ring > rings);
    }
    outer = inner;
  }
}

}  // namespace highfill::layered

#include "host/layered/method/series.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/support/errors.hpp"
#include "host/support/machine.hpp"
#include "host/support/text.hpp"
#include "mesh/graded_axis.hpp"

namespace highfill::layered {
namespace {

double scale_of(Waves const& waves, int index) { return std::sqrt((index == 0 ? 1 : 2) / waves.box.length()); }

bool is_plane(Problem const& problem) { return !problem.extent(kAlong) || !problem.extent(kAcross); }

/// On rigid rock, settlement dies away over about the depth. That around a small rectangle is slight to begin with.
Span choose_box(Problem const& problem, Direction direction) {
  double const centre = problem.centre(direction), depth = problem.depth();
  std::optional<Span> const extent = problem.extent(direction);
  double const reach = extent ? std::max(extent->to - centre, centre - extent->from) : 0;
  double const margin = !extent             ? depth / 2
                        : is_plane(problem) ? 2.5 * depth
                                            : std::min(2.5 * depth, depth + 3 * reach);
  double const half = problem.wishes.box[direction] > 0 ? problem.wishes.box[direction] / 2 : reach + margin;
  return {centre - half, centre + half};
}

/// The narrowest thing that the waves have to show.
double finest_feature(Problem const& problem, Direction direction) {
  bool const crosses_tunnel = problem.tunnel && direction == kAcross;
  return std::min({problem.narrowest_load(direction), crosses_tunnel ? 2 * problem.tunnel->outer_radius() : HUGE_VAL,
                   4 * problem.depth()});
}

/// A tunnel couples the harmonics across it, at a cost that goes as their cube.
int affordable_harmonics(Problem const& problem, Direction direction) {
  bool const symmetric = problem.is_symmetric(kAcross) && problem.is_symmetric(kAlong);
  if (is_plane(problem)) return problem.tunnel && direction == kAcross ? 440 : problem.tunnel ? 80 : 4000;
  if (problem.tunnel) return direction == kAcross ? (symmetric ? 130 : 100) : (symmetric ? 70 : 48);
  return problem.is_symmetric(direction) ? 300 : 150;
}

}  // namespace

double Waves::cosine(int index, double x) const {
  return scale_of(*this, index) * std::cos(wavenumber(index) * (x - box.from));
}

double Waves::sine(int index, double x) const {
  return scale_of(*this, index) * std::sin(wavenumber(index) * (x - box.from));
}

double Waves::share(int index, std::optional<Span> const& span) const {
  if (index == 0) return scale_of(*this, 0) * span.value_or(box).length();
  if (!span) return 0;
  double const damping = std::exp(-3 * std::pow(1.0 * index * stride() / highest, 4));
  return damping * (sine(index, span->to) - sine(index, span->from)) / wavenumber(index);
}

std::array<double, 2> Waves::overlap(int first, int second, double half_width) const {
  // Of cos(k pi x/L), for an even k.
  auto const integral = [&](int k) {
    double const a = M_PI * k / box.length();
    return k == 0 ? 2 * half_width : (k / 2 % 2 == 0 ? 2 : -2) * std::sin(a * half_width) / a;
  };
  double const slow = integral((first - second) * stride()), fast = integral((first + second) * stride());
  double const scale = scale_of(*this, first) * scale_of(*this, second) / 2;
  return {scale * (slow + fast), scale * (slow - fast)};
}

Series::Series(Problem const& problem) {
  double const per_feature = is_plane(problem) ? 16 : problem.tunnel ? 6 : 10;  // half waves
  for (Direction const direction : {kAcross, kAlong}) {
    Waves& own = waves[direction] = {choose_box(problem, direction), 0, problem.is_symmetric(direction)};
    if (!problem.extent(direction)) continue;
    double const features = own.box.length() / finest_feature(problem, direction);
    double const chosen = std::min<double>(per_feature * features, affordable_harmonics(problem, direction));
    own.highest = problem.wishes.harmonics[direction] > 0 ? problem.wishes.harmonics[direction]
                                                          : 2 * static_cast<int>(chosen / 2 + 1);
    if (own.highest >= 4 * features) continue;
    warnings.push_back(
        fmt::format("the series along {} has only {:.1f} half waves over the narrowest load or the tunnel, and should "
                    "have 4; raise series.{} to {:.0f}, or narrow series.{}",
                    "xy"[direction], own.highest / features, direction == kAcross ? "harmonics_x" : "harmonics_y",
                    std::ceil(4 * features), direction == kAcross ? "box_x" : "box_y"));
  }

  std::vector<double> fixed = problem.interfaces();
  Span opening;
  if (problem.tunnel) {
    opening = {problem.tunnel->crown(), problem.tunnel->invert()};
    fixed.insert(fixed.begin(), {opening.from, opening.to, problem.tunnel->centre.z});
    strip_width = problem.tunnel->outer_radius() / 8;
  }
  double const load = problem.load_scale();
  auto const thickness = [&](double z) {
    double const beyond = std::max({0.0, opening.from - z, z - opening.to});
    if (problem.wishes.sublayer > 0) return problem.wishes.sublayer;
    return std::min(load / per_feature + 0.3 * z, problem.tunnel ? 1.7 * strip_width + 0.4 * beyond : HUGE_VAL);
  };
  levels = graded_axis(fixed, thickness, 1e-3);

  // The layers' factors, the strains of each order on the grid, and the dense factors around a tunnel.
  double const along = waves[kAlong].count(), across = waves[kAcross].count();
  double bytes = along * across * layers() * (600 + 700.0 * (problem.orders + 3));
  if (problem.tunnel)
    bytes += along * squared(across) / (waves[kAcross].symmetric ? 1 : 2) * 450 *
             (layer_at(opening.to) - layer_at(opening.from) + 4);
  if (bytes > static_cast<double>(available_memory_bytes())) {
    throw MachineFailure(fmt::format(
        "the series needs about {} of memory; lower series.harmonics_x and harmonics_y, or raise series.sublayer",
        bytes_text(bytes)));
  }
}

int Series::layer_at(double z) const {
  return static_cast<int>(std::upper_bound(levels.begin() + 1, levels.end() - 1, z) - levels.begin()) - 1;
}

std::array<double, 3> Series::shape(int layer, double z) const {
  double const t = (z - levels[layer]) / (levels[layer + 1] - levels[layer]);
  return {(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)};
}

StrainMatrix Series::strain_matrix(int along, int across, int layer, double z) const {
  double const a = waves[kAcross].wavenumber(across), b = waves[kAlong].wavenumber(along);
  double const thickness = levels[layer + 1] - levels[layer], t = (z - levels[layer]) / thickness;
  std::array<double, 3> const values = shape(layer, z), slopes{4 * t - 3, 4 - 8 * t, 4 * t - 1};
  // The first harmonic has no sine.
  double const has_u = across > 0 ? 1 : 0, has_v = along > 0 ? 1 : 0;
  StrainMatrix strain{};
  for (std::size_t node = 0; node < 3; ++node) {
    double const value = values[node], slope = slopes[node] / thickness;
    std::size_t const u = 3 * node, v = u + 1, w = u + 2;
    strain[0][u] = a * value;
    strain[1][v] = b * value;
    strain[2][w] = slope;
    strain[3][u] = -b * value * has_u;
    strain[3][v] = -a * value * has_v;
    strain[4][u] = slope * has_u;
    strain[4][w] = -a * value;
    strain[5][v] = slope * has_v;
    strain[5][w] = -b * value;
  }
  return strain;
}

}  // namespace highfill::layered

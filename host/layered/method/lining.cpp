#include "host/layered/method/lining.hpp"

#include <algorithm>
#include <numeric>

namespace highfill::layered {

Lining::Lining(Tunnel const& tunnel, Series const& series) : tunnel_(tunnel) {
  auto const divide = [&](double length, auto const& point_at) {
    int const strips = std::max(1, static_cast<int>(std::ceil(length / series.strip_width - 0.1)));
    for (int i = 0; i < strips; ++i) lines_.push_back(point_at(1.0 * i / strips));
  };
  double const radius = tunnel.outer_radius(), x = tunnel.centre.x;
  for (int layer = series.layer_at(tunnel.crown()); series.levels[layer] < tunnel.invert(); ++layer) {
    double const top = series.levels[layer], bottom = series.levels[layer + 1];
    double const from = tunnel.angle_at(top), to = tunnel.angle_at(bottom);
    if (tunnel.has_walls() && top >= tunnel.centre.z) {
      divide(bottom - top, [&](double t) { return SectionPoint{x + radius, top + t * (bottom - top)}; });
    } else {
      divide(radius * (to - from), [&](double t) { return tunnel.on_arc(from + t * (to - from)); });
    }
  }
  if (tunnel.has_walls()) divide(radius, [&](double t) { return SectionPoint{x + (1 - t) * radius, tunnel.invert()}; });
  lines_.push_back({x, tunnel.invert()});
  for (std::size_t i = lines_.size() - 2; i > 0; --i) lines_.push_back({2 * x - lines_[i].x, lines_[i].z});

  auto const [young, poisson] = tunnel.elasticity;
  double const stretching = young * tunnel.thickness / (1 - poisson * poisson);
  for (std::size_t const first : {0, 3}) {
    double const own = first == 0 ? stretching : stretching * squared(tunnel.thickness) / 12;
    rigidity_[first][first] = rigidity_[first + 1][first + 1] = own;
    rigidity_[first][first + 1] = rigidity_[first + 1][first] = poisson * own;
    rigidity_[first + 2][first + 2] = (1 - poisson) / 2 * own;
  }
}

SectionPoint Lining::middle(int strip) const {
  SectionPoint const a = tunnel_.inset(lines_[strip], 0.5), b = tunnel_.inset(lines_[next(strip)], 0.5);
  return {(a.x + b.x) / 2, (a.z + b.z) / 2};
}

double Lining::width(int strip) const {
  SectionPoint const a = tunnel_.inset(lines_[strip], 0.5), b = tunnel_.inset(lines_[next(strip)], 0.5);
  return std::hypot(b.x - a.x, b.z - a.z);
}

std::array<StripVector, 6> Lining::strains(int strip, double wavenumber, double at) const {
  SectionPoint const start = tunnel_.inset(lines_[strip], 0.5), centre = middle(strip);
  double const b = wavenumber, l = width(strip), tx = 2 * (centre.x - start.x) / l, tz = 2 * (centre.z - start.z) / l;
  std::array<StripVector, 6> rows{};
  for (std::size_t end = 0; end < 2; ++end) {
    SectionPoint const line = lines_[end == 0 ? strip : next(strip)], inner = tunnel_.inset(line, 0.5);
    double const dx = inner.x - line.x, dz = inner.z - line.z;
    // This end's shape functions, with t from this end: linear, and cubic for its deflection and its rotation.
    double const t = end == 0 ? at : 1 - at, way = end == 0 ? 1 : -1, linear = 1 - t, linear_slope = -way / l;
    double const of_deflection[] = {1 - t * t * (3 - 2 * t), way * 6 * t * (t - 1) / l, (12 * t - 6) / (l * l)};
    double const of_rotation[] = {way * l * t * squared(1 - t), (1 - t) * (1 - 3 * t), way * (6 * t - 4) / l};
    for (std::size_t k = 0; k < 4; ++k) {
      double unit[4] = {};
      unit[k] = 1;
      auto const [u, v, w, rotation] = unit;
      double const x = u - rotation * dz, z = w + rotation * dx;
      double const across = tx * x + tz * z, inwards = tx * z - tz * x, along = b > 0 ? v + b * (dx * u + dz * w) : 0;
      double deflection[3];
      for (int i = 0; i < 3; ++i) deflection[i] = of_deflection[i] * inwards + of_rotation[i] * rotation;
      double const own[] = {linear_slope * across, b * linear * along,    linear_slope * along - b * linear * across,
                            -deflection[2],        b * b * deflection[0], 2 * b * deflection[1]};
      for (std::size_t row = 0; row < 6; ++row) rows[row][4 * end + k] = own[row];
    }
  }
  return rows;
}

std::array<StripVector, 8> Lining::stiffness(int strip, double wavenumber) const {
  std::array<StripVector, 8> matrix{};
  for (auto const& [at, weight] : kGaussPoints) {
    std::array<StripVector, 6> const rows = strains(strip, wavenumber, at);
    for (int i = 0; i < 36; ++i) {
      double const factor = weight * width(strip) * rigidity_[i / 6][i % 6];
      for (int k = 0; k < 64 && factor != 0; ++k)
        matrix[k / 8][k % 8] += factor * rows[i / 6][k / 8] * rows[i % 6][k % 8];
    }
  }
  return matrix;
}

/// Half goes to each edge, with no moment, so that a ring of flat strips is not bent by it.
StripVector Lining::pressure_forces(int strip) const {
  SectionPoint const ends[] = {lines_[strip], lines_[next(strip)]};
  SectionPoint const inner[] = {tunnel_.inset(ends[0], 1), tunnel_.inset(ends[1], 1)};
  double const x = tunnel_.pressure * (inner[1].z - inner[0].z) / 2,
               z = tunnel_.pressure * (inner[0].x - inner[1].x) / 2;
  auto const moment = [&](int end) { return z * (inner[end].x - ends[end].x) - x * (inner[end].z - ends[end].z); };
  return {x, 0, z, moment(0), x, 0, z, moment(1)};
}

std::array<double, 2> Lining::resultants(int strip, double wavenumber, StripVector const& motion) const {
  std::array<StripVector, 6> const rows = strains(strip, wavenumber, 0.5);
  std::array<double, 2> sums{};
  for (std::size_t i = 0; i < 6; ++i) {
    double const strain = std::inner_product(motion.begin(), motion.end(), rows[i].begin(), 0.0);
    sums[0] -= rigidity_[0][i] * strain;
    sums[1] += rigidity_[3][i] * strain;
  }
  // Round a curve the inner fibres are the shorter, so a thrust strains them more (Winkler).
  if (!tunnel_.has_walls() || middle(strip).z < tunnel_.centre.z)
    sums[1] -= sums[0] * squared(tunnel_.thickness) / (12 * (tunnel_.radius + tunnel_.thickness / 2));
  return sums;
}

}  // namespace highfill::layered

#include "host/layered/method/problem.hpp"

#include <algorithm>
#include <cmath>

#include "materials/functions.hpp"
#include "materials/principal.hpp"

namespace highfill::layered {

double Stratum::strength() const {
  return 2 * cohesion * std::cos(friction * kRadiansPerDegree) / (1 - std::sin(friction * kRadiansPerDegree));
}

double Stratum::yield_strain() const { return std::sqrt(2.0 / 3) * strength() / (2 * elasticity.moduli().shear); }

double Stratum::utilisation(Sym<double> const& stress) const {
  Principal<double> const s = PrincipalAxes(stress).values();
  return (s.major - s.minor + (s.major + s.minor) * std::sin(friction * kRadiansPerDegree)) /
         (2 * cohesion * std::cos(friction * kRadiansPerDegree));
}

SectionPoint Tunnel::on_arc(double angle) const {
  return {centre.x + outer_radius() * std::sin(angle), centre.z - outer_radius() * std::cos(angle)};
}

double Tunnel::angle_at(double z) const { return std::acos(std::clamp((centre.z - z) / outer_radius(), -1.0, 1.0)); }

double Tunnel::half_width(double z) const {
  if (z <= crown() || z > invert()) return 0;
  return outer_radius() * (has_walls() && z > centre.z ? 1 : std::sin(angle_at(z)));
}

SectionPoint Tunnel::inset(SectionPoint const& point, double share) const {
  double const across = 1 - share * thickness / outer_radius();
  double const down = has_walls() && point.z > centre.z ? 1 - share * thickness / (wall_height + thickness) : across;
  return {centre.x + across * (point.x - centre.x), centre.z + down * (point.z - centre.z)};
}

std::vector<double> Problem::interfaces() const {
  std::vector<double> depths{0};
  for (Stratum const& stratum : strata) depths.push_back(depths.back() + stratum.thickness);
  return depths;
}

int Problem::stratum_at(double z) const {
  std::size_t index = 0;
  for (; index + 1 < strata.size() && z >= strata[index].thickness; ++index) z -= strata[index].thickness;
  return static_cast<int>(index);
}

double Problem::point(Direction direction) const {
  std::optional<Span> const span = loads.empty() ? std::nullopt : loads[0].spans[direction];
  return span ? span->centre() : centre(direction);
}

std::optional<Span> Problem::extent(Direction direction) const {
  std::optional<Span> all;
  if (tunnel && direction == kAcross)
    all = {tunnel->centre.x - tunnel->outer_radius(), tunnel->centre.x + tunnel->outer_radius()};
  for (SurfaceLoad const& load : loads) {
    if (auto const own = load.spans[direction])
      all = all ? Span{std::min(all->from, own->from), std::max(all->to, own->to)} : own;
  }
  return all;
}

double Problem::centre(Direction direction) const {
  return tunnel && direction == kAcross ? tunnel->centre.x : extent(direction).value_or(Span()).centre();
}

bool Problem::is_symmetric(Direction direction) const {
  double const twice = 2 * centre(direction), slack = 1e-9 * depth();
  auto const count = [&](SurfaceLoad const& wanted) {
    auto const alike = [slack](std::optional<Span> const& a, std::optional<Span> const& b) {
      return a && b ? std::abs(a->from - b->from) + std::abs(a->to - b->to) < slack : !a && !b;
    };
    return std::count_if(loads.begin(), loads.end(), [&](SurfaceLoad const& own) {
      return own.pressure == wanted.pressure && alike(own.spans[0], wanted.spans[0]) &&
             alike(own.spans[1], wanted.spans[1]);
    });
  };
  return std::all_of(loads.begin(), loads.end(), [&](SurfaceLoad const& load) {
    SurfaceLoad image = load;
    if (auto const span = load.spans[direction]) image.spans[direction] = {twice - span->to, twice - span->from};
    return count(image) == count(load);
  });
}

double Problem::narrowest_load(Direction direction) const {
  double least = HUGE_VAL;
  for (SurfaceLoad const& load : loads)
    least = std::min(least, load.spans[direction].value_or(Span{0, least}).length());
  return least;
}

double Problem::load_scale() const { return std::min({narrowest_load(kAcross), narrowest_load(kAlong), 4 * depth()}); }

}  // namespace highfill::layered

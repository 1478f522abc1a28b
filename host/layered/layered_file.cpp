#include "host/layered/layered_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/support/text.hpp"
#include "host/support/toml_keys.hpp"

namespace highfill::layered {
namespace {

using Range = Keys::Range;

int count_or(Keys& keys, std::string const& key, int otherwise, int least, int most) {
  toml::node const* const node = keys.find(key, false, "");
  double const value = node == nullptr ? otherwise : node->is_number() ? node->value_or(-1.0) : -1;
  if (node == nullptr || (value >= least && value <= most && value == std::floor(value)))
    return static_cast<int>(value);
  keys.refuse(key, fmt::format("a whole number from {} to {}", least, most));
  return otherwise;
}

double at_most(Keys& keys, std::string const& key, std::string_view what, double most) {
  double const value = keys.number(key, what, Range::kNotNegative);
  toml::node const* const node = keys.find(key, false, "");
  if (value > most && node != nullptr && node->value_or(0.0) == value)
    keys.refuse(key, fmt::format("{}, from 0 to {:g}", what, most));
  return std::min(value, most);
}

Elasticity read_elasticity(Keys& keys) {
  return {keys.number("E", "Young's modulus"), at_most(keys, "nu", "Poisson's ratio", 0.49)};
}

Stratum read_stratum(Keys& keys) {
  Stratum stratum{keys.number("thickness", "its thickness"), read_elasticity(keys)};
  stratum.cohesion = keys.number("cohesion", "the cohesion, without which weightless ground has no strength");
  stratum.friction = at_most(keys, "friction_angle", "the friction angle in degrees", 70);
  if (keys.has("dilation_angle"))
    stratum.dilation = at_most(keys, "dilation_angle", "the dilation angle in degrees", stratum.friction);
  return stratum;
}

SurfaceLoad read_load(Keys& keys) {
  SurfaceLoad load;
  for (Direction const direction : {kAcross, kAlong}) {
    std::string const key = direction == kAcross ? "x" : "y";
    toml::node const* const node = keys.find(key, false, "");
    if (node == nullptr) continue;
    toml::array const* const ends = node->as_array();
    bool const is_pair = ends != nullptr && ends->size() == 2 && (*ends)[0].is_number() && (*ends)[1].is_number();
    Span const span = is_pair ? Span{(*ends)[0].value_or(0.0), (*ends)[1].value_or(0.0)} : Span();
    if (span.length() > 0 && std::abs(span.from) + std::abs(span.to) < 1e9 * std::min(1.0, span.length())) {
      load.spans[direction] = span;
    } else {
      keys.error(
          key,
          "give where the load starts and ends, as [from, to] with the lower first; or leave it out if it has no end");
    }
  }
  load.pressure = keys.number("pressure", "the pressure, positive down", Range::kAny);
  return load;
}

Tunnel read_tunnel(Keys& keys) {
  Tunnel tunnel;
  bool const is_arch = keys.choice("shape", true, {"circle", "arch"}) == 1;
  tunnel.centre = {keys.number_or("x", 0, "where its axis lies", Range::kAny),
                   keys.number("depth", "the depth of the centre of its circle or arch")};
  tunnel.radius = keys.number("radius", "the radius inside the lining");
  if (is_arch) tunnel.wall_height = keys.number("wall_height", "the height of its straight walls, inside the lining");
  if (!is_arch && keys.has("wall_height"))
    keys.error("wall_height", "a circle has no walls; leave it out, or make the shape \"arch\"");
  tunnel.pressure = keys.number_or("pressure", 0, "the pressure inside", Range::kAny);
  keys.section("lining", true, [&tunnel](Keys& lining) {
    tunnel.thickness = lining.number("thickness", "its thickness");
    tunnel.elasticity = read_elasticity(lining);
  });
  return tunnel;
}

void read_wishes(Keys& keys, SeriesWishes& wishes) {
  for (Direction const direction : {kAcross, kAlong}) {
    std::string const axis = direction == kAcross ? "x" : "y";
    wishes.box[direction] = keys.number_or("box_" + axis, 0, "the side of the box");
    wishes.harmonics[direction] = count_or(keys, "harmonics_" + axis, 0, 2, 10000);
  }
  wishes.sublayer = keys.number_or("sublayer", 0, "the greatest thickness of a finite layer");
}

/// What one key cannot show by itself.
void check_together(Problem const& problem, toml::table const& file, Diagnostics& diagnostics) {
  Keys const root(&file, "", diagnostics), series(file["series"].as_table(), "series", diagnostics);
  double const depth = problem.depth();
  auto const presses = [](SurfaceLoad const& load) { return load.pressure != 0; };
  if (std::none_of(problem.loads.begin(), problem.loads.end(), presses) &&
      problem.tunnel.value_or(Tunnel()).pressure == 0)
    root.error("load", "nothing loads the ground; add a [[load]] with a pressure, or a pressure in the [tunnel]");
  if (problem.tunnel) {
    Tunnel const& tunnel = *problem.tunnel;
    Keys const keys(file["tunnel"].as_table(), "tunnel", diagnostics);
    if (std::min(tunnel.crown(), depth - tunnel.invert()) < 0.05 * tunnel.outer_radius()) {
      keys.error("depth",
                 fmt::format("the lining runs from a depth of {:g} to {:g}, and the ground from 0 to {:g}; keep it "
                             "inside, by a twentieth of its radius",
                             tunnel.crown(), tunnel.invert(), depth));
    }
    if (tunnel.thickness > 0.4 * tunnel.radius || tunnel.thickness < 1e-3 * tunnel.radius)
      keys.error("lining", "it is taken as a shell; give a thickness of 0.001 to 0.4 times the radius");
    if (tunnel.has_walls() && tunnel.wall_height < 0.05 * tunnel.radius)
      keys.error("wall_height", "give at least a twentieth of the radius");
    if (tunnel.radius < 1e-3 * depth)
      keys.error("radius", "it is under a thousandth of the ground's depth; check the units");
  }
  if (problem.wishes.sublayer > 0 && problem.wishes.sublayer < depth / 1000)
    series.error("sublayer", fmt::format("that makes over 1000 layers; give at least {:g}", depth / 1000));
  for (Direction const direction : {kAcross, kAlong}) {
    char const axis = "xy"[direction];
    double const centre = problem.centre(direction), side = problem.wishes.box[direction];
    Span const extent = problem.extent(direction).value_or(Span{centre, centre});
    double needed = 2 * std::max(extent.to - centre, centre - extent.from);
    if (problem.tunnel && direction == kAcross) needed = std::max(needed, 4 * problem.tunnel->outer_radius());
    if (side > 0 && side < needed)
      series.error(fmt::format("box_{}", axis),
                   fmt::format("the loads and the tunnel need a box of at least {:g}", needed));
    if (problem.narrowest_load(direction) < 1e-4 * std::max(depth, needed))
      root.error(
          "load",
          fmt::format("one is under 1e-4 of the ground's depth or the loads' extent in {}; check the units", axis));
  }
}

}  // namespace

Problem read_problem(std::filesystem::path const& path) {
  toml::table const file = parse_toml(path);
  Diagnostics diagnostics;
  diagnostics.add_file(as_utf8(path.string()));
  Keys root(&file, "", diagnostics);
  Problem problem;
  problem.title = root.text("title", false, "a title");
  problem.orders = count_or(root, "orders", problem.orders, 1, Problem::kMostOrders);
  problem.terms = count_or(root, "terms", problem.terms, 2, Problem::kMostTerms);
  root.sections("layer", true, [&problem](Keys& keys) { problem.strata.push_back(read_stratum(keys)); });
  root.sections("load", false, [&problem](Keys& keys) { problem.loads.push_back(read_load(keys)); });
  if (root.has("tunnel")) root.section("tunnel", true, [&problem](Keys& keys) { problem.tunnel = read_tunnel(keys); });
  root.section("series", false, [&problem](Keys& keys) { read_wishes(keys, problem.wishes); });
  root.refuse_unknown();
  if (!diagnostics.has_errors()) check_together(problem, file, diagnostics);
  diagnostics.throw_errors();
  return problem;
}

}  // namespace highfill::layered

// highfill point.
#include <fmt/format.h>

#include <algorithm>

#include "host/cli/commands.hpp"
#include "host/deck/materials/material_file.hpp"
#include "host/point/conditions.hpp"
#include "host/point/matching.hpp"
#include "host/point/plot.hpp"
#include "host/support/errors.hpp"
#include "host/support/output_file.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

void print_match(PointOptions const& options) {
  std::vector<double> const given = parse_numbers(options.mohr_coulomb, "--mohr-coulomb");
  if (given.size() != 2) throw InputError("--mohr-coulomb: give the cohesion and the friction angle, as 10,30");
  Match const match = options.match == "triaxial"       ? Match::kTriaxial
                      : options.match == "plane-strain" ? Match::kPlaneStrain
                                                        : Match::kPlaneStrainAssociated;
  MatchedCone const cone = match_mohr_coulomb(given[0], given[1], match);
  fmt::print("{}", cone.keywords);
  if (!cone.warning.empty()) fmt::print(stderr, "warning: {}\n", cone.warning);
}

std::vector<Leg> legs_in(PointOptions const& options) {
  if (options.legs.empty() == options.test.empty())
    throw InputError("give the loading, either with --leg or with --test");
  if (options.legs.empty())
    return legs_of({options.test, parse_numbers(options.strain, "--strain"), parse_numbers(options.load, "--load"),
                    options.duration, options.rate});
  std::vector<Leg> legs(options.legs.size());
  std::transform(options.legs.begin(), options.legs.end(), legs.begin(), parse_leg);
  return legs;
}

std::vector<Readings> read_all(std::vector<std::string> const& files, std::string const& renamed) {
  std::vector<Readings> all;
  for (std::string const& file : files) {
    Readings& own = all.emplace_back(read_readings(file, renamed));
    std::vector<std::string> ranges;
    for (auto const& [quantity, values] : own.columns) {
      auto const [low, high] = range_of(values);
      if (low <= high) ranges.push_back(fmt::format("{} {:g} to {:g}", label_of(quantity), low + 0.0, high + 0.0));
    }
    fmt::print(stderr, "note: {}: {} rows: {}{}{}\n", own.name, own.columns.begin()->second.size(),
               fmt::join(ranges, ", "), own.unused.empty() ? "" : "; not used: ", fmt::join(own.unused, ", "));
    own.name = as_utf8(std::filesystem::path(file).stem().string());
  }
  return all;
}

}  // namespace

void point_command(std::filesystem::path const& file, PointOptions const& options) {
  if (!options.mohr_coulomb.empty()) return print_match(options);
  if (file.empty()) throw InputError("give a file with the material, or --mohr-coulomb");
  MaterialFile read = read_material_file(file, options.material);
  PointConditions const conditions{parse_numbers(options.stress, "--stress"), options.void_ratio,
                                   parse_numbers(options.fields, "--fields"), parse_numbers(options.state, "--state"),
                                   parse_numbers(options.times, "--times"),   options.temperature};
  std::vector<Leg> const legs = legs_in(options);
  std::vector<Readings> curves = read_all(options.curves, "");
  std::vector<Readings> const data = read_all(options.data, options.columns);

  PointPath const path = test_point(read.material, file, conditions, legs);
  for (std::string const& note : read.notes) fmt::print(stderr, "note: {}\n", note);
  read.warnings.insert(read.warnings.end(), path.warnings.begin(), path.warnings.end());
  for (std::string const& warning : read.warnings) fmt::print(stderr, "warning: {}\n", warning);
  fmt::print("{}\n", fmt::join(path.names, ","));
  for (std::vector<double> const& row : path.rows) fmt::print("{:.10g}\n", fmt::join(row, ","));
  if (!options.plot.empty()) {
    curves.push_back(readings_of(path, options.label.empty() ? as_utf8(file.stem().string()) : options.label));
    bool const holds = std::any_of(legs.begin(), legs.end(), [](Leg const& leg) { return leg.holds(); });
    write_text(options.plot, plot_test(curves, data, holds));
  }
  if (!path.failure.empty()) throw AnalysisFailure(path.failure);
}

}  // namespace highfill

// highfill point.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "host/cli/commands.hpp"
#include "host/deck/read_deck.hpp"
#include "host/point/matching.hpp"
#include "host/point/plot.hpp"
#include "host/support/errors.hpp"
#include "host/support/output_file.hpp"
#include "host/support/text.hpp"
#include "host/user/routines.hpp"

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

PointStart start_of(PointOptions const& options, Material const& material, std::vector<double>& solution) {
  PointStart start;
  std::vector<double> stress = parse_numbers(options.stress, "--stress");
  if (stress.size() == 1) stress.resize(3, stress[0]);
  if (!stress.empty() && stress.size() != 3 && stress.size() != 6)
    throw InputError(
        "--stress: give s11,s22,s33,s12,s13,s23, the first three of them, or one for all three; tension is positive");
  start.stress_by_routine = stress.empty() && user_routines().sigini != nullptr;
  stress.resize(6);
  start.stress = sym_at(stress.data());
  start.void_ratio = options.void_ratio;
  std::vector<double> const fields = parse_numbers(options.fields, "--fields");
  if (static_cast<int>(fields.size()) > material.map.field_count)
    throw InputError(fmt::format("--fields: material {} depends on {} fields; give no more", material.name,
                                 material.map.field_count));
  std::copy(fields.begin(), fields.end(), start.fields);
  solution = parse_numbers(options.state, "--state");
  if (static_cast<int>(solution.size()) > material.map.user_count)
    throw InputError(fmt::format("--state: material {} has {} state variables; give no more", material.name,
                                 material.map.user_count));
  start.solution_by_routine = solution.empty() && user_routines().sdvini != nullptr;
  solution.resize(material.map.user_count);
  start.solution = &solution;
  return start;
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

std::vector<double> times_in(PointOptions const& options, std::vector<Leg> const& legs) {
  std::vector<double> times = parse_numbers(options.times, "--times");
  if (times.empty()) return usual_times(legs);
  double const end =
      std::accumulate(legs.begin(), legs.end(), 0.0, [](double sum, Leg const& leg) { return sum + leg.duration; });
  if (!std::is_sorted(times.begin(), times.end()) || times.front() < 0 || times.back() > end * (1 + 1e-12))
    throw InputError(fmt::format("--times: give times that ascend, from 0 to {}, where the last leg ends", end));
  return times;
}

std::vector<Readings> read_all(std::vector<std::string> const& files, std::string const& renamed) {
  std::vector<Readings> all;
  for (std::string const& file : files) {
    Readings& own = all.emplace_back(read_readings(file, renamed));
    std::vector<std::string> ranges;
    for (auto const& [quantity, values] : own.columns) {
      double low = kHuge, high = -kHuge;
      for (double const value : values) low = std::min(low, value), high = std::max(high, value);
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
  Material& material = read.material;
  material.lay_out(material.user.calls_any() && !options.fields.empty() ? kMostFields : 0, options.void_ratio > 0);
  std::vector<double> solution;
  PointStart const start = start_of(options, material, solution);
  std::vector<Leg> const legs = legs_in(options);
  std::vector<double> const times = times_in(options, legs);
  std::vector<Readings> curves = read_all(options.curves, "");
  std::vector<Readings> const data = read_all(options.data, options.columns);

  PointPath const path = drive_point(material, start, legs, times);
  for (std::string const& note : read.notes) fmt::print(stderr, "note: {}\n", note);
  read.warnings.insert(read.warnings.end(), path.warnings.begin(), path.warnings.end());
  for (std::string const& warning : read.warnings) fmt::print(stderr, "warning: {}\n", warning);
  fmt::print("{}\n", fmt::join(path.names, ","));
  for (std::vector<double> const& row : path.rows) fmt::print("{:.10g}\n", fmt::join(row, ","));
  if (!options.plot.empty()) {
    curves.push_back(readings_of(path, options.label.empty() ? as_utf8(file.stem().string()) : options.label));
    OutputFile svg(options.plot);
    svg.print("{}", plot_test(curves, data,
                              std::any_of(legs.begin(), legs.end(), [](Leg const& leg) { return leg.holds(); })));
    svg.flush();
  }
  if (!path.failure.empty()) throw AnalysisFailure(path.failure);
}

}  // namespace highfill

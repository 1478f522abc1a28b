#include "host/point/conditions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/support/errors.hpp"
#include "host/user/job.hpp"
#include "host/user/routines.hpp"
#include "host/user/utilities.hpp"

namespace highfill {
namespace {

/// It points to the given state, which is filled up with zeros.
PointStart start_of(PointConditions& given, Material const& material) {
  PointStart start;
  std::vector<double> stress = given.stress;
  if (stress.size() == 1) stress.resize(3, stress[0]);
  if (!stress.empty() && stress.size() != 3 && stress.size() != 6)
    throw InputError(
        "--stress: give s11,s22,s33,s12,s13,s23, the first three of them, or one for all three; tension is positive");
  start.stress_by_routine = stress.empty() && user_routines().sigini != nullptr;
  stress.resize(6);
  start.stress = sym_at(stress.data());
  start.void_ratio = given.void_ratio;
  start.temperature = given.temperature.value_or(0);
  if (!std::isfinite(start.temperature)) throw InputError("--temperature: give a finite number");
  if (static_cast<int>(given.fields.size()) > material.map.numbered_fields())
    throw InputError(fmt::format("--fields: material {} depends on {} fields; give no more", material.name,
                                 material.map.numbered_fields()));
  std::copy(given.fields.begin(), given.fields.end(), start.fields);
  if (static_cast<int>(given.state.size()) > material.map.user_count)
    throw InputError(fmt::format("--state: material {} has {} state variables; give no more", material.name,
                                 material.map.user_count));
  start.solution_by_routine = given.state.empty() && user_routines().sdvini != nullptr;
  if (!given.state.empty()) start.solution = &given.state;
  given.state.resize(material.map.user_count);
  return start;
}

std::vector<double> checked_times(std::vector<double> const& times, std::vector<Leg> const& legs) {
  if (times.empty()) return usual_times(legs);
  double const end =
      std::accumulate(legs.begin(), legs.end(), 0.0, [](double sum, Leg const& leg) { return sum + leg.duration; });
  if (!std::is_sorted(times.begin(), times.end()) || times.front() < 0 || times.back() > end * (1 + 1e-12))
    throw InputError(fmt::format("--times: give times that ascend, from 0 to {}, where the last leg ends", end));
  return times;
}

}  // namespace

PointPath test_point(Material material, std::filesystem::path const& file, PointConditions conditions,
                     std::vector<Leg> const& legs) {
  material.lay_out(
      {conditions.fields.empty() ? 0 : kMostFields, conditions.temperature.has_value(), conditions.void_ratio > 0});
  Model model;
  model.job = job_of(file);
  JobInHand const job(model);
  PointStart const start = start_of(conditions, material);
  PointPath path = drive_point(material, start, legs, checked_times(conditions.times, legs));
  if (material.grid.temperatures > 0 && !conditions.temperature)
    path.warnings.push_back(
        fmt::format("material {} depends on temperature, which is 0 here; give --temperature", material.name));
  if (std::string warning = take_routine_warning(); !warning.empty()) path.warnings.push_back(std::move(warning));
  return path;
}

}  // namespace highfill

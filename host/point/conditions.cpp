#include "host/point/conditions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "host/support/errors.hpp"
#include "host/user/routines.hpp"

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
  if (static_cast<int>(given.fields.size()) > material.map.field_count)
    throw InputError(fmt::format("--fields: material {} depends on {} fields; give no more", material.name,
                                 material.map.field_count));
  std::copy(given.fields.begin(), given.fields.end(), start.fields);
  if (static_cast<int>(given.state.size()) > material.map.user_count)
    throw InputError(fmt::format("--state: material {} has {} state variables; give no more", material.name,
                                 material.map.user_count));
  start.solution_by_routine = given.state.empty() && user_routines().sdvini != nullptr;
  given.state.resize(material.map.user_count);
  start.solution = &given.state;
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

PointPath test_point(Material material, PointConditions conditions, std::vector<Leg> const& legs) {
  material.lay_out(material.user.calls_any() && !conditions.fields.empty() ? kMostFields : 0,
                   conditions.void_ratio > 0);
  PointStart const start = start_of(conditions, material);
  return drive_point(material, start, legs, checked_times(conditions.times, legs));
}

}  // namespace highfill

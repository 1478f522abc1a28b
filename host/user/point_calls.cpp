#include "host/user/point_calls.hpp"

#include <fmt/format.h>

#include <cmath>

#include "host/user/point_variables.hpp"
#include "host/user/routines.hpp"
#include "host/user/utilities.hpp"

namespace highfill {

namespace {

thread_local std::vector<double> given_states, changed_states, own_values;

void expect_finite(double const* values, int count, char const* routine, char const* what) {
  if (!std::all_of(values, values + count, [](double value) { return std::isfinite(value); }))
    stop_with(fmt::format("{} returns {} that is not a finite number (NaN)", routine, what));
}

/// The further arguments of the routines that may call GETVRM.
struct Axes {
  explicit Axes(Matrix const& rows) : directions(by_columns(transpose(rows))) {}

  Nine directions, basis = by_columns(kIdentity);
  std::array<char, kNameLength> name = padded("");
  int handles[4][8] = {};
};

}  // namespace

bool call_field_routine(Material const& material, HostPoint& point, Clock const& clock) {
  Increment const increment(material, point);
  Common c(material, point, clock);
  PointVariables const variables(material, point, increment.axes, increment.strain_before);
  Axes axes(increment.axes);
  double* const own = point.state + material.map.user;
  Roomy states(changed_states, own, c.states);
  if (material.user.explicit_fields) {
    int count = static_cast<int>(material.user.field_constants.size());
    Roomy states_before(given_states, own, c.states),
        constants(own_values, material.user.field_constants.data(), count);
    call(user_routines().vusdfld, &c.one, &c.states, &c.fields, &count, &c.three, &c.shears, &c.element, &c.number,
         &c.one, &c.one, c.end_time, c.end_time + 1, c.dt, c.name.data(), c.position, axes.directions.data(),
         axes.basis.data(), &c.length, constants.data(), states_before.data(), states.data(), c.fields_after,
         kNameLength);
  } else {
    call(user_routines().usdfld, c.fields_after, states.data(), &c.shortening, axes.directions.data(),
         axes.basis.data(), &c.length, c.time, c.dt, c.name.data(), axes.name.data(), &c.fields, &c.states, &c.element,
         &c.number, &c.one, &c.one, c.step, &c.increment, &c.three, &c.shears, c.position, axes.handles[0],
         axes.handles[1], axes.handles[2], axes.handles[3], kNameLength, kNameLength);
  }
  states.give_back(own);
  expect_finite(c.fields_after, c.fields, material.user.explicit_fields ? "VUSDFLD" : "USDFLD", "a field");
  std::copy_n(c.fields_after, c.fields, point.state + material.map.next_fields() + material.map.temperatures);
  return !(c.shortening < 1);
}

void call_uvarm(Material const& material, HostPoint& point, Clock const& clock) {
  StateMap const& map = material.map;
  Common c(material, point, clock);
  Matrix const rows = material.is_oriented() ? axes_at(point.state + map.axes) : kIdentity;
  PointVariables const variables(material, point, rows, sym_at(point.state + map.history + Material::kTotalStrain));
  Axes axes(rows);
  int count = map.output_count;
  Roomy values(own_values, point.state + map.outputs, count);
  call(user_routines().uvarm, values.data(), axes.directions.data(), axes.basis.data(), c.end_time, c.dt, c.name.data(),
       axes.name.data(), &count, &c.element, &c.number, &c.one, &c.one, c.step, &c.increment, &c.three, &c.shears,
       c.position, axes.handles[0], axes.handles[1], axes.handles[2], axes.handles[3], kNameLength, kNameLength);
  std::copy_n(values.data(), count, point.state + map.outputs);
}

void call_sdvini(Material const& material, HostPoint& point) {
  Common c(material, point, {});
  Roomy states(changed_states, point.state + material.map.user, c.states);
  call(user_routines().sdvini, states.data(), c.position, &c.states, &c.dimension, &c.element, &c.number, &c.one,
       &c.one);
  states.give_back(point.state + material.map.user);
  expect_finite(states.data(), c.states, "SDVINI", "a state variable");
}

double call_voidri(HostPoint const& point) {
  double ratio = 0, position[3] = {point.where.position.x, point.where.position.y, point.where.position.z};
  int element = point.element;
  call(user_routines().voidri, &ratio, position, &element);
  expect_finite(&ratio, 1, "VOIDRI", "a void ratio");
  if (ratio < 0) stop_with(fmt::format("VOIDRI returns the void ratio {:g}; it has to be above 0", ratio));
  return ratio;
}

Sym<double> call_sigini(Material const& material, HostPoint const& point) {
  Common c(material, point, {});
  Six stress{};
  std::string names = std::string(kNameLength, ' ') + "C3D8" + std::string(kNameLength - 4, ' ');
  int rebar = 0;
  call(user_routines().sigini, stress.data(), c.position, &c.components, &c.dimension, &c.element, &c.number, &c.one,
       &c.one, &rebar, names.data(), kNameLength);
  expect_finite(stress.data(), 6, "SIGINI", "a stress");
  return sym_at(stress.data());
}

/// Creep has the whole increment, whatever other routines were shown of it.
UserCreep::UserCreep(Material const& material, HostPoint const& point, Clock const& clock)
    : material_(material),
      common_(material, point, clock),
      creep_time_(clock.creep_time + clock.dt),
      states_(point.state + material.map.user),
      last_states_(states_, states_ + material.map.user_count) {
  common_.dt[0] = clock.dt;
  for (auto const& [mechanism, variable] :
       {std::pair(kShearCreep, Variable::kCEEQ), {kConsolidationCreep, Variable::kCESW}}) {
    if (material.has(variable)) crept_[mechanism] = point.state[material.states_of(variable)[0]];
  }
}

/// The routine may use the strain at the end of the increment, so its answer has to agree with what it was shown.
double UserCreep::increment(CreepMechanism mechanism, CreepStress<double> const& stress) const {
  constexpr double kTolerance = 1e-14;  // relative
  double found = call_creep(mechanism, stress, 0);
  if (found == 0) return 0;
  find_root(found, 0.5 / found, kTolerance, [&](double expected) {
    found = call_creep(mechanism, stress, expected);
    return (found - expected) / (found + expected + kTiny);
  });
  return found;
}

double UserCreep::call_creep(CreepMechanism mechanism, CreepStress<double> stress, double expected) const {
  constexpr double kMostStrain = 1e3;  // a trial stress far above the answer may give any amount
  Common c = common_;
  double shear[5] = {}, swelling[5] = {}, energy = 0, time[3] = {c.end_time[0], c.end_time[1], creep_time_};
  double strains[2][2] = {{crept_[0], crept_[0]}, {crept_[1], crept_[1]}};
  strains[mechanism][1] += expected;
  stress.shear = std::max(stress.shear, 0.0);
  if (material_.parameters.is<CapParameters>()) stress.pressure = std::max(stress.pressure, 0.0);
  int implicit = 1, at_end = 1;
  Roomy states(changed_states, states_, c.states);
  call(user_routines().creep, shear, swelling, states.data(), &energy, strains[0], strains[1], &stress.pressure,
       &stress.shear, &c.next_temperature, &c.warming, c.fields_after, c.field_changes, time, c.dt, c.name.data(),
       &implicit, &at_end, c.position, &c.states, &c.element, &c.number, &c.one, &c.one, c.step, &c.increment,
       kNameLength);
  states.give_back(last_states_.data());
  double const strain = std::min(mechanism == kShearCreep ? shear[0] : swelling[0], kMostStrain);
  expect_finite(&strain, 1, "CREEP", "a strain");
  if (strain < 0) stop_with(fmt::format("CREEP returns the strain {:g}; it has to be 0 or more", strain));
  return strain;
}

void UserCreep::commit(HostPoint& point) const {
  std::copy(last_states_.begin(), last_states_.end(), point.state + material_.map.user);
}

}  // namespace highfill

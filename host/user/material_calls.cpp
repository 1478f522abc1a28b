#include "host/user/material_calls.hpp"

#include <algorithm>
#include <cstring>

#include "host/user/arguments.hpp"
#include "host/user/routines.hpp"
#include "host/user/utilities.hpp"

namespace highfill {
namespace {

/// R of F = R U, by Newton's iteration.
Matrix polar_rotation(Matrix r) {
  for (int i = 0; i < 30; ++i) {
    Matrix const change = 0.5 * (transpose(inverse(r)) - r);
    r = r + change;
    if (!(dot(change.x, change.x) + dot(change.y, change.y) + dot(change.z, change.z) > 1e-16)) break;
  }
  return r;
}

thread_local std::vector<double> old_states, new_states, own_constants;

/// With no *DEPVAR a routine may set a state variable that it never reads, and lose nothing. One that reads it gives
/// another stress when it is shown what it has set.
template <class Repeat>
void expect_no_use_of_lost_state(Roomy const& states, int count, Six const& stress, Repeat const& repeat) {
  if (count > 0 || !states.overflows() || repeat() == stress || !std::isfinite(stress[0] + stress[1] + stress[2]))
    return;
  stop_with("the user subroutine needs state variables, and its material has no *DEPVAR; add that");
}

bool call_umat(Material const& material, HostPoint& point, Clock const& clock) {
  Increment const increment(material, point);
  Common c(material, point, clock);
  bool const oriented = material.is_oriented();
  auto const local = [&](Sym<double> const& a) { return oriented ? rotated(increment.axes, a) : a; };
  auto const between = [&](Matrix const& axes, Matrix const& f) {
    return by_columns(oriented ? product(axes, times_transposed(f, axes)) : f);
  };
  Six const start = standard(local(point.stress));
  Six strain = standard(local(increment.strain_before), 2), step = standard(local(point.strain), 2);
  // An orientation turns with the material, so in its axes nothing spins.
  Nine spin = by_columns(oriented ? kIdentity : point.where.rotation);
  Nine before = between(increment.axes_before, increment.before), after = between(increment.axes, increment.after);
  double tangent[36] = {}, thermal[14] = {}, *const energies = increment.history + Material::kEnergies;
  Roomy states(new_states, point.state + material.map.user, c.states);
  Roomy constants(own_constants, material.user.constants.data(), c.constants);
  auto const call_from = [&](Six own) {
    call(user_routines().umat, own.data(), states.data(), tangent, energies, energies + 1, energies + 2, thermal,
         thermal + 1, thermal + 7, thermal + 13, strain.data(), step.data(), c.time, c.dt, &c.temperature, &c.warming,
         c.fields_before, c.field_changes, c.name.data(), &c.three, &c.shears, &c.components, &c.states,
         constants.data(), &c.constants, c.position, spin.data(), &c.shortening, &c.length, before.data(), after.data(),
         &c.element, &c.number, &c.one, &c.one, c.step, &c.increment, kNameLength);
    return own;
  };
  Six const stress = call_from(start);
  expect_no_use_of_lost_state(states, c.states, stress, [&] { return call_from(start); });
  states.give_back(point.state + material.map.user);
  increment.commit(point.strain, clock);
  point.stress = oriented ? rotated(transpose(increment.axes), sym_at(stress.data())) : sym_at(stress.data());
  point.moduli = {};
  for (int i = 3; i < c.components; ++i)
    point.moduli.shear = std::max(point.moduli.shear, tangent[i * (c.components + 1)]);
  for (int i = 0; i < 9; ++i) point.moduli.bulk += tangent[i % 3 + c.components * (i / 3)] / 9;
  return !(c.shortening < 1);
}

/// An increment in the axes that turn with R of F = R U, or with the orientation.
struct Corotated {
  Corotated(Material const& material, HostPoint const& point, Increment const& increment)
      : turns(material.is_oriented() || point.where.finite_strain),
        stress(in_vumat_order(point.stress)),
        strain(in_vumat_order(point.strain)),
        stretch_before(in_vumat_order(symmetric_part(increment.before))),
        stretch_after(in_vumat_order(symmetric_part(increment.after))) {
    if (!turns) return;
    Matrix const before = point.where.finite_strain ? polar_rotation(increment.before) : kIdentity;
    Matrix const after = point.where.finite_strain ? polar_rotation(increment.after) : kIdentity;
    Matrix const spun = product(point.where.rotation, before);  // as the stress arrives
    axes = material.is_oriented() ? increment.axes : transpose(after);
    auto const stretch = [&](Matrix const& f, Matrix const& r, Matrix const& own_axes) {
      Sym<double> const u = symmetric_part(product(transpose(r), f));
      return in_vumat_order(material.is_oriented() ? rotated(product(own_axes, r), u) : u);
    };
    stress = in_vumat_order(rotated(material.is_oriented() ? axes : transpose(spun), point.stress));
    strain = in_vumat_order(rotated(axes, point.strain));
    stretch_before = stretch(increment.before, before, increment.axes_before);
    stretch_after = stretch(increment.after, after, axes);
    Matrix const relative = product(transpose(after), spun);
    spin[0] = (relative.z.y - relative.y.z) / 2;
    spin[1] = (relative.x.z - relative.z.x) / 2;
    spin[2] = (relative.y.x - relative.x.y) / 2;
  }

  bool turns;
  Matrix axes = kIdentity;
  Six stress, strain, stretch_before, stretch_after;
  double spin[3] = {};
};

bool call_vumat(Material const& material, HostPoint& point, Clock const& clock) {
  Increment const increment(material, point);
  Common c(material, point, clock);
  Corotated own(material, point, increment);

  Nine before = in_vumat_order(increment.before), after = in_vumat_order(increment.after);
  if (c.dimension == 2) before[4] = before[6], after[4] = after[6], own.spin[0] = own.spin[2];
  double* const energies = increment.history + Material::kEnergies;
  double energies_before[2] = {energies[0], energies[1]}, *const time = c.end_time;
  if (clock.increment == 0) time[0] = time[1] = 0;  // the data check
  double density = material.density > 0 ? material.density : 1;
  if (point.where.finite_strain) density /= dot(increment.after.x, cross(increment.after.y, increment.after.z));
  int information[8] = {0, c.number, 1, 1, 0, 7, c.element, 0};
  int block[8] = {1, c.number, 1, 1, c.element};  // its size, the point, the layer, the section point and the elements
  Roomy states_before(old_states, point.state + material.map.user, c.states),
      states(new_states, point.state + material.map.user, c.states);
  Roomy constants(own_constants, material.user.constants.data(), c.constants);
  auto const call_with = [&](Roomy& given) {
    Six found = own.stress;
    call(user_routines().vumat, block, &c.three, &c.shears, &c.states, &c.fields, &c.constants, information, time,
         time + 1, c.dt, c.name.data(), c.position, &c.length, constants.data(), &density, own.strain.data(), own.spin,
         &c.temperature, own.stretch_before.data(), before.data(), c.fields_before, own.stress.data(), given.data(),
         energies_before, energies_before + 1, &c.next_temperature, own.stretch_after.data(), after.data(),
         c.fields_after, found.data(), states.data(), energies, energies + 1, kNameLength);
    return found;
  };
  Six new_stress = call_with(states_before);
  expect_no_use_of_lost_state(states, c.states, new_stress, [&] { return call_with(states); });
  states.give_back(point.state + material.map.user);
  increment.commit(point.strain, clock);
  std::swap(new_stress[4], new_stress[5]);
  point.stress = own.turns ? rotated(transpose(own.axes), sym_at(new_stress.data())) : sym_at(new_stress.data());
  point.moduli = {};
  return true;
}

}  // namespace

bool call_material(Material const& material, HostPoint& point, Clock const& clock) {
  return (material.user.routine == UserMaterial::Routine::kUmat ? call_umat : call_vumat)(material, point, clock);
}

}  // namespace highfill

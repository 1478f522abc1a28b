#include "host/user/calls.hpp"

#include <algorithm>
#include <cstring>

#include "host/user/routines.hpp"
#include "host/user/utilities.hpp"

namespace highfill {
namespace {

using Matrix = Tensor<double>;
using Six = std::array<double, 6>;
using Nine = std::array<double, 9>;

constexpr Matrix kIdentity{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
constexpr std::size_t kNameLength = 80;

/// Fortran takes everything by reference, and the lengths of strings by value at the end.
template <class... Arguments>
void call(void* routine, Arguments... arguments) {
  reinterpret_cast<void (*)(Arguments...)>(routine)(arguments...);
}

Matrix product(Matrix const& a, Matrix const& b) { return times_transposed(a, transpose(b)); }
Matrix inverse(Matrix const& a) { return (1 / dot(a.x, cross(a.y, a.z))) * transpose(cofactors(a)); }

Nine by_columns(Matrix const& a) { return {a.x.x, a.y.x, a.z.x, a.x.y, a.y.y, a.z.y, a.x.z, a.y.z, a.z.z}; }
Matrix from_columns(double const* a) { return {{a[0], a[3], a[6]}, {a[1], a[4], a[7]}, {a[2], a[5], a[8]}}; }
Six standard(Sym<double> const& a, double shear = 1) {
  return {a.xx, a.yy, a.zz, shear * a.xy, shear * a.xz, shear * a.yz};
}
Six in_vumat_order(Sym<double> const& a) { return {a.xx, a.yy, a.zz, a.xy, a.yz, a.xz}; }
Nine in_vumat_order(Matrix const& a) { return {a.x.x, a.y.y, a.z.z, a.x.y, a.y.z, a.z.x, a.y.x, a.z.y, a.x.z}; }

/// R of F = R U, by Newton's iteration.
Matrix polar_rotation(Matrix r) {
  for (int i = 0; i < 30; ++i) {
    Matrix const change = 0.5 * (transpose(inverse(r)) - r);
    r = r + change;
    if (!(dot(change.x, change.x) + dot(change.y, change.y) + dot(change.z, change.z) > 1e-16)) break;
  }
  return r;
}

std::array<char, kNameLength> padded(std::string const& name) {
  std::array<char, kNameLength> letters{};
  letters.fill(' ');
  std::copy_n(name.begin(), std::min(name.size(), kNameLength), letters.begin());
  return letters;
}

/// A copy of a routine's array with room to spare, since routines often write past what the deck has declared.
class Roomy {
 public:
  static constexpr int kSpare = 64;

  Roomy(std::vector<double>& storage, double const* values, int count) : storage_(storage), count_(count) {
    storage.assign(count + kSpare, 0);
    std::copy_n(values, count, storage.begin());
  }

  double* data() { return storage_.data(); }

  /// State that is not kept would be wrong in every later increment.
  void give_back(double* values) const {
    std::copy_n(storage_.begin(), count_, values);
    int touched = 0;
    for (int i = 0; i < kSpare; ++i) touched += storage_[count_ + i] != 0 ? 1 : 0;
    if (touched == 0) return;
    complain("the user subroutine sets more state variables than the " + std::to_string(count_) +
             " that *DEPVAR gives; raise that");
    throw UserStop();
  }

 private:
  std::vector<double>& storage_;
  int count_;
};

/// The kinematics of one increment at a point, in global axes.
struct Increment {
  Increment(Material const& material, HostPoint const& point)
      : history(point.state + material.map.history),
        strain_before(sym_at(history + Material::kTotalStrain)),
        before(from_columns(history + Material::kDeformation)),
        after(before + point.where.gradient),
        axes(material.is_oriented() ? axes_at(point.state + material.map.axes) : kIdentity),
        axes_before(material.is_oriented() ? product(axes, point.where.rotation) : kIdentity) {
    if (!point.where.finite_strain) return;
    Matrix const half = 0.5 * point.where.gradient;
    after = product(product(inverse(kIdentity - half), kIdentity + half), before);
    strain_before = rotated(point.where.rotation, strain_before);
  }

  void keep(Sym<double> const& strain) const {
    put(strain_before + strain, history + Material::kTotalStrain);
    Nine const columns = by_columns(after);
    std::copy(columns.begin(), columns.end(), history + Material::kDeformation);
  }

  double* history;
  Sym<double> strain_before;
  Matrix before, after;      // the deformation gradient
  Matrix axes, axes_before;  // the material's, by rows
};

/// What the routines are all told. Nothing is const to Fortran.
struct Common {
  Common(Material const& material, HostPoint const& point, Clock const& clock)
      : name(padded(material.name)),
        position{point.where.position.x, point.where.position.y, point.where.position.z},
        time{clock.step_time, clock.total_time},
        dt{clock.dt, clock.dt, clock.dt},
        length(point.where.length),
        dimension(material.user.dimension),
        shears(dimension == 3 ? 3 : 1),
        components(3 + shears),
        states(material.map.user_count),
        constants(static_cast<int>(material.user.constants.size())),
        fields(material.map.field_count),
        element(point.element),
        number(point.where.number),
        step{clock.step, 1, point.where.finite_strain ? 1 : 0, 0},
        increment(clock.increment) {
    std::copy_n(point.state + std::max(material.map.fields, 0), fields, fields_before);
    std::copy_n(point.state + std::max(material.map.next_fields(), 0), fields, fields_after);
  }

  std::array<char, kNameLength> name;
  double position[3], time[2], dt[3], length, shortening = 1e36;
  double fields_before[16] = {}, fields_after[16] = {}, temperature[2] = {};
  int three = 3, one = 1, dimension, shears, components, states, constants, fields, element, number, step[4], increment;
};

thread_local std::vector<double> old_states, new_states, own_constants;

bool call_umat(Material const& material, HostPoint& point, Clock const& clock) {
  Increment const increment(material, point);
  Common c(material, point, clock);
  bool const oriented = material.is_oriented();
  auto const local = [&](Sym<double> const& a) { return oriented ? rotated(increment.axes, a) : a; };
  auto const between = [&](Matrix const& axes, Matrix const& f) {
    return by_columns(oriented ? product(axes, times_transposed(f, axes)) : f);
  };
  Six stress = standard(local(point.stress)), strain = standard(local(increment.strain_before), 2),
      step = standard(local(point.strain), 2);
  // An orientation turns with the material, so in its axes nothing spins.
  Nine spin = by_columns(oriented ? kIdentity : point.where.rotation);
  Nine before = between(increment.axes_before, increment.before), after = between(increment.axes, increment.after);
  double tangent[36] = {}, thermal[14] = {}, *const energies = increment.history + Material::kEnergies;
  for (int i = 0; i < c.fields; ++i) c.fields_after[i] -= c.fields_before[i];
  Roomy states(new_states, point.state + material.map.user, c.states);
  Roomy constants(own_constants, material.user.constants.data(), c.constants);
  call(user_routines().umat, stress.data(), states.data(), tangent, energies, energies + 1, energies + 2, thermal,
       thermal + 1, thermal + 7, thermal + 13, strain.data(), step.data(), c.time, c.dt, c.temperature,
       c.temperature + 1, c.fields_before, c.fields_after, c.name.data(), &c.three, &c.shears, &c.components, &c.states,
       constants.data(), &c.constants, c.position, spin.data(), &c.shortening, &c.length, before.data(), after.data(),
       &c.element, &c.number, &c.one, &c.one, c.step, &c.increment, kNameLength);
  states.give_back(point.state + material.map.user);
  increment.keep(point.strain);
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
  Six new_stress = own.stress;
  Nine before = in_vumat_order(increment.before), after = in_vumat_order(increment.after);
  if (c.dimension == 2) before[4] = before[6], after[4] = after[6], own.spin[0] = own.spin[2];
  double* const energies = increment.history + Material::kEnergies;
  double energies_before[2] = {energies[0], energies[1]}, time[2] = {c.time[0] + clock.dt, c.time[1] + clock.dt};
  if (clock.increment == 0) time[0] = time[1] = 0;  // the data check
  double density = material.density > 0 ? material.density : 1;
  if (point.where.finite_strain) density /= dot(increment.after.x, cross(increment.after.y, increment.after.z));
  int information[8] = {0, c.number, 1, 1, 0, 7, c.element, 0};
  Roomy states_before(old_states, point.state + material.map.user, c.states),
      states(new_states, point.state + material.map.user, c.states);
  Roomy constants(own_constants, material.user.constants.data(), c.constants);
  call(user_routines().vumat, &c.one, &c.three, &c.shears, &c.states, &c.fields, &c.constants, information, time,
       time + 1, c.dt, c.name.data(), c.position, &c.length, constants.data(), &density, own.strain.data(), own.spin,
       c.temperature, own.stretch_before.data(), before.data(), c.fields_before, own.stress.data(),
       states_before.data(), energies_before, energies_before + 1, c.temperature + 1, own.stretch_after.data(),
       after.data(), c.fields_after, new_stress.data(), states.data(), energies, energies + 1, kNameLength);
  states.give_back(point.state + material.map.user);
  increment.keep(point.strain);
  std::swap(new_stress[4], new_stress[5]);
  point.stress = own.turns ? rotated(transpose(own.axes), sym_at(new_stress.data())) : sym_at(new_stress.data());
  point.moduli = {};
  return true;
}

/// For GETVRM.
std::vector<double> values_of(std::string const& name, Material const& material, HostPoint const& point,
                              Increment const& increment) {
  auto const list = [](auto const& values) { return std::vector<double>(values.begin(), values.end()); };
  Principal<double> const s = PrincipalAxes<double>(point.stress).values();
  LodeFrame<double> const frame(deviator(point.stress));
  if (name == "S") return list(standard(rotated(increment.axes, point.stress)));
  if (name == "E" || name == "LE") return list(standard(rotated(increment.axes, increment.strain_before), 2));
  if (name == "SP") return {s.minor, s.middle, s.major};
  if (name == "SINV") return {frame.q, s.major - s.minor, pressure(point.stress), frame.q * std::cbrt(frame.cos3)};
  if (name == "MISES" || name == "PRESS") return {name == "MISES" ? frame.q : pressure(point.stress)};
  if (name == "SDV")
    return {point.state + material.map.user, point.state + material.map.user + material.map.user_count};
  for (VariableKind const& kind : variable_kinds()) {
    if (kind.name != name || !material.has(kind.variable)) continue;
    auto const [first, second] = material.states_of(kind.variable);
    return {point.state[first] + (second == kAbsent ? 0 : point.state[second])};
  }
  return {};
}

}  // namespace

bool call_material(Material const& material, HostPoint& point, Clock const& clock) {
  return (material.user.routine == UserMaterial::Routine::kUmat ? call_umat : call_vumat)(material, point, clock);
}

bool call_usdfld(Material const& material, HostPoint& point, Clock const& clock) {
  Increment const increment(material, point);
  Common c(material, point, clock);
  PointVariables const variables([&](std::string const& name) { return values_of(name, material, point, increment); });
  Nine directions = by_columns(transpose(increment.axes)), basis = by_columns(kIdentity);
  auto orientation = padded("");
  int handles[4][8] = {};
  Roomy states(new_states, point.state + material.map.user, c.states);
  call(user_routines().usdfld, c.fields_after, states.data(), &c.shortening, directions.data(), basis.data(), &c.length,
       c.time, c.dt, c.name.data(), orientation.data(), &c.fields, &c.states, &c.element, &c.number, &c.one, &c.one,
       c.step, &c.increment, &c.three, &c.shears, c.position, handles[0], handles[1], handles[2], handles[3],
       kNameLength, kNameLength);
  states.give_back(point.state + material.map.user);
  std::copy_n(c.fields_after, c.fields, point.state + material.map.next_fields());
  return !(c.shortening < 1);
}

void advance_history(Material const& material, HostPoint& point) { Increment(material, point).keep(point.strain); }

void call_sdvini(Material const& material, HostPoint& point) {
  Common c(material, point, {});
  Roomy states(new_states, point.state + material.map.user, c.states);
  call(user_routines().sdvini, states.data(), c.position, &c.states, &c.dimension, &c.element, &c.number, &c.one,
       &c.one);
  states.give_back(point.state + material.map.user);
}

Sym<double> call_sigini(Material const& material, HostPoint const& point) {
  Common c(material, point, {});
  Six stress{};
  std::string names = std::string(kNameLength, ' ') + "C3D8" + std::string(kNameLength - 4, ' ');
  int rebar = 0;
  call(user_routines().sigini, stress.data(), c.position, &c.components, &c.dimension, &c.element, &c.number, &c.one,
       &c.one, &rebar, names.data(), kNameLength);
  return sym_at(stress.data());
}

}  // namespace highfill

#include "host/user/point_law.hpp"

#include <algorithm>
#include <utility>

#include "host/user/calls.hpp"
#include "host/user/routines.hpp"
#include "host/user/utilities.hpp"
#include "materials/make_law.hpp"

namespace highfill {
namespace {

bool is_stiff(Moduli<double> const& moduli) {
  return moduli.bulk > 0 && moduli.shear > 0 && moduli.bulk + moduli.shear < kHuge;
}

double size_of(Sym<double> const& a) { return std::sqrt(contract(a, a)); }

/// A copy to try something on, with its state in the storage.
HostPoint tried(HostPoint point, int states, Sym<double> const& strain, std::vector<double>& storage) {
  storage.assign(point.state, point.state + states);
  point.state = storage.data();
  point.strain = strain;
  point.where.gradient = full(strain);
  point.where.rotation = at_rest().rotation;
  return point;
}

}  // namespace

Whereabouts<double> at_rest(Sym<double> const& strain) {
  return {{}, 1, full(strain), {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

std::unique_lock<std::mutex> PointLaw::turn() const { return turn_with_routines(); }

Fit PointLaw::start(PointStart const& start, PointState& point) const {
  StateMap const& map = material_.map;
  point.state.assign(map.count, 0);
  double* const state = point.state.data();
  HostPoint host{at_rest(), start.element, {}, start.stress, state, {}};
  host.where.position = start.position;
  host.where.number = start.number;
  if (map.void_ratio != kAbsent) state[map.void_ratio] = start.void_ratio;
  for (int i = 0; i < map.field_count; ++i) state[map.fields + i] = state[map.next_fields() + i] = start.fields[i];
  for (int i = 0; i < 3 && map.history != kAbsent; ++i) state[map.history + Material::kDeformation + 4 * i] = 1;
  if (start.solution != nullptr && map.user != kAbsent)
    std::copy_n(start.solution->begin(), map.user_count, state + map.user);

  auto const lock = start.stress_by_routine || material_.user.calls_any() ? turn() : std::unique_lock<std::mutex>();
  try {
    if (start.stress_by_routine) host.stress = call_sigini(material_, host);
    Sym<double> own_stress = point.stress = host.stress;
    if (map.axes != kAbsent) {
      Tensor<double> const axes = material_.orientation.axes_at(start.position);
      put_axes(axes, state + map.axes);
      start.in_material_axes ? point.stress = host.stress = rotated(transpose(axes), own_stress)
                             : own_stress = rotated(axes, own_stress);
    }
    if (start.solution_by_routine && map.user_count > 0) call_sdvini(material_, host);
    // Fields that USDFLD sets hold from the start, or its first call would look like a change.
    PointStart with_fields = start;
    if (material_.user.sets_fields) {
      std::vector<double> storage;
      HostPoint first = tried(host, map.count, {}, storage);
      call_usdfld(material_, first, {});
      for (int i = 0; i < map.field_count; ++i)
        with_fields.fields[i] = state[map.fields + i] = storage[map.next_fields() + i];
    }
    if (material_.user.routine == UserMaterial::Routine::kNone) return start_built_in(with_fields, own_stress, state);
    return start_routine(host) ? Fit::kInside : Fit::kNoStiffness;
  } catch (UserStop const&) {
    return Fit::kNoStiffness;
  }
}

Fit PointLaw::start_built_in(PointStart const& start, Sym<double> const& stress, double* state) const {
  auto const with = [&](Law const& law, Recipe const& recipe) {
    Fit const fit = start_law(law, recipe, stress, start.void_ratio, state);
    if (material_.map.gauge == kAbsent) return fit;
    Moduli<double> const moduli = visit_law(law, [&](auto const& chosen) { return chosen.moduli(stress, state); });
    double const gauge[kGaugeStates] = {moduli.bulk, moduli.shear, 1, 1};
    std::copy_n(gauge, kGaugeStates, state + material_.map.gauge);
    return fit;
  };
  if (material_.grid.fields == 0) return with(constitution_.law, material_.recipe);
  Recipe recipe = material_.recipe;
  TableRow rows[kMostVaryingRows];
  constitution_.grid.blend(start.fields, recipe, rows);
  convert_hardening(recipe, rows);
  return with(make_law(recipe, rows, rows), recipe);
}

/// A VUMAT is first called at time 0, when it has to be elastic and may set its state variables up.
bool PointLaw::start_routine(HostPoint& point) const {
  Clock clock;
  clock.dt = 1e-9;
  bool const checks_data = material_.user.routine == UserMaterial::Routine::kVumat;
  clock.increment = checks_data ? 0 : 1;
  double* const gauge = point.state + material_.map.gauge;
  std::fill_n(gauge, kGaugeStates, 1.0);
  Moduli<double> moduli = probe(point, clock, {}, 1e-8);
  if (!is_stiff(moduli)) return false;
  if (checks_data) call_material(material_, point, clock);
  if (!checks_data) moduli = probe_unloaded(point, clock, moduli);
  gauge[kGaugedBulk] = moduli.bulk;
  gauge[kGaugedShear] = moduli.shear;
  return true;
}

/// Bounds the stiffness matrix that six small strains show, after a first one.
Moduli<double> PointLaw::probe(HostPoint const& point, Clock const& clock, Sym<double> const& retreat,
                               double size) const {
  thread_local std::vector<double> base_state, state;
  HostPoint base = tried(point, material_.map.count, retreat, base_state);
  if (size_of(retreat) > 0) call_material(material_, base, clock);
  double triangle[21] = {};
  for (int j = 0; j < 6; ++j) {
    double strain[6] = {}, change[6];
    strain[j] = j < 3 ? -size : -size / 2;
    HostPoint next = tried(base, material_.map.count, sym_at(strain), state);
    call_material(material_, next, clock);
    put(base.stress - next.stress, change);
    for (int i = 0; i < 6; ++i) triangle[Anisotropic::index(i, j)] += (i == j ? 1 : 0.5) * change[i] / size;
  }
  return Anisotropic::from_stiffness(triangle).bound;
}

/// From a little inside any yield surface, so that it finds the stiffness in unloading.
Moduli<double> PointLaw::probe_unloaded(HostPoint const& point, Clock const& clock, Moduli<double> const& known) const {
  Sym<double> const retreat =
      add_isotropic((-1e-3 / known.shear) * deviator(point.stress), pressure(point.stress) * 1e-3 / (3 * known.bulk));
  try {
    Moduli<double> const found = probe(point, clock, retreat, std::max(1e-2 * size_of(retreat), 1e-9));
    return is_stiff(found) ? found : known;
  } catch (UserStop const&) {
    return known;
  }
}

Response<double> PointLaw::update(HostPoint& point, Clock const& clock, Gauging gauging) const {
  if (!material_.user.calls_any()) return update_built_in(point, clock);
  StateMap const& map = material_.map;
  point.moduli = constitution_.moduli_at(point.state);
  if (clock.dt == 0) return {1, false};  // only the forces of the committed state are wanted
  double from_nodes[kMostFields];
  std::copy_n(point.state + std::max(map.next_fields(), 0), map.field_count, from_nodes);
  Moduli<double> const known = point.moduli;
  Response<double> response{1, true};
  try {
    if (material_.user.sets_fields && !call_usdfld(material_, point, clock)) {
      complain("USDFLD asks for a shorter increment with PNEWDT");
    } else if (material_.user.routine != UserMaterial::Routine::kNone) {
      response = update_by_routine(point, clock, gauging);
    } else {
      advance_history(material_, point);
      response = update_built_in(point, clock);
    }
  } catch (UserStop const&) {
    point.moduli = known;
  }
  for (int i = 0; i < map.field_count; ++i)
    point.state[map.fields + i] = std::exchange(point.state[map.next_fields() + i], from_nodes[i]);
  return response;
}

Response<double> PointLaw::update_built_in(HostPoint& point, Clock const& clock) const {
  int const count = material_.map.history == kAbsent ? material_.map.count : material_.map.history;
  MaterialPoint<double> own{point.strain, point.stress, {}, {}, {}};
  std::copy_n(point.state, count, own.state);
  update_points(constitution_, clock, &own, 1);
  std::copy_n(own.state, count, point.state);
  point.stress = own.stress;
  point.moduli = own.moduli;
  return own.response;
}

Response<double> PointLaw::update_by_routine(HostPoint& point, Clock const& clock, Gauging gauging) const {
  Moduli<double> const known = point.moduli;
  Sym<double> const trial = known.trial(point.stress, point.strain);

  // A VUMAT gives no tangent, so a second call finds that along the strain.
  thread_local std::vector<double> state;
  Sym<double> const extra = 1e-3 * point.strain;
  bool const twice = gauging == Gauging::kAlongTheStrain && material_.user.routine == UserMaterial::Routine::kVumat &&
                     known.shear * size_of(extra) > 1e-10 * size_of(trial);
  HostPoint further{};
  if (twice) {
    further = tried(point, material_.map.count, point.strain + extra, state);
    further.where = point.where;
    further.where.gradient = point.where.gradient + full(extra);
    call_material(material_, further, clock);
  }
  bool const content = call_material(material_, point, clock), finite = size_of(point.stress) < kHuge;
  Moduli<double> shown = point.moduli;
  point.moduli = known;
  if (!content || !finite) {
    complain(finite ? "UMAT asks for a shorter increment with PNEWDT"
                    : "the user subroutine returns a stress that is not a finite number");
    point.stress = trial;
    return {1, true};
  }
  if (twice) {
    double const ratio =
        contract(further.stress - point.stress, extra) / contract(known.trial(Sym<double>{}, extra), extra);
    shown = {ratio * known.bulk, ratio * known.shear};
  }
  if (gauging == Gauging::kFully) point.moduli = probe_unloaded(point, clock.after().lasting(1e-6 * clock.dt), known);
  if (is_stiff(shown))
    point.moduli = {std::max(point.moduli.bulk, shown.bulk), std::max(point.moduli.shear, shown.shear)};
  double const floor = 1e-6 * std::abs(pressure(trial)) + kTiny;
  return {std::min(1.0, (mises(point.stress) + floor) / (mises(trial) + floor)), false};
}

}  // namespace highfill

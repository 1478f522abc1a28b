#include "host/user/point_law.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "host/user/material_calls.hpp"
#include "host/user/point_calls.hpp"
#include "host/user/routines.hpp"
#include "host/user/utilities.hpp"

namespace highfill {
namespace {

constexpr char const* kStressNotFinite = "the user subroutine returns a stress that is not a finite number (NaN)";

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

PointContext<double> at_rest(Sym<double> const& strain) {
  return {{}, 1, full(strain), {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

std::unique_lock<std::mutex> PointLaw::turn() const { return turn_with_routines(); }

void PointLaw::set_given_states(PointStart const& start, double* state) const {
  StateMap const& map = material_.map;
  if (material_.traits.takes_initial_peeq) state[0] = start.peeq;
  for (int i = 0; i < map.field_count; ++i)
    state[map.fields + i] = state[map.next_fields() + i] =
        i < map.temperatures ? start.temperature : start.fields[i - map.temperatures];
  if (map.history == kAbsent) return;
  for (int i = 0; i < 3; ++i) state[map.history + Material::kDeformation + 4 * i] = 1;
  if (map.deletion != kAbsent) state[map.deletion] = 1;
  if (start.solution != nullptr) std::copy_n(start.solution->begin(), map.user_count, state + map.user);
  if (start.kept_states != nullptr) std::copy_n(start.kept_states, map.user_count, state + map.user);
}

InitialFit PointLaw::start(PointStart const& start, PointState& point) const {
  StateMap const& map = material_.map;
  point.state.assign(map.count, 0);
  double* const state = point.state.data();
  HostPoint host{at_rest(), start.element, {}, start.stress, state, {}};
  host.where.position = start.position;
  host.where.length = start.length;
  host.where.number = start.number;
  set_given_states(start, state);

  bool const calls = start.stress_by_routine || start.void_ratio_by_routine || material_.user.calls_any();
  auto const lock = calls ? turn() : std::unique_lock<std::mutex>();
  try {
    double const void_ratio = start.void_ratio_by_routine ? call_voidri(host) : start.void_ratio;
    if (map.void_ratio != kAbsent) state[map.void_ratio] = void_ratio;
    // Where SIGINI gives none, a lift keeps the stress of its own weight.
    Sym<double> const given = start.stress_by_routine ? call_sigini(material_, host) : Sym<double>{};
    if (size_of(given) > 0) host.stress = given;
    Sym<double> own_stress = point.stress = host.stress;
    if (map.axes != kAbsent) {
      Tensor<double> const axes = material_.orientation.axes_at(start.position);
      put_axes(axes, state + map.axes);
      if (start.in_material_axes || size_of(given) > 0) {
        point.stress = host.stress = rotated(transpose(axes), own_stress);
      } else {
        own_stress = rotated(axes, own_stress);
      }
    }
    if (start.solution_by_routine && map.user_count > 0) call_sdvini(material_, host);

    // Fields that USDFLD sets hold from the start, or its first call would look like a change.
    if (material_.user.sets_fields) {
      std::vector<double> storage;
      HostPoint first = tried(host, map.count, {}, storage);
      call_field_routine(material_, first, {});
      std::copy_n(&storage[map.next_fields()], map.field_count, state + map.fields);
    }
    bool const is_built_in = material_.user.routine == UserMaterial::Routine::kNone;
    InitialFit const fit = is_built_in ? start_built_in(own_stress, void_ratio, state)
                           : start_routine(host, start.kept_states == nullptr) ? InitialFit::kInside
                                                                               : InitialFit::kNoStiffness;
    if (map.output_count > 0) call_uvarm(material_, host, {});
    return fit;
  } catch (UserStop const&) {
    return InitialFit::kNoStiffness;
  }
}

InitialFit PointLaw::start_built_in(Sym<double> const& stress, double void_ratio, double* state) const {
  auto const with = [&](Law const& law) {
    InitialFit const fit = visit_variant(law, [&](auto const& chosen) {
      return chosen.start({stress, void_ratio, state});
    });
    if (material_.map.current_moduli == kAbsent) return fit;
    Moduli<double> const moduli = visit_variant(law, [&](auto const& chosen) { return chosen.moduli(stress, state); });
    double const current_moduli[kModuliStates] = {moduli.bulk, moduli.shear, 1, 1};
    std::copy_n(current_moduli, kModuliStates, state + material_.map.current_moduli);
    return fit;
  };
  if (material_.grid.fields == 0) return with(constitutive_model_.law);
  MaterialParameters parameters = material_.parameters;
  TableRow rows[kMostVaryingRows];
  constitutive_model_.grid.blend(state + material_.map.fields + constitutive_model_.first_grid_field(), parameters,
                                 rows);
  parameters.prepare_tables(rows);
  return with(make_law(parameters, rows, rows));
}

/// A VUMAT is first called at time 0, when it has to be elastic and may set its state variables up.
bool PointLaw::start_routine(HostPoint& point, bool is_new) const {
  Clock clock;
  clock.dt = 1e-9;
  bool const checks_data = material_.user.routine == UserMaterial::Routine::kVumat;
  clock.increment = checks_data ? 0 : 1;
  double* const current_moduli = point.state + material_.map.current_moduli;
  std::fill_n(current_moduli, kModuliStates, 1.0);
  Moduli<double> moduli = probe(point, clock, {}, 1e-8);
  if (std::isnan(moduli.bulk + moduli.shear)) stop_with(kStressNotFinite);
  if (!is_stiff(moduli)) return false;
  if (checks_data && is_new) call_material(material_, point, clock);
  if (!checks_data) moduli = probe_unloaded(point, clock, moduli);
  current_moduli[kCurrentBulk] = moduli.bulk;
  current_moduli[kCurrentShear] = moduli.shear;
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
    if (!std::isfinite(size_of(next.stress))) return {NAN, NAN};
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

bool PointLaw::is_deleted(HostPoint const& point) const {
  return material_.map.deletion != kAbsent && point.state[material_.map.deletion] == 0;
}

Response<double> PointLaw::update(HostPoint& point, Clock const& clock, ModuliEstimate estimate) const {
  if (!material_.user.calls_any()) return update_built_in(point, clock);
  StateMap const& map = material_.map;
  Moduli<double> const known = point.moduli = constitutive_model_.moduli_at(point.state);
  if (clock.dt == 0) return {1, false};  // only the forces of the committed state are wanted
  double from_nodes[kMostFieldSlots];
  std::copy_n(point.state + std::max(map.next_fields(), 0), map.field_count, from_nodes);
  Response<double> response{1, false};
  try {
    if (!is_deleted(point)) response = advance(point, clock, estimate);
    if (is_deleted(point)) {
      point.stress = {};
      response.shear_retained = 0;
    }
    std::copy_n(point.state + std::max(map.next_fields(), 0), map.field_count, point.state + std::max(map.fields, 0));
    // A trial's output would never be seen.
    if (map.output_count > 0 && estimate != ModuliEstimate::kAlongTheStrain) call_uvarm(material_, point, clock);
  } catch (UserStop const&) {
    point.moduli = known;
    response = {1, true};
  }
  std::copy_n(from_nodes, map.field_count, point.state + std::max(map.next_fields(), 0));
  return response;
}

Response<double> PointLaw::advance(HostPoint& point, Clock const& clock, ModuliEstimate estimate) const {
  double* const inelastic = material_.map.inelastic == kAbsent ? nullptr : point.state + material_.map.inelastic;
  if (inelastic != nullptr) put(rotated(point.where.rotation, sym_at(inelastic)), inelastic);
  if (material_.user.sets_fields && !call_field_routine(material_, point, clock))
    stop_with("USDFLD asks for a shorter increment with PNEWDT");
  if (material_.user.routine != UserMaterial::Routine::kNone) return update_by_routine(point, clock, estimate);

  HostPoint const before = point;
  std::optional<UserCreep> creep;
  Clock own = clock;
  if (material_.user.creeps) own.creep_routine = &creep.emplace(material_, point, clock);
  Response<double> const response = update_built_in(point, own);
  if (creep) creep->commit(point);
  Increment(material_, point).commit(point.strain, clock);
  if (inelastic != nullptr && !clock.discards_strain)
    put(sym_at(inelastic) + point.strain - elastic_strain(point.stress - before.stress, before.moduli, point.moduli),
        inelastic);
  return response;
}

Response<double> PointLaw::update_built_in(HostPoint& point, Clock const& clock) const {
  int const count = material_.map.history == kAbsent ? material_.map.count : material_.map.history;
  MaterialPoint<double> own{point.strain, point.stress, {}, {}, {}};
  std::copy_n(point.state, count, own.state);
  update_points(constitutive_model_, clock, &own, 1);
  std::copy_n(own.state, count, point.state);
  point.strain = own.strain;
  point.stress = own.stress;
  point.moduli = own.moduli;
  return own.response;
}

Response<double> PointLaw::update_by_routine(HostPoint& point, Clock const& clock, ModuliEstimate estimate) const {
  Moduli<double> const known = point.moduli;
  Sym<double> const trial = known.trial(point.stress, point.strain);

  // A VUMAT gives no tangent, so a second call finds that along the strain.
  thread_local std::vector<double> state;
  Sym<double> const extra = 1e-3 * point.strain;
  bool const twice = estimate == ModuliEstimate::kAlongTheStrain &&
                     material_.user.routine == UserMaterial::Routine::kVumat &&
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
    complain(finite ? "UMAT asks for a shorter increment with PNEWDT" : kStressNotFinite);
    point.stress = trial;
    return {1, true};
  }
  if (twice) {
    double const ratio =
        contract(further.stress - point.stress, extra) / contract(known.trial(Sym<double>{}, extra), extra);
    shown = {ratio * known.bulk, ratio * known.shear};
  }
  if (estimate == ModuliEstimate::kFully)
    point.moduli = probe_unloaded(point, clock.after().lasting(1e-6 * clock.dt), known);
  if (is_stiff(shown))
    point.moduli = {std::max(point.moduli.bulk, shown.bulk), std::max(point.moduli.shear, shown.shear)};
  double const floor = 1e-6 * std::abs(pressure(trial)) + kTiny;
  return {std::min(1.0, (mises(point.stress) + floor) / (mises(trial) + floor)), false};
}

}  // namespace highfill

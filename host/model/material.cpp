#include "host/model/material.hpp"

#include <algorithm>
#include <utility>

#include "materials/make_law.hpp"

namespace highfill {

void Material::lay_out(Extras const& extras) {
  map = {};
  map.count = map.of_law = state_count(law());
  auto const add = [this](bool wanted, int count) {
    return wanted ? std::exchange(map.count, map.count + count) : kAbsent;
  };
  bool const has_direction = parameters.elasticity == Elasticity::kEngineering ||
                             parameters.elasticity == Elasticity::kAnisotropic || parameters.is_one_sided();
  map.void_ratio =
      add(parameters.plasticity != Plasticity::kUnifiedHardening && (parameters.is_porous() || extras.void_ratio), 1);
  map.axes = add(is_oriented() || has_direction, 6);
  map.current_moduli =
      add(needs_void_ratio() || grid.moduli_vary || user.routine != UserMaterial::Routine::kNone, kModuliStates);
  int const own_fields = grid.fields - grid.temperatures;
  map.temperatures = user.calls_any() && extras.temperature ? 1 : grid.temperatures;
  map.field_count = map.temperatures +
                    (user.calls_any() ? std::max({extras.fields, own_fields, user.sets_fields ? 1 : 0}) : own_fields);
  map.fields = add(map.field_count > 0, 2 * map.field_count);
  map.strain = add(extras.strain, 12);
  map.history = add(user.calls_any(), kHistoryStates);
  map.user_count = user.calls_any() ? user.states : 0;
  map.user = add(user.calls_any(), map.user_count);
  map.deletion = user.calls_any() && user.deletion > 0 ? map.user + user.deletion - 1 : kAbsent;
  map.output_count = user.outputs;
  map.outputs = add(user.outputs > 0, user.outputs);
  map.inelastic = add(user.tracks_inelastic, 6);
}

Law Material::law() const { return make_law(parameters, rows.data(), rows.data()); }

ConstitutiveModel Material::constitutive_model(TableRow const* placed_rows, double const* placed_numbers) const {
  ConstitutiveModel made{make_law(parameters, rows.data(), placed_rows), parameters, grid, map};
  made.grid.numbers = placed_numbers;
  double const nothing[kMostLawStates] = {};
  if (map.current_moduli == kAbsent)
    made.moduli = visit_law(made.law, [&nothing](auto const& law) { return law.moduli(Sym<double>{}, nothing); });
  return made;
}

std::array<int, 2> Material::states_of(Variable variable) const {
  auto const only = [](bool has, int state) { return std::array{has ? state : kAbsent, kAbsent}; };
  bool const cap = parameters.plasticity == Plasticity::kCap,
             unified = parameters.plasticity == Plasticity::kUnifiedHardening;
  int const number = number_of(variable);
  switch (family_of(variable)) {
    case Variable::kPEEQ:
      return only(!parameters.is_elastic(), 0);
    case Variable::kPEEQT:
      return only(parameters.cutoff.count > 0, 1);
    case Variable::kCEEQ:
      return cap && parameters.creeps() ? std::array{2, 3} : only(parameters.creeps(), 1);
    case Variable::kCohesionCEEQ:
      return only(cap && parameters.creep[0] != CreepForm::kNone, 2);
    case Variable::kConsolidationCEEQ:
    case Variable::kCESW:
      return only(cap && parameters.creep[1] != CreepForm::kNone, 3);
    case Variable::kVOIDR:
      return only(true, unified ? UnifiedHardening::kVoidRatio : map.void_ratio);
    case Variable::kXI:
      return only(unified, UnifiedHardening::kXi);
    case Variable::kE:
    case Variable::kLE:
    case Variable::kPE:
      return only(map.strain != kAbsent, map.strain + (variable == Variable::kPE ? 6 : 0));
    case Variable::kFV:
      return only(number < map.numbered_fields(), map.fields + map.temperatures + number);
    case Variable::kTEMP:
      return only(map.temperatures > 0, map.fields);
    case Variable::kUVARM:
      return only(number < map.output_count, map.outputs + number);
    case Variable::kSDV:
      return only(number < map.user_count, map.user + number);
    default:
      return only(false, 0);
  }
}

bool Material::needs_confinement() const {
  if (parameters.plasticity == Plasticity::kUnifiedHardening) return true;
  return parameters.is_porous() && (parameters.elastic()[2] == 0 || parameters.intercept >= 0);
}

bool Material::creeps() const {
  return parameters.creeps() ||
         (parameters.plasticity == Plasticity::kUnifiedHardening && make_unified_hardening(parameters).beta > 0);
}

bool Material::takes_initial_peeq() const {
  return parameters.plasticity == Plasticity::kLinearCone || parameters.plasticity == Plasticity::kHyperbolicCone ||
         parameters.plasticity == Plasticity::kExponentCone;
}

bool Material::compacts_by_table() const {
  return parameters.plasticity == Plasticity::kCap ||
         (parameters.plasticity == Plasticity::kClay && parameters.hardening.count > 0);
}

double Material::initial_compaction() const {
  return !compacts_by_table() ? 0 : parameters.plastic()[parameters.plasticity == Plasticity::kCap ? 3 : 2];
}

void set_slopes(TableRow* rows, int count) {
  for (int i = 0; i < count; ++i)
    rows[i].slope = i + 1 < count ? (rows[i + 1].y - rows[i].y) / (rows[i + 1].x - rows[i].x) : 0;
}

}  // namespace highfill

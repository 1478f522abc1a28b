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
  bool const has_direction = recipe.elasticity == Elasticity::kEngineering ||
                             recipe.elasticity == Elasticity::kAnisotropic || recipe.is_one_sided();
  map.void_ratio =
      add(recipe.plasticity != Plasticity::kUnifiedHardening && (recipe.is_porous() || extras.void_ratio), 1);
  map.axes = add(is_oriented() || has_direction, 6);
  map.gauge = add(needs_void_ratio() || grid.moduli_vary || user.routine != UserMaterial::Routine::kNone, kGaugeStates);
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

Law Material::law() const { return make_law(recipe, rows.data(), rows.data()); }

Constitution Material::constitution(TableRow const* placed_rows, double const* placed_numbers) const {
  Constitution made{make_law(recipe, rows.data(), placed_rows), recipe, grid, map};
  made.grid.numbers = placed_numbers;
  double const nothing[kMostLawStates] = {};
  if (map.gauge == kAbsent)
    made.moduli = visit_law(made.law, [&nothing](auto const& law) { return law.moduli(Sym<double>{}, nothing); });
  return made;
}

std::array<int, 2> Material::states_of(Variable variable) const {
  auto const only = [](bool has, int state) { return std::array{has ? state : kAbsent, kAbsent}; };
  bool const cap = recipe.plasticity == Plasticity::kCap, unified = recipe.plasticity == Plasticity::kUnifiedHardening;
  int const number = number_of(variable);
  switch (family_of(variable)) {
    case Variable::kPEEQ:
      return only(!recipe.is_elastic(), 0);
    case Variable::kPEEQT:
      return only(recipe.cutoff.count > 0, 1);
    case Variable::kCEEQ:
      return cap && recipe.creeps() ? std::array{2, 3} : only(recipe.creeps(), 1);
    case Variable::kCohesionCEEQ:
      return only(cap && recipe.creep[0] != CreepForm::kNone, 2);
    case Variable::kConsolidationCEEQ:
    case Variable::kCESW:
      return only(cap && recipe.creep[1] != CreepForm::kNone, 3);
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
  if (recipe.plasticity == Plasticity::kUnifiedHardening) return true;
  return recipe.is_porous() && (recipe.elastic()[2] == 0 || recipe.intercept >= 0);
}

bool Material::creeps() const {
  return recipe.creeps() ||
         (recipe.plasticity == Plasticity::kUnifiedHardening && make_unified_hardening(recipe).beta > 0);
}

bool Material::takes_initial_peeq() const {
  return recipe.plasticity == Plasticity::kLinearCone || recipe.plasticity == Plasticity::kHyperbolicCone ||
         recipe.plasticity == Plasticity::kExponentCone;
}

bool Material::compacts_by_table() const {
  return recipe.plasticity == Plasticity::kCap ||
         (recipe.plasticity == Plasticity::kClay && recipe.hardening.count > 0);
}

double Material::initial_compaction() const {
  return !compacts_by_table() ? 0 : recipe.plastic()[recipe.plasticity == Plasticity::kCap ? 3 : 2];
}

void set_slopes(TableRow* rows, int count) {
  for (int i = 0; i < count; ++i)
    rows[i].slope = i + 1 < count ? (rows[i + 1].y - rows[i].y) / (rows[i + 1].x - rows[i].x) : 0;
}

}  // namespace highfill

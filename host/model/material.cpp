#include "host/model/material.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace highfill {

void Material::lay_out(Extras const& extras) {
  traits = parameters.traits(rows.data());
  map = {};
  map.count = map.of_law = state_count(law());
  auto const add = [this](bool wanted, int count) {
    return wanted ? std::exchange(map.count, map.count + count) : kAbsent;
  };
  map.void_ratio = add(traits.void_ratio == kAbsent && (traits.needs_void_ratio || extras.void_ratio), 1);
  map.axes = add(is_oriented() || traits.has_axes, 6);
  map.current_moduli =
      add(traits.moduli_vary || grid.moduli_vary || user.routine != UserMaterial::Routine::kNone, kModuliStates);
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
  made.gradual_state = traits.gradual_state;
  if (grid.fields == 0) made.envelope = traits.envelope;
  double const nothing[kMostLawStates] = {};
  if (map.current_moduli == kAbsent)
    made.moduli = visit_variant(made.law, [&nothing](auto const& law) { return law.moduli(Sym<double>{}, nothing); });
  return made;
}

std::vector<double> Material::grid_lines() const {
  return {grid_numbers.begin(), grid_numbers.begin() + std::accumulate(grid.counts.begin(), grid.counts.end(), 0)};
}

void Material::for_grid_nodes(
    std::function<void(MaterialParameters const&, std::vector<double> const&)> const& visit) const {
  MaterialParameters at = parameters;
  for (std::size_t first = grid_lines().size(); first < grid_numbers.size(); first += grid.node_size()) {
    double const* next = &grid_numbers[first];
    for_each_number(at, [&next](double& value) { value = *next++; });
    visit(at, {next, next + (grid.node_size() - grid.values)});
  }
}

std::array<int, 2> Material::states_of(Variable variable) const {
  auto const only = [](bool has, int state) { return std::array{has ? state : kAbsent, kAbsent}; };
  int const number = number_of(variable);
  switch (family_of(variable)) {
    case Variable::kPEEQ:
      return {traits.peeq, kAbsent};
    case Variable::kPEEQT:
      return {traits.peeqt, kAbsent};
    case Variable::kCEEQ:
      return {traits.ceeq, traits.second_ceeq};
    case Variable::kCohesionCEEQ:
      return {traits.cohesion_ceeq, kAbsent};
    case Variable::kConsolidationCEEQ:
    case Variable::kCESW:
      return {traits.consolidation_ceeq, kAbsent};
    case Variable::kVOIDR:
      return {traits.void_ratio != kAbsent ? traits.void_ratio : map.void_ratio, kAbsent};
    case Variable::kXI:
      return {traits.xi, kAbsent};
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

void set_slopes(TableRow* rows, int count) {
  for (int i = 0; i < count; ++i)
    rows[i].slope = i + 1 < count ? (rows[i + 1].y - rows[i].y) / (rows[i + 1].x - rows[i].x) : 0;
}

}  // namespace highfill

#include "host/user/point_variables.hpp"

#include <cmath>

#include "host/user/arguments.hpp"

namespace highfill {

namespace {

thread_local PointVariables const* point_in_hand = nullptr;

std::vector<double> listed(Six const& values) { return {values.begin(), values.end()}; }

std::vector<double> principal_values(Sym<double> const& tensor) {
  Principal<double> const values = PrincipalAxes<double>(tensor).values();
  return {values.minor, values.middle, values.major};
}

}  // namespace

PointVariables::PointVariables(Material const& material, HostPoint const& point, Tensor<double> const& axes,
                               Sym<double> const& strain)
    : material_(material), point_(point), axes_(axes), strain_(strain) {
  point_in_hand = this;
}

PointVariables::~PointVariables() { point_in_hand = nullptr; }

std::vector<double> PointVariables::ask(std::string const& name, bool as_explicit) {
  if (point_in_hand == nullptr) return {};
  PointVariables const& own = *point_in_hand;
  Sym<double> const stress = rotated(own.axes_, own.point_.stress);
  if (name == "S") return listed(as_explicit ? in_vumat_order(stress) : standard(stress));
  std::vector<double> values = own.of_strain(name, as_explicit);
  if (values.empty()) values = own.of_state(name);
  return values.empty() ? own.of_stress(name) : values;
}

std::vector<double> PointVariables::of_stress(std::string const& name) const {
  std::vector<double> principal = principal_values(point_.stress);
  LodeFrame<double> const frame(deviator(point_.stress));
  double const tresca = principal[2] - principal[0], third = frame.q * std::cbrt(frame.cos3);
  if (name == "SP") return principal;
  if (name == "SINV") return {frame.q, tresca, pressure(point_.stress), third};
  if (name == "MISES") return {frame.q};
  if (name == "TRESC") return {tresca};
  if (name == "PRESS") return {pressure(point_.stress)};
  if (name == "INV3") return {third};
  return {};
}

/// Plastic and creep strain are kept as their sum, so each is offered only where the material lacks the other.
std::vector<double> PointVariables::of_strain(std::string const& name, bool as_explicit) const {
  bool const principal = name.size() > 1 && name.back() == 'P';
  std::string const kind = name == "PEMAG" ? "PE" : principal ? name.substr(0, name.size() - 1) : name;
  Sym<double> strain{};
  if (kind == "E" || kind == "LE") {
    strain = strain_;
  } else if (kind == "EE" || kind == "IE" || kind == "PE" || kind == "CE") {
    bool const creeps = material_.traits.has_creep_law,
               yields = material_.parameters.yields() && !material_.only_creeps();
    if (material_.map.inelastic != kAbsent) {
      strain = sym_at(point_.state + material_.map.inelastic);
    } else if (creeps || yields || material_.user.routine != UserMaterial::Routine::kNone) {
      return {};
    }
    if ((kind == "PE" || kind == "CE") && creeps && yields) return {};
    if ((kind == "PE" && !yields) || (kind == "CE" && !creeps)) strain = {};
    if (kind == "EE") strain = strain_ - strain;
  } else if (kind != "THE") {
    return {};
  }
  double const size = std::sqrt(contract(strain, strain) / 1.5);
  if (name == "PEMAG") return {size};
  if (principal) return principal_values(strain);
  if (as_explicit) return listed(in_vumat_order(rotated(axes_, strain)));
  std::vector<double> values = listed(standard(rotated(axes_, strain), 2));
  if (name == "PE" || name == "CE") values.push_back(of_state(name + "EQ").at(0));
  return values;
}

std::vector<double> PointVariables::of_state(std::string const& name) const {
  StateMap const& map = material_.map;
  double const* const state = point_.state;
  if (name == "COORD") return {point_.where.position.x, point_.where.position.y, point_.where.position.z};
  if (name == "SDV") return {state + map.user, state + map.user + map.user_count};
  if (name == "FV" && map.field_count > 0) return {state + map.fields + map.temperatures, state + map.next_fields()};
  for (VariableKind const& kind : variable_kinds()) {
    if (kind.name != name || !is_state(kind.variable)) continue;
    bool const is_cohesion = kind.variable == Variable::kCEEQ && material_.parameters.is<CapParameters>();
    int const index = material_.states_of(is_cohesion ? Variable::kCohesionCEEQ : kind.variable)[0];
    if (index != kAbsent) return {state[index]};
    if (kind.variable != Variable::kVOIDR && kind.variable != Variable::kXI) return {0};
  }
  return {};
}

}  // namespace highfill

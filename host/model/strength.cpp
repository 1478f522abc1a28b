#include "host/model/strength.hpp"

namespace highfill {
namespace {

/// Perfectly plastic, and with no dilation.
void substitute_critical_state(Material& material, Moduli<double> const& moduli) {
  CriticalState const critical = *material.traits.critical_state;
  double const young = 9 * moduli.bulk * moduli.shear / (3 * moduli.bulk + moduli.shear);
  auto const* const own = std::get_if<IsotropicElasticity>(&material.parameters.elasticity);
  bool const keeps_own = own != nullptr && material.map.current_moduli == kAbsent;  // to the bit
  material.parameters = {keeps_own ? *own : IsotropicElasticity{young, young / (2 * moduli.shear) - 1}};
  if (critical.is_cone) {
    ConeParameters& cone = material.parameters.law.emplace<ConeParameters>();
    cone.test = HardeningTest::kShear;
    cone.friction_angle = critical.friction_angle;
    cone.flow_stress_ratio = critical.flow_stress_ratio;
    cone.hardening = {0, 1};
  } else {
    MohrCoulombParameters& coulomb = material.parameters.law.emplace<MohrCoulombParameters>();
    coulomb.friction_angle = critical.friction_angle;
    coulomb.hardening = {0, 1};
  }
  material.rows = {{0, critical.cohesion, 0}};
  material.map.current_moduli = kAbsent;
}

}  // namespace

bool has_strength(Material const& material) {
  return material.parameters.yields() && material.user.routine == UserMaterial::Routine::kNone;
}

bool needs_substitute_law(Material const& material) { return material.traits.critical_state.has_value(); }

Material reduced(Material material, double factor, Moduli<double> const& moduli) {
  if (needs_substitute_law(material)) substitute_critical_state(material, moduli);
  MaterialParameters& parameters = material.parameters;
  TableRow* const rows = material.rows.data();
  parameters.reduction = factor;
  visit_variant(parameters.law, [&](auto& law) {
    law.remove_time(parameters.context(rows), rows);
    law.reduce_tables(parameters.context(rows), rows);
  });
  material.traits = parameters.traits(rows);
  material.map.of_law = state_count(material.law());
  return material;
}

}  // namespace highfill

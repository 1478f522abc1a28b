#include "host/model/strength.hpp"

#include "materials/make_law.hpp"

namespace highfill {
namespace {

/// At the critical state soil does not dilate. The cap model's is at the top of the cap: t = w (d + p tan(beta)).
void stand_in(Material& material, Moduli<double> const& moduli) {
  double const* const c = material.parameters.plastic();
  MaterialParameters own;
  own.values[MaterialParameters::kElastic] = 9 * moduli.bulk * moduli.shear / (3 * moduli.bulk + moduli.shear);
  own.values[MaterialParameters::kElastic + 1] = own.values[MaterialParameters::kElastic] / (2 * moduli.shear) - 1;
  own.hardening = {0, 1};
  double cohesion = 0;
  if (material.parameters.plasticity == Plasticity::kCap) {
    double const w = 1 + c[4] - c[4] / std::cos(c[1] * kRadiansPerDegree);
    own.plasticity = Plasticity::kLinearCone;
    own.test = HardeningTest::kShear;
    own.values[MaterialParameters::kPlastic] = std::atan(w * tan_degrees(c[1])) / kRadiansPerDegree;
    own.values[MaterialParameters::kPlastic + 1] = c[5];
    cohesion = w * c[0];
  } else {
    double const ratio = std::min(c[material.parameters.plasticity == Plasticity::kClay ? 1 : 0], 2.9);
    own.plasticity = Plasticity::kMohrCoulomb;
    own.values[MaterialParameters::kPlastic] = std::asin(3 * ratio / (6 + ratio)) / kRadiansPerDegree;
  }
  material.parameters = own;
  material.rows = {{0, cohesion, 0}};
  material.map.current_moduli = kAbsent;
}

}  // namespace

bool has_strength(Material const& material) {
  return !material.parameters.is_elastic() && material.user.routine == UserMaterial::Routine::kNone;
}

bool needs_substitute_law(Material const& material) {
  Plasticity const law = material.parameters.plasticity;
  return law == Plasticity::kCap || law == Plasticity::kClay || law == Plasticity::kUnifiedHardening;
}

Material reduced(Material material, double factor, Moduli<double> const& moduli) {
  if (needs_substitute_law(material)) stand_in(material, moduli);
  MaterialParameters& parameters = material.parameters;
  bool const converted = parameters.has_closed_form();
  parameters.creep[0] = CreepForm::kNone;
  parameters.rate = RateLaw::kNone;
  if (!converted) convert_hardening(parameters, material.rows.data());
  parameters.reduction = factor;
  reduce_hardening(parameters, material.rows.data());
  material.map.of_law = state_count(material.law());
  return material;
}

}  // namespace highfill

#include "host/model/strength.hpp"

#include "materials/make_law.hpp"

namespace highfill {
namespace {

/// At the critical state soil does not dilate. The cap model's is at the top of the cap: t = w (d + p tan(beta)).
void stand_in(Material& material, Moduli<double> const& moduli) {
  double const* const c = material.recipe.plastic();
  Recipe own;
  own.values[Recipe::kElastic] = 9 * moduli.bulk * moduli.shear / (3 * moduli.bulk + moduli.shear);
  own.values[Recipe::kElastic + 1] = own.values[Recipe::kElastic] / (2 * moduli.shear) - 1;
  own.hardening = {0, 1};
  double cohesion = 0;
  if (material.recipe.plasticity == Plasticity::kCap) {
    double const w = 1 + c[4] - c[4] / std::cos(c[1] * kRadiansPerDegree);
    own.plasticity = Plasticity::kLinearCone;
    own.test = HardeningTest::kShear;
    own.values[Recipe::kPlastic] = std::atan(w * tan_degrees(c[1])) / kRadiansPerDegree;
    own.values[Recipe::kPlastic + 1] = c[5];
    cohesion = w * c[0];
  } else {
    double const ratio = std::min(c[material.recipe.plasticity == Plasticity::kClay ? 1 : 0], 2.9);
    own.plasticity = Plasticity::kMohrCoulomb;
    own.values[Recipe::kPlastic] = std::asin(3 * ratio / (6 + ratio)) / kRadiansPerDegree;
  }
  material.recipe = own;
  material.rows = {{0, cohesion, 0}};
  material.map.gauge = kAbsent;
}

}  // namespace

bool has_strength(Material const& material) {
  return !material.recipe.is_elastic() && material.user.routine == UserMaterial::Routine::kNone;
}

bool needs_stand_in(Material const& material) {
  Plasticity const law = material.recipe.plasticity;
  return law == Plasticity::kCap || law == Plasticity::kClay || law == Plasticity::kUnifiedHardening;
}

Material reduced(Material material, double factor, Moduli<double> const& moduli) {
  if (needs_stand_in(material)) stand_in(material, moduli);
  Recipe& recipe = material.recipe;
  bool const converted = recipe.has_closed_form();
  recipe.creep[0] = CreepForm::kNone;
  recipe.rate = RateLaw::kNone;
  if (!converted) convert_hardening(recipe, material.rows.data());
  recipe.reduction = factor;
  reduce_hardening(recipe, material.rows.data());
  material.map.of_law = state_count(material.law());
  return material;
}

}  // namespace highfill

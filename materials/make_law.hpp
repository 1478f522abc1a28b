// From a recipe to a law.
#pragma once

#include "materials/laws.hpp"
#include "materials/recipe.hpp"

namespace highfill {

/// In the hardening test, p over y.
HIGHFILL_INLINE double test_pressure(Recipe const& recipe) {
  return recipe.test == HardeningTest::kCompression ? 1.0 / 3 : recipe.test == HardeningTest::kTension ? -1.0 / 3 : 0;
}

/// In the same, t over y.
HIGHFILL_INLINE double test_shear(Recipe const& recipe) {
  return recipe.test == HardeningTest::kTension ? 1 / recipe.flow_stress_ratio() : 1;
}

/// The closed form works on a table of the cohesion d. Call this once on a recipe's rows.
HIGHFILL_INLINE void convert_hardening(Recipe const& recipe, TableRow* rows) {
  if (!recipe.has_closed_form()) return;
  double const factor = test_shear(recipe) - test_pressure(recipe) * tan_degrees(recipe.plastic()[0]);
  for (int i = recipe.hardening.first; i < recipe.hardening.first + recipe.hardening.count; ++i)
    rows[i] = {rows[i].x, factor * rows[i].y, factor * rows[i].slope};
}

/// Where the table is of cohesion, it has to be reduced as well; once, after any conversion.
HIGHFILL_INLINE void reduce_hardening(Recipe const& recipe, TableRow* rows) {
  if (recipe.reduction == 1 || !(recipe.has_closed_form() || recipe.plasticity == Plasticity::kMohrCoulomb)) return;
  for (int table = 0; table < 2; ++table) {
    Span const span = table == 0 ? recipe.hardening : recipe.cutoff;
    for (int i = span.first; i < span.first + span.count; ++i)
      rows[i] = {rows[i].x, rows[i].y / recipe.reduction, rows[i].slope / recipe.reduction};
  }
}

HIGHFILL_INLINE Anisotropic make_anisotropic(Recipe const& recipe) {
  double const* const c = recipe.elastic();
  if (recipe.elasticity == Elasticity::kAnisotropic) return Anisotropic::from_stiffness(c);
  if (recipe.elasticity == Elasticity::kEngineering) return Anisotropic::from_engineering(c);
  double const shear = c[0] / (2 + 2 * c[1]);
  double const alike[] = {c[0], c[0], c[0], c[1], c[1], c[1], shear, shear, shear};
  return Anisotropic::from_engineering(alike);
}

HIGHFILL_INLINE PorousElastic make_porous(Recipe const& recipe) {
  double const* const c = recipe.elastic();
  bool const constant_shear = recipe.elasticity == Elasticity::kPorousShear;
  return {c[0], c[2], constant_shear ? c[1] : 0, constant_shear ? 0 : shear_per_bulk(c[1])};
}

HIGHFILL_INLINE CreepLaw make_creep(Recipe const& recipe, CreepMechanism mechanism) {
  CreepForm const form = recipe.creep[mechanism];
  if (form == CreepForm::kNone || form == CreepForm::kUser) return {form, mechanism};
  double const* const c = recipe.values + (mechanism == kShearCreep ? Recipe::kShearCreep : Recipe::kCapCreep);
  double const log_a =
      recipe.creep_has_reference[mechanism] ? (c[2] + 1) * ::log(c[3]) - c[1] * ::log(c[0]) : ::log(c[0]);
  return {form, mechanism, recipe.on_creep_time[mechanism], log_a, c[1], c[2], c[3]};
}

/// B of the hyperbolic meridian, which has to lie between 0 and y0.
HIGHFILL_INLINE double hyperbolic_reach(Recipe const& recipe, double y0) {
  return (recipe.plastic()[1] + test_pressure(recipe) * y0) * tan_degrees(recipe.plastic()[0]);
}

HIGHFILL_INLINE Cone make_cone(Recipe const& recipe, TableRow const* rows, double y0) {
  double const* const c = recipe.plastic();
  bool const linear = recipe.plasticity == Plasticity::kLinearCone;
  double tan_psi = tan_degrees(c[linear ? 2 : 3]);
  double eccentricity = 0.1;
  Cone cone;
  cone.test_t = test_shear(recipe);
  cone.test_p = test_pressure(recipe);
  cone.hardening = recipe.hardening.in(rows);
  cone.rate = {recipe.rate, recipe.values[Recipe::kRate], recipe.values[Recipe::kRate + 1], recipe.rates.in(rows)};
  if (recipe.plasticity == Plasticity::kExponentCone) {
    cone.meridian = Cone::Meridian::kExponent;
    cone.friction = 1;
    cone.log_a = ::log(c[0]);
    cone.b = c[1];
  } else {
    cone.friction = tan_degrees(c[0]);
  }
  if (recipe.plasticity == Plasticity::kHyperbolicCone) {
    double const reach = hyperbolic_reach(recipe, y0);
    cone.meridian = Cone::Meridian::kHyperbolic;
    cone.l0 = larger(0.0, (y0 * y0 - reach * reach) / (2 * reach));
    eccentricity = cone.l0 / (y0 * cone.friction);
  }
  if (recipe.reduction != 1) {
    bool const exponent = cone.meridian == Cone::Meridian::kExponent;
    cone.test_t /= recipe.reduction;
    cone.l0 /= recipe.reduction;
    cone.log_a += cone.b * ::log(recipe.reduction);
    cone.friction /= exponent ? 1 : recipe.reduction;
    tan_psi = exponent ? tan_psi / larger(recipe.reduction, 1.0) : smaller(tan_psi, cone.friction);
  }
  if (recipe.eccentricity >= 0) eccentricity = recipe.eccentricity;
  bool const sharp = linear && !recipe.creeps();
  cone.flow = {sharp ? 0 : eccentricity * y0 * tan_psi, tan_psi};
  if (linear) {
    cone.peeq_per_multiplier = recipe.test == HardeningTest::kShear ? (1 + 1 / recipe.flow_stress_ratio()) / 2
                                                                    : cone.test_t - cone.test_p * tan_psi;
  }
  return cone;
}

HIGHFILL_INLINE MohrCoulomb make_mohr_coulomb(Recipe const& recipe, Elastic const& elastic, TableRow const* rows,
                                              double c0, double tension0) {
  double phi = recipe.plastic()[0] * kRadiansPerDegree, tan_psi = tan_degrees(recipe.plastic()[1]);
  if (recipe.reduction != 1) {
    phi = std::atan(std::tan(phi) / recipe.reduction);
    tan_psi = smaller(tan_psi, std::tan(phi));
  }
  double const sin_phi = std::sin(phi), secant = 1 / std::cos(phi);
  double const tip = (recipe.eccentricity >= 0 ? recipe.eccentricity : 0.1) * c0 * tan_psi;
  double const e = recipe.deviatoric_eccentricity > 0 ? recipe.deviatoric_eccentricity : (3 - sin_phi) / (3 + sin_phi);
  return {elastic,
          {secant * (3 + sin_phi) / 6, secant * (1 - sin_phi) / root(12.0), sin_phi * secant, tip,
           secant * (3 - sin_phi) / 6, e, tan_psi, recipe.hardening.in(rows)},
          {2.0 / 3, 0, 1, 0.1 * tension0, 1.0 / 3, 0.6, 1, recipe.cutoff.in(rows)}};
}

HIGHFILL_INLINE UnifiedHardening make_unified_hardening(Recipe const& recipe) {
  double const* const c = recipe.plastic();  // M, lambda, kappa, nu, N, Z, chi, m, beta, t0, pref
  return {c[0],
          c[1],
          c[2],
          shear_per_bulk(c[3]),
          c[5],
          c[6],
          c[7],
          c[8],
          c[9],
          c[10],
          c[10] * ::expm1((c[4] - c[5]) / c[1]),
          recipe.csuh ? 1 + c[6] : 1};
}

HIGHFILL_INLINE Law make_cone_law(Recipe const& recipe, Elastic const& elastic, Cone const& cone) {
  double const ratio = recipe.flow_stress_ratio();
  if (recipe.is_porous()) return Porous<Cone>{make_porous(recipe), cone, ratio, recipe.rate != RateLaw::kNone};
  if (recipe.creeps()) {
    ShearCreep const creep{make_creep(recipe, kShearCreep), cone.friction, 1 / (1 - cone.test_p * cone.friction)};
    return Circular<CreepingCone>{elastic, {cone, creep}};
  }
  if (!recipe.has_closed_form()) return LodeDependent<Cone>{elastic, cone, ratio};
  DruckerPrager const closed{cone.friction, cone.flow.tan_psi, cone.peeq_per_multiplier, cone.hardening};
  if (ratio == 1) return Circular<DruckerPrager>{elastic, closed};
  return LodeDependent<DruckerPrager>{elastic, closed, ratio};
}

HIGHFILL_INLINE Law make_cap_law(Recipe const& recipe, Elastic const& elastic, Table const& hardening) {
  double const* const c = recipe.plastic();  // d, beta, R, x0, alpha, K
  Cap const cap = Cap::from_parameters(c[0], c[1] * kRadiansPerDegree, c[2], c[4], hardening);
  double const ratio = recipe.flow_stress_ratio(), per_test = 1 / (1 - cap.tan_beta / 3);
  if (recipe.is_porous()) return Porous<Cap>{make_porous(recipe), cap, ratio};
  if (recipe.creeps()) {
    return Circular<CreepingCap>{elastic,
                                 {cap,
                                  {make_creep(recipe, kShearCreep), cap.tan_beta, per_test},
                                  {0.1 * cap.cohesion * cap.tan_beta * per_test, cap.tan_beta},
                                  make_creep(recipe, kConsolidationCreep)}};
  }
  if (ratio == 1) return Circular<Cap>{elastic, cap};
  return LodeDependent<Cap>{elastic, cap, ratio};
}

/// The rows are read here. The law will read its own at `placed`, which may be a device's copy.
HIGHFILL_OUT_OF_LINE Law make_law(Recipe const& recipe, TableRow const* rows, TableRow const* placed) {
  double const* const c = recipe.plastic();
  bool const isotropic = recipe.elasticity == Elasticity::kIsotropic;
  Elastic const elastic = isotropic ? Elastic::from_young(recipe.elastic()[0], recipe.elastic()[1]) : Elastic{};
  auto const first_of = [rows](Span const& span) { return span.count > 0 ? rows[span.first].y : 0; };
  switch (recipe.plasticity) {
    case Plasticity::kNone:
      if (recipe.is_porous()) return Porous<NoYield>{make_porous(recipe), {}};
      return isotropic ? Law(elastic) : Law(make_anisotropic(recipe));
    case Plasticity::kNoTension:
      return OneSided{make_anisotropic(recipe), -kHuge, 0};
    case Plasticity::kNoCompression:
      return OneSided{make_anisotropic(recipe), 0, kHuge};
    case Plasticity::kCap:
      return make_cap_law(recipe, elastic, recipe.hardening.in(placed));
    case Plasticity::kMohrCoulomb:
      return make_mohr_coulomb(recipe, elastic, placed, first_of(recipe.hardening), first_of(recipe.cutoff));
    case Plasticity::kClay: {  // lambda, M, a0 or x0, beta, K
      Clay const clay{c[1], c[3] > 0 ? c[3] : 1, c[0], recipe.elastic()[0], recipe.hardening.in(placed)};
      if (recipe.is_porous()) return Porous<Clay>{make_porous(recipe), clay, recipe.flow_stress_ratio()};
      return LodeDependent<Clay>{elastic, clay, recipe.flow_stress_ratio()};
    }
    case Plasticity::kUnifiedHardening:
      return make_unified_hardening(recipe);
    default:
      return make_cone_law(recipe, elastic, make_cone(recipe, placed, first_of(recipe.hardening)));
  }
}

}  // namespace highfill

// From a parameters to a law.
#pragma once

#include "materials/laws.hpp"
#include "materials/material_parameters.hpp"

namespace highfill {

/// In the hardening test, p over y.
HIGHFILL_INLINE double test_pressure(MaterialParameters const& parameters) {
  return parameters.test == HardeningTest::kCompression ? 1.0 / 3
         : parameters.test == HardeningTest::kTension   ? -1.0 / 3
                                                        : 0;
}

/// In the same, t over y.
HIGHFILL_INLINE double test_shear(MaterialParameters const& parameters) {
  return parameters.test == HardeningTest::kTension ? 1 / parameters.flow_stress_ratio() : 1;
}

/// The closed form works on a table of the cohesion d. Call this once on a parameters's rows.
HIGHFILL_INLINE void convert_hardening(MaterialParameters const& parameters, TableRow* rows) {
  if (!parameters.has_closed_form()) return;
  double const factor = test_shear(parameters) - test_pressure(parameters) * tan_degrees(parameters.plastic()[0]);
  for (int i = parameters.hardening.first; i < parameters.hardening.first + parameters.hardening.count; ++i)
    rows[i] = {rows[i].x, factor * rows[i].y, factor * rows[i].slope};
}

/// Where the table is of cohesion, it has to be reduced as well; once, after any conversion.
HIGHFILL_INLINE void reduce_hardening(MaterialParameters const& parameters, TableRow* rows) {
  if (parameters.reduction == 1 || !(parameters.has_closed_form() || parameters.plasticity == Plasticity::kMohrCoulomb))
    return;
  for (int table = 0; table < 2; ++table) {
    Span const span = table == 0 ? parameters.hardening : parameters.cutoff;
    for (int i = span.first; i < span.first + span.count; ++i)
      rows[i] = {rows[i].x, rows[i].y / parameters.reduction, rows[i].slope / parameters.reduction};
  }
}

HIGHFILL_INLINE Anisotropic make_anisotropic(MaterialParameters const& parameters) {
  double const* const c = parameters.elastic();
  if (parameters.elasticity == Elasticity::kAnisotropic) return Anisotropic::from_stiffness(c);
  if (parameters.elasticity == Elasticity::kEngineering) return Anisotropic::from_engineering(c);
  double const shear = c[0] / (2 + 2 * c[1]);
  double const alike[] = {c[0], c[0], c[0], c[1], c[1], c[1], shear, shear, shear};
  return Anisotropic::from_engineering(alike);
}

HIGHFILL_INLINE PorousElastic make_porous(MaterialParameters const& parameters) {
  double const* const c = parameters.elastic();
  bool const constant_shear = parameters.elasticity == Elasticity::kPorousShear;
  return {c[0], c[2], constant_shear ? c[1] : 0, constant_shear ? 0 : shear_per_bulk(c[1])};
}

HIGHFILL_INLINE CreepLaw make_creep(MaterialParameters const& parameters, CreepMechanism mechanism) {
  CreepForm const form = parameters.creep[mechanism];
  if (form == CreepForm::kNone || form == CreepForm::kUser) return {form, mechanism};
  double const* const c =
      parameters.values + (mechanism == kShearCreep ? MaterialParameters::kShearCreep : MaterialParameters::kCapCreep);
  double const log_a =
      parameters.creep_has_reference[mechanism] ? (c[2] + 1) * ::log(c[3]) - c[1] * ::log(c[0]) : ::log(c[0]);
  return {form, mechanism, parameters.on_creep_time[mechanism], log_a, c[1], c[2], c[3]};
}

/// B of the hyperbolic meridian, which has to lie between 0 and y0.
HIGHFILL_INLINE double hyperbolic_reach(MaterialParameters const& parameters, double y0) {
  return (parameters.plastic()[1] + test_pressure(parameters) * y0) * tan_degrees(parameters.plastic()[0]);
}

HIGHFILL_INLINE Cone make_cone(MaterialParameters const& parameters, TableRow const* rows, double y0) {
  double const* const c = parameters.plastic();
  bool const linear = parameters.plasticity == Plasticity::kLinearCone;
  double tan_psi = tan_degrees(c[linear ? 2 : 3]);
  double eccentricity = 0.1;
  Cone cone;
  cone.test_t = test_shear(parameters);
  cone.test_p = test_pressure(parameters);
  cone.hardening = parameters.hardening.in(rows);
  cone.rate = {parameters.rate, parameters.values[MaterialParameters::kRate],
               parameters.values[MaterialParameters::kRate + 1], parameters.rates.in(rows)};
  if (parameters.plasticity == Plasticity::kExponentCone) {
    cone.meridian = Cone::Meridian::kExponent;
    cone.friction = 1;
    cone.log_a = ::log(c[0]);
    cone.b = c[1];
  } else {
    cone.friction = tan_degrees(c[0]);
  }
  if (parameters.plasticity == Plasticity::kHyperbolicCone) {
    double const reach = hyperbolic_reach(parameters, y0);
    cone.meridian = Cone::Meridian::kHyperbolic;
    cone.l0 = larger(0.0, (y0 * y0 - reach * reach) / (2 * reach));
    eccentricity = cone.l0 / (y0 * cone.friction);
  }
  if (parameters.reduction != 1) {
    bool const exponent = cone.meridian == Cone::Meridian::kExponent;
    cone.test_t /= parameters.reduction;
    cone.l0 /= parameters.reduction;
    cone.log_a += cone.b * ::log(parameters.reduction);
    cone.friction /= exponent ? 1 : parameters.reduction;
    tan_psi = exponent ? tan_psi / larger(parameters.reduction, 1.0) : smaller(tan_psi, cone.friction);
  }
  if (parameters.eccentricity >= 0) eccentricity = parameters.eccentricity;
  bool const sharp = linear && !parameters.creeps();
  cone.flow = {sharp ? 0 : eccentricity * y0 * tan_psi, tan_psi};
  if (linear) {
    cone.peeq_per_multiplier = parameters.test == HardeningTest::kShear ? (1 + 1 / parameters.flow_stress_ratio()) / 2
                                                                        : cone.test_t - cone.test_p * tan_psi;
  }
  return cone;
}

HIGHFILL_INLINE MohrCoulomb make_mohr_coulomb(MaterialParameters const& parameters, Elastic const& elastic,
                                              TableRow const* rows, double c0, double tension0) {
  double phi = parameters.plastic()[0] * kRadiansPerDegree, tan_psi = tan_degrees(parameters.plastic()[1]);
  if (parameters.reduction != 1) {
    phi = std::atan(std::tan(phi) / parameters.reduction);
    tan_psi = smaller(tan_psi, std::tan(phi));
  }
  double const sin_phi = std::sin(phi), secant = 1 / std::cos(phi);
  double const tip = (parameters.eccentricity >= 0 ? parameters.eccentricity : 0.1) * c0 * tan_psi;
  double const e =
      parameters.deviatoric_eccentricity > 0 ? parameters.deviatoric_eccentricity : (3 - sin_phi) / (3 + sin_phi);
  return {elastic,
          {secant * (3 + sin_phi) / 6, secant * (1 - sin_phi) / root(12.0), sin_phi * secant, tip,
           secant * (3 - sin_phi) / 6, e, tan_psi, parameters.hardening.in(rows)},
          {2.0 / 3, 0, 1, 0.1 * tension0, 1.0 / 3, 0.6, 1, parameters.cutoff.in(rows)}};
}

HIGHFILL_INLINE UnifiedHardening make_unified_hardening(MaterialParameters const& parameters) {
  double const* const c = parameters.plastic();  // M, lambda, kappa, nu, N, Z, chi, m, beta, t0, pref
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
          parameters.csuh ? 1 + c[6] : 1};
}

HIGHFILL_INLINE Law make_cone_law(MaterialParameters const& parameters, Elastic const& elastic, Cone const& cone) {
  double const ratio = parameters.flow_stress_ratio();
  if (parameters.is_porous())
    return Porous<Cone>{make_porous(parameters), cone, ratio, parameters.rate != RateLaw::kNone};
  if (parameters.creeps()) {
    ShearCreep const creep{make_creep(parameters, kShearCreep), cone.friction, 1 / (1 - cone.test_p * cone.friction)};
    return Circular<CreepingCone>{elastic, {cone, creep}};
  }
  if (!parameters.has_closed_form()) return LodeDependent<Cone>{elastic, cone, ratio};
  DruckerPrager const closed{cone.friction, cone.flow.tan_psi, cone.peeq_per_multiplier, cone.hardening};
  if (ratio == 1) return Circular<DruckerPrager>{elastic, closed};
  return LodeDependent<DruckerPrager>{elastic, closed, ratio};
}

HIGHFILL_INLINE Law make_cap_law(MaterialParameters const& parameters, Elastic const& elastic, Table const& hardening) {
  double const* const c = parameters.plastic();  // d, beta, R, x0, alpha, K
  Cap const cap = Cap::from_parameters(c[0], c[1] * kRadiansPerDegree, c[2], c[4], hardening);
  double const ratio = parameters.flow_stress_ratio(), per_test = 1 / (1 - cap.tan_beta / 3);
  if (parameters.is_porous()) return Porous<Cap>{make_porous(parameters), cap, ratio};
  if (parameters.creeps()) {
    return Circular<CreepingCap>{elastic,
                                 {cap,
                                  {make_creep(parameters, kShearCreep), cap.tan_beta, per_test},
                                  {0.1 * cap.cohesion * cap.tan_beta * per_test, cap.tan_beta},
                                  make_creep(parameters, kConsolidationCreep)}};
  }
  if (ratio == 1) return Circular<Cap>{elastic, cap};
  return LodeDependent<Cap>{elastic, cap, ratio};
}

/// The rows are read here. The law will read its own at `placed`, which may be a device's copy.
HIGHFILL_OUT_OF_LINE Law make_law(MaterialParameters const& parameters, TableRow const* rows, TableRow const* placed) {
  double const* const c = parameters.plastic();
  bool const isotropic = parameters.elasticity == Elasticity::kIsotropic;
  Elastic const elastic = isotropic ? Elastic::from_young(parameters.elastic()[0], parameters.elastic()[1]) : Elastic{};
  auto const first_of = [rows](Span const& span) { return span.count > 0 ? rows[span.first].y : 0; };
  switch (parameters.plasticity) {
    case Plasticity::kNone:
      if (parameters.is_porous()) return Porous<NoYield>{make_porous(parameters), {}};
      return isotropic ? Law(elastic) : Law(make_anisotropic(parameters));
    case Plasticity::kNoTension:
      return OneSided{make_anisotropic(parameters), -kHuge, 0};
    case Plasticity::kNoCompression:
      return OneSided{make_anisotropic(parameters), 0, kHuge};
    case Plasticity::kCap:
      return make_cap_law(parameters, elastic, parameters.hardening.in(placed));
    case Plasticity::kMohrCoulomb:
      return make_mohr_coulomb(parameters, elastic, placed, first_of(parameters.hardening),
                               first_of(parameters.cutoff));
    case Plasticity::kClay: {  // lambda, M, a0 or x0, beta, K
      Clay const clay{c[1], c[3] > 0 ? c[3] : 1, c[0], parameters.elastic()[0], parameters.hardening.in(placed)};
      if (parameters.is_porous()) return Porous<Clay>{make_porous(parameters), clay, parameters.flow_stress_ratio()};
      return LodeDependent<Clay>{elastic, clay, parameters.flow_stress_ratio()};
    }
    case Plasticity::kUnifiedHardening:
      return make_unified_hardening(parameters);
    default:
      return make_cone_law(parameters, elastic, make_cone(parameters, placed, first_of(parameters.hardening)));
  }
}

}  // namespace highfill

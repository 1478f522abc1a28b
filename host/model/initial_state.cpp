#include "host/model/initial_state.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace highfill {
namespace {

/// A stress written to seven digits, on the surface, still counts as on it.
constexpr double kSlack = 1e-6;

struct Start {
  MaterialParameters const& parameters;
  Sym<double> const& stress;
  double void_ratio;
  double* state;
  double p = pressure(stress);

  double t() const {
    return parameters.flow_stress_ratio() == 1 ? mises(stress)
                                               : flow_stress_measure(stress, parameters.flow_stress_ratio());
  }
  InitialFit inside_unless(double excess) const {
    return excess > kSlack * (t() + std::abs(p)) ? InitialFit::kOutside : InitialFit::kInside;
  }

  /// Moves the compaction up its table until the excess has gone.
  template <class Excess>
  InitialFit compact(Table const& table, double slack, Excess const& excess) const {
    double const first = state[1], reach = table.rows[table.count - 1].x - first, at_first = excess(first);
    if (at_first <= slack) return InitialFit::kInside;
    if (reach <= 0 || excess(first + reach) > slack) return InitialFit::kBeyondTable;
    find_root(0.0, at_first / reach, 1e-7 * slack, [&](double rise) {
      state[1] = first + std::min(rise, reach);
      return rise > reach ? std::min(excess(state[1]), 0.0) : excess(state[1]);
    });
    return InitialFit::kSurfaceRaised;
  }

  InitialFit operator()(Elastic const& /*law*/) const { return InitialFit::kInside; }
  InitialFit operator()(Anisotropic const& /*law*/) const { return InitialFit::kInside; }
  InitialFit operator()(NoYield const& /*model*/) const { return InitialFit::kInside; }
  InitialFit operator()(CreepingCone const& model) const { return (*this)(model.cone); }
  InitialFit operator()(CreepingCap const& model) const { return (*this)(model.cap); }

  InitialFit operator()(OneSided const& law) const {
    put(stress, state);
    Principal<double> const s = PrincipalAxes<double>(stress).values();
    return inside_unless(std::max(s.major - law.highest, law.lowest - s.minor));
  }

  InitialFit operator()(DruckerPrager const& model) const {
    return inside_unless(t() - p * model.tan_beta - model.hardening.at(state[0]));
  }
  InitialFit operator()(Cone const& cone) const {
    return inside_unless(cone.shear_term(t()) - cone.strength(p, cone.hardening.at(state[0])));
  }

  InitialFit operator()(MohrCoulomb const& law) const {
    DeviatoricCoordinates<double> const s = MohrCoulomb::coordinates_of(PrincipalAxes<double>(stress).values());
    return inside_unless(
        std::max(law.shear.excess(s, 0.0), law.cutoff.hardening.count > 0 ? law.cutoff.excess(s, 0.0) : 0));
  }

  InitialFit operator()(Cap const& cap) const {
    state[Cap::kCompaction] = parameters.plastic()[3];
    double const shear = t(), slack = kSlack * (shear + std::abs(p) + cap.hardening.at(state[Cap::kCompaction]));
    InitialFit const fit =
        shear - p * cap.tan_beta - cap.cohesion > slack
            ? InitialFit::kAboveCapShear
            : compact(cap.hardening, slack, [&](double x) { return cap.excess(p, shear, cap.hardening.at(x)); });
    state[0] = cap.hardening.at(state[Cap::kCompaction]);
    return fit;
  }

  InitialFit operator()(Clay const& clay) const {
    bool const tabular = clay.hardening.count > 0, unstressed = t() + std::abs(p) < 1e-50;
    double& size = state[Clay::kInitialSize];
    state[Clay::kVolume] = 1 + void_ratio;
    state[tabular ? Clay::kCompaction : Clay::kInitialSize] = parameters.plastic()[2];
    if (parameters.intercept >= 0)
      size = 0.5 *
             exponential((parameters.intercept - void_ratio - clay.kappa * logarithm(p)) / (clay.lambda - clay.kappa));
    InitialFit fit = p > 0 || (unstressed && parameters.intercept < 0) ? InitialFit::kInside : InitialFit::kUnconfined;
    double const needed = p > 0 ? clay.size_through(p, t()) : 0;
    if (p > 0 && tabular) {
      fit = compact(clay.hardening, kSlack * needed,
                    [&](double x) { return needed - clay.hardening.at(x) / (1 + clay.wet_cap); });
    } else if (!tabular && needed > size) {
      if (needed > (1 + kSlack) * size) fit = InitialFit::kSurfaceRaised;
      size = needed;
    }
    state[0] = clay.size(state);
    return fit;
  }

  InitialFit operator()(UnifiedHardening const& law) const {
    state[UnifiedHardening::kVoidRatio] = void_ratio;
    state[UnifiedHardening::kVolume] = 1 + void_ratio;
    if (!(p > 0)) return InitialFit::kUnconfined;
    LodeFrame<double> const frame(deviator(stress));
    double const eta = frame.q / p * UnifiedHardening::transformation(frame.q / p, frame.cos3);
    if (PrincipalAxes<double>(stress).values().major > 0 || eta > law.steepest()) return InitialFit::kTooSteep;
    state[UnifiedHardening::kXi] = law.xi_of(p, law.surface_size(p, eta), void_ratio);
    if (void_ratio == 0) return InitialFit::kNoVoidRatio;
    return state[UnifiedHardening::kXi] < -1e-5 ? InitialFit::kLoose : InitialFit::kInside;
  }

  template <class Model>
  InitialFit operator()(Circular<Model> const& law) const {
    return (*this)(law.model);
  }

  template <class Model>
  InitialFit operator()(LodeDependent<Model> const& law) const {
    return (*this)(law.model);
  }

  template <class Model>
  InitialFit operator()(Porous<Model> const& law) const {
    state[Model::kStates + PorousElastic::kVolume] = 1 + void_ratio;
    state[Model::kStates + PorousElastic::kInitialPressure] = p;
    InitialFit const fit = (*this)(law.model);
    return !(p + law.elastic.tensile_limit > 0) ? InitialFit::kUnconfined
           : void_ratio == 0                    ? InitialFit::kNoVoidRatio
                                                : fit;
  }
};

}  // namespace

InitialFit start_law(Law const& law, MaterialParameters const& parameters, Sym<double> const& stress, double void_ratio,
                     double* state) {
  return std::visit(Start{parameters, stress, void_ratio, state}, law);
}

std::string describe(InitialFit fit, MaterialParameters const& parameters, std::string const& material) {
  bool const cap = parameters.plasticity == Plasticity::kCap;
  switch (fit) {
    case InitialFit::kSurfaceRaised:
      return fmt::format("is outside the {} of {}, which is moved out to it", cap ? "cap" : "yield surface", material);
    case InitialFit::kOutside:
      return fmt::format("is outside the yield surface of {}; the first increment returns it", material);
    case InitialFit::kLoose:
      return fmt::format(
          "and its void ratio lie above the instant compression line of {} (XI < 0), so the soil collapses quickly "
          "once time runs; check the void ratio",
          material);
    case InitialFit::kAboveCapShear:
      return fmt::format("is above the shear line of {}; bring K0 nearer to 1 or raise the strength", material);
    case InitialFit::kBeyondTable:
      return fmt::format("is beyond the last {} of {}; extend its *{} HARDENING", cap ? "cap" : "surface", material,
                         cap ? "CAP" : "CLAY");
    case InitialFit::kUnconfined:
      return fmt::format("leaves {} with no stiffness or strength; give it an initial pressure above 0", material);
    case InitialFit::kTooSteep:
      return fmt::format("has a tensile principal value, or a stress ratio that {} cannot bear; bring K0 nearer to 1",
                         material);
    case InitialFit::kNoVoidRatio:
      return fmt::format(
          "comes with no void ratio, which {} needs; give its nodes one with *INITIAL CONDITIONS, TYPE=RATIO",
          material);
    case InitialFit::kNoStiffness:
      return fmt::format(
          "leaves the subroutine of {} with no stiffness; check its constants, initial stress and state variables",
          material);
    default:
      return "";
  }
}

/// Jaky's 1 - sin(phi), with phi that of triaxial compression; without friction, the elastic value.
double at_rest_coefficient(MaterialParameters const& parameters) {
  double const* const c = parameters.plastic();
  auto const of_slope = [](double slope) {  // q/p at failure
    double const ratio = std::min(slope, 2.4);
    return 1 - 3 * ratio / (6 + ratio);
  };
  switch (parameters.plasticity) {
    case Plasticity::kLinearCone:
    case Plasticity::kHyperbolicCone:
      return of_slope(tan_degrees(c[0]));
    case Plasticity::kExponentCone:
      return 1;  // it has no one angle
    case Plasticity::kCap:
      return of_slope(tan_degrees(c[1]));
    case Plasticity::kMohrCoulomb:
      return 1 - std::sin(c[0] * kRadiansPerDegree);
    case Plasticity::kClay:
      return of_slope(c[1]);
    case Plasticity::kUnifiedHardening:
      return of_slope(c[0]);
    case Plasticity::kNone:
    case Plasticity::kNoTension:
    case Plasticity::kNoCompression:
      break;
  }
  double const poisson =
      parameters.elasticity == Elasticity::kPorousPoisson ? std::max(parameters.elastic()[1], 0.0) : 1.0 / 3;
  return poisson / (1 - poisson);
}

}  // namespace highfill

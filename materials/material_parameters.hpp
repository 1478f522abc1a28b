// A material's numbers as the deck gives them. They are what is interpolated between field values; make_law() then
// derives a law's constants from them, on the host or at a point on the device.
#pragma once

#include "materials/creep_law.hpp"
#include "materials/rate.hpp"

namespace highfill {

// Checkpoints depend on the values of these.
enum class Elasticity { kIsotropic, kEngineering, kAnisotropic, kPorousPoisson, kPorousShear };
enum class Plasticity {
  kNone,
  kNoTension,
  kNoCompression,
  kLinearCone,
  kHyperbolicCone,
  kExponentCone,
  kCap,
  kMohrCoulomb,
  kClay,
  kUnifiedHardening,
};
enum class HardeningTest { kCompression, kTension, kShear };

/// A table among a material's rows.
struct Span {
  int first = 0, count = 0;

  HIGHFILL_INLINE Table in(TableRow const* rows) const { return {rows + first, count}; }
};

struct MaterialParameters {
  /// Where each keyword's data line starts among the values.
  static constexpr int kElastic = 0, kPlastic = 21, kShearCreep = 32, kCapCreep = 36, kRate = 40, kValues = 42;

  Elasticity elasticity = Elasticity::kIsotropic;
  Plasticity plasticity = Plasticity::kNone;
  HardeningTest test = HardeningTest::kCompression;
  RateLaw rate = RateLaw::kNone;
  CreepForm creep[2] = {};                                  // in shear, and on the cap
  bool on_creep_time[2] = {}, creep_has_reference[2] = {};  // the latter as q0, n, m, rate

  // From keyword lines. A negative one takes its default.
  double eccentricity = -1, deviatoric_eccentricity = -1, intercept = -1;
  bool csuh = false;
  bool plane_stress = false;  // the point finds its own strain through the thickness

  double reduction = 1;  // divides the shear strength of a cone or of Mohr-Coulomb, at any pressure

  Span hardening, cutoff, rates;
  double values[kValues] = {};

  HIGHFILL_INLINE double const* elastic() const { return values + kElastic; }
  HIGHFILL_INLINE double const* plastic() const { return values + kPlastic; }
  HIGHFILL_INLINE bool is_porous() const { return elasticity >= Elasticity::kPorousPoisson; }
  HIGHFILL_INLINE bool creeps() const { return creep[0] != CreepForm::kNone || creep[1] != CreepForm::kNone; }
  HIGHFILL_INLINE bool is_elastic() const { return plasticity <= Plasticity::kNoCompression; }

  HIGHFILL_INLINE bool is_one_sided() const { return is_elastic() && plasticity != Plasticity::kNone; }
  /// Linear Drucker-Prager with nothing added.
  HIGHFILL_INLINE bool has_closed_form() const {
    return plasticity == Plasticity::kLinearCone && !is_porous() && !creeps() && rate == RateLaw::kNone;
  }

  /// K. Blank or 0 means 1.
  HIGHFILL_INLINE double flow_stress_ratio() const {
    int const field = plasticity == Plasticity::kLinearCone ? 1
                      : plasticity == Plasticity::kCap      ? 5
                      : plasticity == Plasticity::kClay     ? 4
                                                            : -1;
    return field >= 0 && plastic()[field] > 0 ? plastic()[field] : 1;
  }
};

constexpr double kRadiansPerDegree = M_PI / 180;

HIGHFILL_INLINE double tan_degrees(double degrees) { return std::tan(degrees * kRadiansPerDegree); }

}  // namespace highfill

// Mohr-Coulomb with the smooth potential of Menetrey and Willam, and a tension cut-off, by backward Euler. In the
// deviatoric plane, with x = q cos(Theta) and y = q sin(Theta), both surfaces have the form
//
//   F = fx x + fy y - p tan(phi) - c(PEEQ)      G = sqrt(h^2 + (k N)^2) - p tan(psi)      c dPEEQ = the plastic work
//
// N = q W(Theta, e) is the root of (5e^2 - 4e) N^2 + 2 A N x = C x^2 + B^2 y^2, with A = 2 (1 - e^2), B = 2e - 1 and
// C = 5 - 4e. Its gradient is (C x - A N, B^2 y)/((5e^2 - 4e) N + A x), so for a given amount of flow x is linear in
// N, and N is the root of a quadratic. That leaves one unknown, on the faces, at the corners and at the tip alike.
#pragma once

#include "materials/elasticity.hpp"
#include "materials/hyperbolic_flow.hpp"
#include "materials/principal.hpp"

namespace highfill {

/// A stress as p, and q times a direction of the deviatoric plane.
template <class T>
struct DeviatoricCoordinates {
  T p, q, x, y;
};

struct PyramidSurface {
  double fx = 0, fy = 0, tan_phi = 0;
  double tip = 0, k = 1, e = 1, tan_psi = 0;
  Table hardening;

  template <class T>
  HIGHFILL_INLINE T shear_term(DeviatoricCoordinates<T> const& s) const {
    return s.q * (fx * s.x + fy * s.y);
  }

  template <class T>
  HIGHFILL_INLINE T excess(DeviatoricCoordinates<T> const& s, T peeq) const {
    return shear_term(s) - tan_phi * s.p - hardening.at(peeq);
  }

  template <class T>
  struct Flow {
    DeviatoricCoordinates<T> stress;
    T work;
  };

  /// m is as in hyperbolic_flow.hpp.
  template <class T>
  HIGHFILL_INLINE Flow<T> flow(T m, DeviatoricCoordinates<T> const& trial, Elastic const& elastic) const {
    double const a = 2 * (1 - e * e), bb = squared(2 * e - 1), c = 5 - 4 * e, ee = (5 * e - 4) * e;
    T const h = rounded_tip(tip, magnitude(trial.p) + trial.q);
    T const v = shrinkage(m, k * trial.q, h), mu = v * (1 / bb);
    T const x_share = 1.0 / (1.0 + c * mu), x0 = x_share * trial.x, y = trial.y / (1.0 + v), lead = a * mu * x_share;
    T const linear = a * x_share * x0, constant = c * x0 * x0 + bb * y * y;
    T const divisor = linear + root(larger(linear * linear + (ee + a * lead * (1.0 + x_share)) * constant, T{}));
    T const n = constant / divisor, x = x0 + lead * n, kn = k * trial.q * n;
    T const size = tan_psi > 0 ? root(h * h + kn * kn) : kn + kTiny;
    T const multiplier = mu * size * (ee + a * x / n) * (1 / (3 * elastic.shear * k * k));
    T const p = trial.p + (elastic.bulk * tan_psi) * multiplier;
    return {{p, trial.q, x, y}, multiplier * (kn * kn / size - tan_psi * p)};
  }

  /// PEEQ after a flow. At the end of a return the strength is that which the stress shows, and unlike the table's
  /// that keeps the equation continuous under softening.
  template <class T>
  HIGHFILL_INLINE T hardened(T peeq, Flow<T> const& made) const {
    T const shown = shear_term(made.stress) - tan_phi * made.stress.p, before = hardening.at(peeq);
    return peeq +
           larger(made.work, T{}) / (hardening.count == 1 ? before + kTiny : larger(shown, 1e-3 * before + kTiny));
  }

  /// A guess at F's fall with m.
  HIGHFILL_INLINE double fall(Elastic const& elastic) const {
    return (0.5 * fx + 0.866 * fy) / k + elastic.bulk * tan_psi * tan_phi / (3 * elastic.shear * k * k);
  }
};

struct MohrCoulomb {
  static constexpr int kStates = 2;  // PEEQ and PEEQT

  Elastic elastic;
  PyramidSurface shear, cutoff;  // the cut-off's table is empty if there is none

  template <class T>
  HIGHFILL_INLINE static DeviatoricCoordinates<T> coordinates_of(Principal<T> const& s) {
    T const p = (s.major + s.middle + s.minor) / -3.0;
    T const y = larger(s.middle - s.minor, T{}) * (0.5 * kRoot3),
            x = larger(s.major - s.middle, T{}) + y / kRoot3 + kTiny;
    T const q = root(x * x + y * y);
    return {p, q, x / q, y / q};
  }

  template <class T>
  HIGHFILL_INLINE Moduli<double> moduli(Sym<T> const& /*stress*/, T const* /*state*/) const {
    return elastic;
  }

  /// Where both surfaces yield, the cut-off's flow is made first, in the amount that leaves the stress on it at the
  /// end.
  template <class T>
  HIGHFILL_INLINE Response<T> update(Sym<T> const& strain, Sym<T>& stress, T* state, Clock const& /*clock*/) const {
    stress = elastic.trial(stress, strain);
    PrincipalAxes<T> const axes(stress);
    DeviatoricCoordinates<T> const trial = coordinates_of(axes.values());
    T const peeq = state[0], peeqt = state[1], tolerance = kReturnTolerance * (magnitude(trial.p) + trial.q);
    bool const cuts = cutoff.hardening.count > 0;
    Mask<T> yields = shear.excess(trial, peeq) > tolerance;
    if (cuts) yields = yields | (cutoff.excess(trial, peeqt) > tolerance);
    if (!any(yields)) return {splat<T>(1), Mask<T>{}};

    DeviatoricCoordinates<T> end = trial;
    Mask<T> stuck{};
    Mask<T> const failed = find_root(T{}, splat<T>(cuts ? cutoff.fall(elastic) : 1), 10.0 * tolerance, [&](T m) {
      end = trial;
      state[1] = peeqt;
      if (any(m > 0.0)) {
        auto const opened = cutoff.flow(m, trial, elastic);
        end = opened.stress;
        state[1] = select(m > 0.0, opened_strain(peeqt, opened, trial), peeqt);
      }
      state[0] = peeq;
      stuck = slide(end, state[0], tolerance);
      return cuts ? cutoff.excess(end, state[1]) : T{};
    });
    T const major = (2.0 / 3) * end.q * end.x, half_gap = end.q * end.y / kRoot3;
    stress = select(yields, axes.with({major - end.p, half_gap - 0.5 * major - end.p, -half_gap - 0.5 * major - end.p}),
                    stress);
    return {select(yields, smaller(root(end.x * end.x + end.y * end.y), splat<T>(1)), splat<T>(1)),
            Mask<T>(failed | stuck)};
  }

  InitialFit start(InitialPoint const& point) const {
    DeviatoricCoordinates<double> const s = coordinates_of(PrincipalAxes<double>(point.stress).values());
    return point.inside_unless(larger(shear.excess(s, 0.0), cutoff.hardening.count > 0 ? cutoff.excess(s, 0.0) : 0));
  }

 private:
  static constexpr double kRoot3 = 1.7320508075688772;

  /// PEEQT. With no tensile strength to do work against, it is the largest principal plastic strain.
  template <class T>
  HIGHFILL_INLINE T opened_strain(T start, PyramidSurface::Flow<T> const& opened,
                                  DeviatoricCoordinates<T> const& trial) const {
    Table const& table = cutoff.hardening;
    T const stretch =
        trial.q * (trial.x - opened.stress.x) / (3 * elastic.shear) + (opened.stress.p - trial.p) / (3 * elastic.bulk);
    // A strength that softens to nothing would take no work, so the stretch bounds the step.
    return select(table.at(start) > 0.0, smaller(cutoff.hardened(start, opened), start + 100.0 * stretch),
                  start + stretch);
  }

  template <class T>
  HIGHFILL_INLINE Mask<T> slide(DeviatoricCoordinates<T>& stress, T& peeq, T tolerance) const {
    DeviatoricCoordinates<T> const trial = stress;
    T const start = peeq;
    bool const stays_at_p = shear.tan_psi == 0 && shear.tan_phi > 0;
    double const fall = shear.fall(elastic);
    T const guess = larger(shear.excess(trial, start), T{}) * (1 / fall);
    T room{};
    Mask<T> const failed = find_root(guess, splat<T>(fall), tolerance, [&](T m) {
      auto const slid = shear.flow(m, trial, elastic);
      stress = slid.stress;
      peeq = shear.hardened(start, slid);
      room = shear.tan_phi * stress.p + shear.hardening.at(peeq);
      return shear.shear_term(stress) - (stays_at_p ? larger(room, T{}) : room);
    });
    Mask<T> const at_apex = room < 0.0;
    if (stays_at_p && any(at_apex)) {
      T const apex = stress.p - room / shear.tan_phi;
      peeq = select(at_apex, shear.hardening.after_work(peeq, apex * (stress.p - apex) / elastic.bulk), peeq);
      stress.p = select(at_apex, larger(stress.p, shear.hardening.at(peeq) / -shear.tan_phi), stress.p);
    }
    return failed;
  }
};

struct MohrCoulombParameters : LawDefaults {
  using Updates = std::variant<MohrCoulomb>;

  double friction_angle = 0, dilation_angle = 0;           // phi and psi, in degrees
  double eccentricity = -1, deviatoric_eccentricity = -1;  // negative for the defaults
  Span hardening{}, cutoff{};                              // of the cohesion, and of the tensile strength

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = MohrCoulombParameters;
    visit_members(visit, member("friction_angle", &Self::friction_angle),
                  member("dilation_angle", &Self::dilation_angle), member("eccentricity", &Self::eccentricity),
                  member("deviatoric_eccentricity", &Self::deviatoric_eccentricity),
                  member("hardening", &Self::hardening), member("cutoff", &Self::cutoff));
  }

  HIGHFILL_INLINE void reduce_tables(LawContext const& context, TableRow* rows) const {
    hardening.divide(rows, context.reduction);
    cutoff.divide(rows, context.reduction);
  }

  template <class Law>
  HIGHFILL_INLINE Law make(LawContext const& context) const {
    constexpr double kUsualEccentricity = 0.1, kCutoffEllipse = 0.6;  // as in Abaqus
    double phi = friction_angle * kRadiansPerDegree, tan_psi = tan_degrees(dilation_angle);
    if (context.reduction != 1) {
      phi = std::atan(std::tan(phi) / context.reduction);
      tan_psi = smaller(tan_psi, std::tan(phi));
    }
    double const sin_phi = std::sin(phi), secant = 1 / std::cos(phi);
    double const tip =
        (eccentricity >= 0 ? eccentricity : kUsualEccentricity) * context.first_value(hardening) * tan_psi;
    double const e = deviatoric_eccentricity > 0 ? deviatoric_eccentricity : (3 - sin_phi) / (3 + sin_phi);
    return MohrCoulomb{context.isotropic_law(),
                       {secant * (3 + sin_phi) / 6, secant * (1 - sin_phi) / root(12.0), sin_phi * secant, tip,
                        secant * (3 - sin_phi) / 6, e, tan_psi, hardening.in(context.placed)},
                       {2.0 / 3, 0, 1, kUsualEccentricity * context.first_value(cutoff), 1.0 / 3, kCutoffEllipse, 1,
                        cutoff.in(context.placed)}};
  }

  LawTraits traits(LawContext const& context) const {
    LawTraits own = context.traits(30);
    own.at_rest_coefficient = 1 - std::sin(friction_angle * kRadiansPerDegree);
    own.first_yield_stress = context.first_value(hardening);
    own.peeq = 0;
    own.peeqt = cutoff.count > 0 ? 1 : kAbsent;
    own.envelope = Envelope::of_coulomb(context.largest_value(hardening),
                                        std::atan(tan_degrees(friction_angle) / context.reduction));
    return own;
  }
};

}  // namespace highfill

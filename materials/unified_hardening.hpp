// The time-dependent unified hardening (UH) model of Fang, Yao and Shu (2019), with the compression line, the state
// parameter xi and the transformed stress of Yao et al. (2019). docs/materials.md has the equations.
//
// The surface passes through the stress, so a sub-step is elastic unless
//
//   cp ln((px + ps)/(px_old + ps)) + dtbar - h dL
//
// is positive at dL = 0, and then dL makes it zero. The stress is implicit; Mc, Mf and G are those at the start of the
// sub-step. The age exp(xi/beta) obeys a linear equation in time, which is integrated exactly, so that a sub-step may
// last decades.
#pragma once

#include "materials/elasticity.hpp"
#include "materials/principal.hpp"

namespace highfill {

struct UnifiedHardening {
  static constexpr int kStates = 4;
  static constexpr int kVoidRatio = 1, kXi = 2, kVolume = 3;  // after PEEQ; the last is 1 + e0

  double ratio = 1, lambda = 0, kappa = 0, shear_per_bulk = 0, z = 0, chi = 0, m = 0;  // the first is M
  double beta = 0, t0 = 1, pref = 1, ps = 0;
  double surface_factor = 1;  // A

  HIGHFILL_INLINE double least_pressure() const { return 0.01 * pref; }
  HIGHFILL_INLINE double steepest() const { return chi > 0 ? smaller(2.9, 0.99 * ratio / root(chi)) : 2.9; }

  /// w = eta/x, for x = q/p. It grows without bound as a principal stress goes to zero, but in triaxial compression.
  template <class T>
  HIGHFILL_INLINE static T transformation(T x, T cos3) {
    T const above = 8.0 + x * x * ((2.0 / 27) * x * cos3 - 2.0 / 3), below = 2.0 + (2.0 / 3) * x * cos3;
    return 6.0 / larger(3.0 * root(larger(above / larger(below, splat<T>(1e-9)), T{})) - x, splat<T>(1e-9));
  }

  template <class T>
  HIGHFILL_INLINE T surface_size(T p, T eta) const {
    return p + p * surface_factor * eta * eta / (ratio * ratio - chi * eta * eta);
  }

  template <class T>
  HIGHFILL_INLINE T xi_of(T p, T px, T e) const {
    return z - kappa * logarithm((p + ps) / (pref + ps)) - (lambda - kappa) * logarithm((px + ps) / (pref + ps)) - e;
  }

  template <class T>
  HIGHFILL_INLINE Moduli<T> moduli(Sym<T> const& stress, T const* state) const {
    T const bulk = state[kVolume] * (larger(pressure(stress), splat<T>(least_pressure())) + ps) / kappa;
    return {bulk, shear_per_bulk * bulk};
  }

  template <class T>
  HIGHFILL_INLINE Response<T> update(Sym<T> const& strain, Sym<T>& stress, T* state, Clock const& clock) const {
    constexpr double kLongest = 0.1;  // a sub-step's strain, over that which multiplies p + ps by e
    T const length = root(3.0 * contract(strain, strain) + kTiny) * state[kVolume] / kappa;
    return in_substeps<kStates>(kLongest / length, stress, state, [&](T share, Sym<T>& next_stress, T* next) {
      return substep(share * strain, next_stress, next, share * clock.creep_dt());
    });
  }

  InitialFit start(InitialPoint const& point) const {
    constexpr double kLooseness = 1e-5;  // of xi: a void ratio written to five decimals may be on the line
    point.state[kVoidRatio] = point.void_ratio;
    point.state[kVolume] = 1 + point.void_ratio;
    if (!(point.p > 0)) return InitialFit::kUnconfined;
    LodeFrame<double> const frame(deviator(point.stress));
    double const eta = frame.q / point.p * transformation(frame.q / point.p, frame.cos3);
    if (PrincipalAxes<double>(point.stress).values().major > 0 || eta > steepest()) return InitialFit::kTooSteep;
    point.state[kXi] = xi_of(point.p, surface_size(point.p, eta), point.void_ratio);
    if (point.void_ratio == 0) return InitialFit::kNoVoidRatio;
    return point.state[kXi] < -kLooseness ? InitialFit::kLoose : InitialFit::kInside;
  }

 private:
  /// The x at which eta is the steepest allowed. Curves of equal eta are Matsuoka and Nakai's, I1 I2 = k I3, and so
  /// hold no tension. Newton's method on that cubic goes from the side on which it is monotone.
  template <class T>
  HIGHFILL_INLINE T steepest_x(T cos3) const {
    double const y = steepest() / 3, k = 9 * (1 - y * y) / (1 - 3 * y * y + 2 * y * y * y);
    // In r = 3/x: (k - 9) r^3 - (3k - 9) r - 2 k cos3 = 0, whose root is at most that of extension.
    T r = splat<T>(root((3 * k - 9) / (k - 9)) + k / (3 * k - 9));
    for (int i = 0; i < 14; ++i) r = (2 * (k - 9) * r * r * r + 2 * k * cos3) / (3 * (k - 9) * r * r - (3 * k - 9));
    return 3.0 / r;
  }

  template <class T>
  HIGHFILL_INLINE Response<T> substep(Sym<T> const& strain, Sym<T>& stress, T* state, T dt) const {
    T const volume = state[kVolume], xi = state[kXi], p_old = larger(pressure(stress), splat<T>(least_pressure()));
    T const shear = moduli(stress, state).shear;
    LodeFrame<T> const old(deviator(stress));
    T const x_old = smaller(old.q / p_old, splat<T>(steepest()));
    // At the steepest the soil softens, and would snap back if rounding put the old surface just inside the stress.
    T const eta_found = x_old * transformation(x_old, old.cos3);
    T const eta_old = select(eta_found > (1 - 1e-8) * steepest(), splat<T>(steepest()), eta_found);
    T const px_old = surface_size(p_old, eta_old);

    T const mf =
        6.0 /
        (1.0 + root(1.0 + (12 * (3 - ratio) / (ratio * ratio)) * exponential(clamped(xi / (kappa - lambda), -40, 40))));
    T const mc = ratio * exponential(clamped(-m * xi, -5, 5)), mc2 = mc * mc, mf4 = squared(mf * mf);
    bool const ages = beta > 0 && any(dt > 0.0);
    T const ageing = ages ? mf4 / (mc2 * mc2) * exponential(smaller(xi / -beta, splat<T>(50))) * dt / t0 : T{};

    Sym<T> const s_trial = deviator(deviator(stress) + (2.0 * shear) * strain);
    LodeFrame<T> const trial(s_trial);
    T const stiffness = volume / kappa, squeeze = -trace(strain), cp = (lambda - kappa) / volume;
    T x_most = splat<T>(steepest());
    bool bounded = false;
    T x = x_old, p{}, eta{}, px{};
    Mask<T> stuck{};

    // The residual's fall with dL, at the start: by hardening, by compaction and by shear.
    T const eta2_old = eta_old * eta_old;
    T const px_by_eta = 2 * surface_factor * ratio * ratio * eta_old / squared(ratio * ratio - chi * eta2_old);
    T const relief = stiffness * (p_old + ps) * (mc2 - eta2_old) * (px_old / p_old - px_by_eta * eta_old) +
                     6.0 * shear * px_by_eta * eta_old;
    T const fall = larger((mf4 - eta2_old * eta2_old) / (mc2 + eta2_old) + cp * relief / (px_old + ps), splat<T>(0.1));
    T const tolerance = 1e-12 * cp * px_old / (px_old + ps) + 1e-15 * cp;

    Mask<T> const failed = find_root(T{}, fall, tolerance, [&](T multiplier) {
      // x (p + 6 G w dL) = q_trial, where p rises with x.
      T const drag = 6.0 * shear * multiplier;
      for (;;) {
        T const guess = x;
        stuck = find_root(guess, p_old + drag, 0.1 * kReturnTolerance * (trial.q + p_old + 0.1 * ps), [&](T tried) {
          x = smaller(tried, x_most);
          eta = smaller(x * transformation(x, trial.cos3), splat<T>(steepest()));
          T const exponent = smaller(stiffness * (squeeze - multiplier * (mc2 - eta * eta)), splat<T>(30));
          p = larger(p_old + (p_old + ps) * exponent * secant_of_exp(exponent), splat<T>(least_pressure()));
          return trial.q - tried * p - drag * eta;
        });
        if (bounded || !any(eta >= steepest())) break;
        x_most = steepest_x(trial.cos3);
        bounded = true;
      }
      px = surface_size(p, eta);
      T const h = (mf4 - squared(eta * eta)) / (mc2 + eta * eta);
      T residual = cp * log_of_one_plus((px - px_old) / (px_old + ps)) - h * multiplier;
      if (!ages) return residual;
      T const renewal = volume / beta * multiplier * (h - (mc2 - eta * eta));  // the fall in xi/beta that flow makes
      return residual + beta / volume * log_of_one_plus(ageing * secant_of_exp(smaller(renewal, splat<T>(300))));
    });

    T const retained = smaller(x * p / trial.q, splat<T>(1));
    stress = add_isotropic(retained * s_trial, -p);
    state[0] += (1.0 - retained) * trial.q / (3.0 * shear);
    state[kVoidRatio] -= volume * squeeze;
    state[kXi] = xi_of(p, px, state[kVoidRatio]);
    return {select(trial.q > 1e-9 * p, retained, splat<T>(1)), Mask<T>(failed | stuck | (p > 1e12 * pref))};
  }
};

struct UnifiedHardeningParameters : LawDefaults {
  using Updates = std::variant<UnifiedHardening>;

  bool is_csuh = false;  // the yield surface of Yao et al., and not that of Fang, Yao and Shu
  double critical_ratio = 1, lambda = 0, kappa = 0, poisson = 0;  // the first is M
  double n = 0, z = 0;  // void ratios at pref: of the asymptote, and of the instant compression line
  double chi = 0, m = 0;
  double beta = 0, t0 = 1, pref = 1;

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = UnifiedHardeningParameters;
    visit_members(visit, member("is_csuh", &Self::is_csuh), member("critical_ratio", &Self::critical_ratio),
                  member("lambda", &Self::lambda), member("kappa", &Self::kappa), member("poisson", &Self::poisson),
                  member("n", &Self::n), member("z", &Self::z), member("chi", &Self::chi), member("m", &Self::m),
                  member("beta", &Self::beta), member("t0", &Self::t0), member("pref", &Self::pref));
  }

  template <class Law>
  HIGHFILL_INLINE Law make(LawContext const& /*context*/) const {
    double const ps = pref * ::expm1((n - z) / lambda);
    return UnifiedHardening{critical_ratio,       lambda, kappa, shear_per_bulk(poisson), z, chi, m, beta, t0, pref, ps,
                            is_csuh ? 1 + chi : 1};
  }

  LawTraits traits(LawContext const& /*context*/) const {
    LawTraits own;
    own.cost = 80;
    own.at_rest_coefficient = jaky_coefficient(critical_ratio);
    own.moduli_vary = own.needs_void_ratio = own.needs_confinement = own.hardens_without_table = true;
    own.creeps = beta > 0;
    own.critical_state = critical_state_of(critical_ratio);
    own.peeq = 0;
    own.void_ratio = UnifiedHardening::kVoidRatio;
    own.xi = UnifiedHardening::kXi;
    return own;
  }
};

}  // namespace highfill

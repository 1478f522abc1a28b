// The hyperbolic law of Duncan and Chang (1970), in its E-nu form (Kulhawy and Duncan 1972) and its E-B form (Duncan,
// Byrne, Wong and Mabry 1980). It is isotropic elasticity in rates. With compression positive, s1 >= s2 >= s3:
//
//   phi = phi0 - dphi log10(s3/pa)     qf = 2 (c cos phi + s3 sin phi)/(1 - sin phi)     S = (s1 - s3)/qf
//   Ei = K pa (s3/pa)^n                Et = Ei (1 - Rf S)^2                              Eur = Kur pa (s3/pa)^n
//   f = S (s3/pa)^(1/4)                E = Et at f >= fmax, Eur at f <= 0.75 fmax, and linear between
//   E-B:   B = Kb pa (s3/pa)^m
//   E-nu:  nu = (G - F log10(s3/pa))/(1 - A)^2, with A = D (s1 - s3)/(Ei (1 - Rf S))
//
// Et stays above 0 at failure, so the law by itself would never fail. The stress is therefore returned to
// Mohr-Coulomb's surface, with no dilation and no tension. Strength reduction acts on that surface alone.
#pragma once

#include "materials/elasticity.hpp"
#include "materials/functions.hpp"
#include "materials/principal.hpp"
#include "materials/root_search.hpp"

namespace highfill {

struct DuncanChang {
  static constexpr int kPeeq = 0, kLargestLoading = 1, kUnloading = 2, kStates = 3;  // fmax, and ln(E/Et)

  bool uses_bulk_modulus;
  double pa, least_confinement;
  double initial_modulus, unloading_modulus, n, failure_ratio;  // the first two at s3 = pa
  double cohesion, phi0, phi_per_log;                           // in radians, and for each unit of ln(s3/pa)
  double bulk_modulus, m;                                       // the first at s3 = pa
  double poisson, poisson_per_log, d;
  double reduction;

  /// Of unloading, unless first loading is the stiffer.
  template <class T>
  HIGHFILL_INLINE Moduli<T> moduli(Sym<T> const& stress, T const* /*state*/) const {
    Level<T> const level = level_of(PrincipalAxes<T>(stress).values());
    return moduli_with(larger(unloading_modulus, initial_modulus) * level.power, level);
  }

  /// Poisson's ratio changes within an increment, so a straight path of strain is a curved one of stress. In a triaxial
  /// test it would leave the cell pressure, to which the moduli are sensitive. An increment that needs several
  /// sub-steps is therefore integrated twice. The first pass finds the secant moduli, and the second keeps the stress
  /// straight with them.
  template <class T>
  HIGHFILL_INLINE Response<T> update(Sym<T> const& strain, Sym<T>& stress, T* state, Clock const& /*clock*/) const {
    Level<T> const level = level_of(PrincipalAxes<T>(stress).values());
    Moduli<T> const bound = moduli_with(larger(unloading_modulus, initial_modulus) * level.power, level);
    Path<T> path{trace(strain), deviator(strain), bound, T{}};
    Pass<T> before{};
    before.stress = stress;
    before.level = level;
    before.peeq = state[kPeeq];
    before.largest_loading = state[kLargestLoading];
    Pass<T> pass;
    for (int count = 0; count < 2; ++count) {
      pass = integrate(path, before);
      path.secant = pass.secant;
      path.straightness = smaller(kStraightening * (1.0 - pass.first_share), splat<T>(1)) *
                          clamped(2.0 - pass.most_unloading / kSlightUnloading, 0, 1);
      if (!any(path.straightness > 0.0)) break;
    }
    T const elastic_q = mises(bound.trial(stress, strain));
    stress = pass.stress;
    state[kPeeq] = pass.peeq;
    state[kLargestLoading] = pass.largest_loading;
    state[kUnloading] =
        logarithm(1.0 + unloading_of(pass.level, pass.largest_loading) *
                            (unloading_modulus / (initial_modulus * squared(pass.level.softening)) - 1.0));
    return {smaller((mises(stress) + kTiny) / (elastic_q + kTiny), splat<T>(1)), pass.failed};
  }

  InitialFit start(InitialPoint const& point) const {
    Principal<double> const s = PrincipalAxes<double>(point.stress).values();
    point.state[kLargestLoading] = level_of(s).loading;
    return point.inside_unless(larger(s.major, shear_excess(s)));
  }

  /// The ratio s3/s1 that first loading in an oedometer keeps, at s1 = pa. It solves K0 = nu/(1 - nu) by bisection.
  double at_rest_coefficient() const {
    double low = 0, high = 1;
    while (high - low > 1e-12) {
      double const ratio = (low + high) / 2;
      Principal<double> const s{-ratio * pa, -ratio * pa, -pa};
      Moduli<double> const tangent = tangent_moduli(level_of(s), 0.0);
      if (shear_excess(s) > 0 || tangent.lame() > ratio * tangent.constrained_modulus()) {
        low = ratio;
      } else {
        high = ratio;
      }
    }
    return high;
  }

 private:
  /// The share of fmax below which the soil has wholly unloaded. A plain switch would make the stress jump with the
  /// direction of the strain, and an iteration might then never converge.
  static constexpr double kUnloaded = 0.75;

  /// B/E and nu stay within the limits of Duncan et al.
  static constexpr double kLeastBulk = 1.0 / 3, kMostBulk = 17, kMostPoisson = 0.49;

  /// A sub-step changes the stress by at most this share of s1, and the moduli by at most this share in its first half.
  /// That keeps the error near 0.1 %. The shortest one bounds the work in soil that has collapsed.
  static constexpr double kMostStressChange = 0.1, kMostModulusChange = 0.04, kShortestSubstep = 1.0 / 64;

  /// Nor is a sub-step shorter than this share of what has been done, so that there are at most 17.
  static constexpr double kLeastGrowth = 0.25;

  /// The second pass comes in gradually, so that the stress is continuous in the strain. It has its whole effect once
  /// one over this of the increment is left after the first sub-step.
  static constexpr double kStraightening = 4;

  /// It fades out between this much unloading and twice that. There it would make the stress too steep a function of
  /// strain.
  static constexpr double kSlightUnloading = 0.1;

  /// What the moduli depend on.
  template <class T>
  struct Level {
    T log_s3, power;  // ln(s3/pa), and (s3/pa)^n
    T s1, q;
    T softening;  // 1 - Rf S
    T loading;    // f
  };

  /// An increment of strain, and how its two parts advance beside each other.
  template <class T>
  struct Path {
    T volume;
    Sym<T> deviator;
    Moduli<T> secant;
    T straightness;  // 0 for a straight path of strain, and 1 for one of stress
  };

  /// Shares of the two parts.
  template <class T>
  struct Shares {
    T volume, deviator;
  };

  template <class T>
  struct Pass {
    Sym<T> stress;
    Level<T> level;
    T peeq, largest_loading, most_unloading;
    Moduli<T> secant;
    T first_share;
    Mask<T> failed;
  };

  /// Mohr-Coulomb's surface at one confinement: s1 = slope s3 + intercept.
  template <class T>
  struct Envelope {
    T slope, intercept;
  };

  template <class T>
  HIGHFILL_INLINE T log_of_confinement(T s3) const {
    return logarithm(larger(s3, splat<T>(least_confinement)) * (1 / pa));
  }

  /// With c and tan(phi) divided by the factor.
  template <class T>
  HIGHFILL_INLINE Envelope<T> envelope(T log_s3, double factor) const {
    // tan(phi/2) by Lambert's continued fraction, which is exact to 1e-13 up to phi = 80 degrees.
    T const x = 0.5 * larger(phi0 - phi_per_log * log_s3, T{}), xx = x * x;
    T const above = x * (135135.0 - xx * (17325.0 - xx * (378.0 - xx))),
            below = 135135.0 - xx * (62370.0 - xx * (3150.0 - xx * 28.0));
    T const tan_phi = 2.0 * above * below / (factor * (below * below - above * above));
    T const root_of_slope = tan_phi + root(1.0 + tan_phi * tan_phi);
    return {root_of_slope * root_of_slope, (2 * cohesion / factor) * root_of_slope};
  }

  template <class T>
  HIGHFILL_INLINE Level<T> level_of(Principal<T> const& s) const {
    T const s3 = larger(-s.major, splat<T>(least_confinement)), log_s3 = log_of_confinement(s3), q = s.major - s.minor;
    Envelope<T> const strength = envelope(log_s3, 1);
    T const stress_level = smaller(q / ((strength.slope - 1.0) * s3 + strength.intercept + kTiny), splat<T>(1));
    return {log_s3,
            exponential(n * log_s3),
            s3 + q,
            q,
            1.0 - failure_ratio * stress_level,
            stress_level * root(root(s3 * (1 / pa)))};
  }

  template <class T>
  HIGHFILL_INLINE Moduli<T> moduli_with(T young, Level<T> const& level) const {
    if (uses_bulk_modulus) {
      T const bulk =
          smaller(larger(bulk_modulus * exponential(m * level.log_s3), kLeastBulk * young), kMostBulk * young);
      return {bulk, 3.0 * bulk * young / (9.0 * bulk - young)};
    }
    T const a = d * level.q / (initial_modulus * level.power * level.softening);
    T const nu =
        clamped((poisson - poisson_per_log * level.log_s3) / (squared(larger(1.0 - a, T{})) + kTiny), 0, kMostPoisson);
    return {young / (3.0 - 6.0 * nu), young / (2.0 + 2.0 * nu)};
  }

  template <class T>
  HIGHFILL_INLINE static T unloading_of(Level<T> const& level, T largest_loading) {
    return clamped((largest_loading - level.loading) / ((1 - kUnloaded) * largest_loading + kLeastLoading), 0, 1);
  }

  template <class T>
  HIGHFILL_INLINE Moduli<T> tangent_moduli(Level<T> const& level, T largest_loading) const {
    T const unloaded = unloading_of(level, largest_loading);
    T const loading_modulus = initial_modulus * squared(level.softening);
    return moduli_with(level.power * (loading_modulus + unloaded * (unloading_modulus - loading_modulus)), level);
  }

  /// Widens the blend a little, so that the rounding of f in an isotropic stress does not count as unloading.
  static constexpr double kLeastLoading = 1e-5;

  /// What a sub-step of this length takes at these moduli. The part that advances more slowly takes just that length.
  template <class T>
  HIGHFILL_INLINE static Shares<T> shares_of(T length, Path<T> const& path, Moduli<T> const& moduli,
                                             Shares<T> const& left) {
    T const ratio =
        1.0 + path.straightness * (path.secant.bulk * moduli.shear / (path.secant.shear * moduli.bulk) - 1.0);
    return {smaller(length * larger(ratio, splat<T>(1)), left.volume),
            smaller(length / smaller(ratio, splat<T>(1)), left.deviator)};
  }

  template <class T>
  HIGHFILL_INLINE static Sym<T> elastic_change(Path<T> const& path, Moduli<T> const& moduli, Shares<T> const& shares) {
    return add_isotropic((2.0 * moduli.shear * shares.deviator) * path.deviator,
                         moduli.bulk * shares.volume * path.volume);
  }

  template <class T>
  HIGHFILL_INLINE static T norm(Sym<T> const& tensor) {
    return root(contract(tensor, tensor)) + kTiny;
  }

  /// By the midpoint rule, in sub-steps whose lengths are continuous in the strain.
  template <class T>
  HIGHFILL_INLINE Pass<T> integrate(Path<T> const& path, Pass<T> pass) const {
    Shares<T> left{splat<T>(1), splat<T>(1)};
    for (Mask<T> live = every_lane<T>(); any(live); live = left.volume + left.deviator > 0.0) {
      Moduli<T> middle;
      T const length = plan_substep(path, pass, left, middle);
      Shares<T> const shares = shares_of(length, path, middle, left);
      Sym<T> const trial = pass.stress + elastic_change(path, middle, shares);
      Sym<T> end = trial;
      pass.level = level_of(return_to_surface(end, middle, pass.failed));
      pass.stress = select(live, end, pass.stress);
      pass.peeq += select(live, root(2.0 / 3) * (norm(deviator(trial - end)) - kTiny) / (2.0 * middle.shear), T{});
      pass.largest_loading = select(live, larger(pass.largest_loading, pass.level.loading), pass.largest_loading);
      pass.most_unloading = select(live, larger(pass.most_unloading, unloading_of(pass.level, pass.largest_loading)),
                                   pass.most_unloading);
      pass.secant = {pass.secant.bulk + shares.volume * middle.bulk,
                     pass.secant.shear + shares.deviator * middle.shear};
      pass.first_share = select(pass.first_share > 0.0, pass.first_share, length);
      left = {left.volume - shares.volume, left.deviator - shares.deviator};
    }
    return pass;
  }

  /// Returns the length of the next sub-step, and sets the moduli in the middle of it.
  template <class T>
  HIGHFILL_INLINE T plan_substep(Path<T> const& path, Pass<T> const& pass, Shares<T> const& left,
                                 Moduli<T>& middle) const {
    Moduli<T> const first = tangent_moduli(pass.level, pass.largest_loading);
    T const rest = larger(left.volume, left.deviator),
            shortest = smaller(rest, larger(kLeastGrowth * (1.0 - rest), splat<T>(kShortestSubstep)));
    T const stress_rate =
        norm(elastic_change(path, first, shares_of(splat<T>(1), path, first, {splat<T>(kHuge), splat<T>(kHuge)})));
    T const tried = larger(smaller(rest, kMostStressChange * pass.level.s1 / stress_rate), shortest);
    Sym<T> halfway = pass.stress + 0.5 * elastic_change(path, first, shares_of(tried, path, first, left));
    Mask<T> ignored{};
    Moduli<T> const second = tangent_moduli(level_of(return_to_surface(halfway, first, ignored)), pass.largest_loading);
    T const drift = larger(magnitude(second.bulk / first.bulk - 1.0), magnitude(second.shear / first.shear - 1.0));
    T const length = larger(tried * smaller(kMostModulusChange / (drift + kTiny), splat<T>(1)), shortest);
    T const part = length / (tried + kTiny);
    middle = {first.bulk + part * (second.bulk - first.bulk), first.shear + part * (second.shear - first.shear)};
    return length;
  }

  /// Positive outside the reduced surface.
  template <class T>
  HIGHFILL_INLINE T shear_excess(Principal<T> const& s) const {
    Envelope<T> const strength = envelope(log_of_confinement(-s.major), reduction);
    return strength.slope * s.major - s.minor - strength.intercept;
  }

  /// Opens a crack across each tensile principal stress in turn. Poisson's effect then compresses the other directions,
  /// but not beyond the unconfined strength. So the width of a crack does not change the stress along it.
  template <class T>
  HIGHFILL_INLINE static Principal<T> without_tension(Principal<T> const& s, Moduli<T> const& moduli, T strength) {
    T const lame = larger(moduli.lame(), T{}), first = larger(s.major, T{}) * lame / (lame + 2.0 * moduli.shear);
    T const second = larger(s.middle - first, T{}) * lame / (2.0 * (lame + moduli.shear));
    T const lowest = select(s.major > 0.0, -strength, splat<T>(-kHuge));
    auto const limited = [lowest](T value) { return larger(smaller(value, T{}), lowest); };
    return {smaller(s.major, T{}), limited(s.middle - first), limited(s.minor - first - second)};
  }

  /// Flow with no dilation lowers s1 and raises s3 with their sum unchanged, and takes s2 along where it meets either.
  /// Any tension is then removed. Returns the principal stresses.
  template <class T>
  HIGHFILL_INLINE Principal<T> return_to_surface(Sym<T>& stress, Moduli<T> const& moduli, Mask<T>& failed) const {
    PrincipalAxes<T> const axes(stress);
    Principal<T> const trial = axes.values();
    T const tolerance = kReturnTolerance * (magnitude(trial.major) + magnitude(trial.minor)) + kTiny;
    Mask<T> const slides = shear_excess(trial) > tolerance, yields = slides | (trial.major > tolerance);
    if (!any(yields)) return trial;

    T const s2 = -trial.middle, sum = -(trial.major + trial.middle + trial.minor);
    T s1{}, s3{}, intercept{};
    failed =
        failed | find_root(T{}, splat<T>(1), tolerance, [&](T rise) {
          Envelope<T> const strength = envelope(log_of_confinement(rise - trial.major), reduction);
          intercept = strength.intercept;
          T const slope = strength.slope, on_face = (sum - s2 - intercept) / (1.0 + slope);
          s3 = select(on_face > s2, (sum - intercept) / (2.0 + slope),
                      select(slope * on_face + intercept < s2, (sum - 2.0 * intercept) / (1.0 + 2.0 * slope), on_face));
          s1 = slope * s3 + intercept;
          return select(slides, s3 + trial.major - rise, T{});
        });
    s1 = select(slides, s1, -trial.minor);
    s3 = select(slides, s3, -trial.major);
    Principal<T> const end = without_tension({-s3, -smaller(larger(s2, s3), s1), -s1}, moduli, intercept);
    stress = select(yields, axes.with(end), stress);
    return {select(yields, end.major, trial.major), select(yields, end.middle, trial.middle),
            select(yields, end.minor, trial.minor)};
  }
};

struct DuncanChangParameters : LawDefaults {
  using Updates = std::variant<DuncanChang>;

  bool uses_bulk_modulus = true;                                   // E-B; otherwise E-nu
  double k = 0, n = 0, failure_ratio = 0;                          // the last is Rf
  double cohesion = 0, friction_angle = 0, friction_decrease = 0;  // c; phi0 and dphi, in degrees
  double k_unloading = 0, pa = 1;
  double k_bulk = 0, m = 0;    // of E-B
  double g = 0, f = 0, d = 0;  // of E-nu
  double least_confinement = 0;

  template <class Visit>
  HIGHFILL_INLINE static void members(Visit const& visit) {
    using Self = DuncanChangParameters;
    visit_members(visit, member("uses_bulk_modulus", &Self::uses_bulk_modulus), member("k", &Self::k),
                  member("n", &Self::n), member("failure_ratio", &Self::failure_ratio),
                  member("cohesion", &Self::cohesion), member("friction_angle", &Self::friction_angle),
                  member("friction_decrease", &Self::friction_decrease), member("k_unloading", &Self::k_unloading),
                  member("pa", &Self::pa), member("k_bulk", &Self::k_bulk), member("m", &Self::m),
                  member("g", &Self::g), member("f", &Self::f), member("d", &Self::d),
                  member("least_confinement", &Self::least_confinement));
  }

  template <class Law>
  HIGHFILL_INLINE Law make(LawContext const& context) const {
    return DuncanChang{uses_bulk_modulus,
                       pa,
                       least_confinement,
                       k * pa,
                       k_unloading * pa,
                       n,
                       failure_ratio,
                       cohesion,
                       friction_angle * kRadiansPerDegree,
                       friction_decrease * kRadiansPerDegree / M_LN10,
                       k_bulk * pa,
                       m,
                       g,
                       f / M_LN10,
                       d,
                       context.reduction};
  }

  LawTraits traits(LawContext const& context) const {
    LawTraits own;
    own.cost = 60;
    own.at_rest_coefficient = make<DuncanChang>(context).at_rest_coefficient();
    own.moduli_vary = own.needs_confinement = own.hardens_without_table = own.can_create_energy = true;
    own.peeq = DuncanChang::kPeeq;
    own.gradual_state = DuncanChang::kUnloading;
    return own;
  }
};

}  // namespace highfill

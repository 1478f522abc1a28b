#include "tests/support/soils.hpp"

#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <random>

namespace highfill::test {
namespace {

using Stress = Sym<double>;
using Excess = decltype(RandomSoil::excess);

double tan_of(double degrees) { return std::tan(degrees * M_PI / 180); }

double t_of(Stress const& stress, double ratio) {
  Tensor<double> const s = full(deviator(stress));
  double const q = mises(stress), cos3 = q < 1e-50 ? 0 : 13.5 * dot(s.x, cross(s.y, s.z)) / (q * q * q);
  return q / 2 * (1 + 1 / ratio - (1 - 1 / ratio) * std::clamp(cos3, -1.0, 1.0));
}

struct Curve {
  std::vector<std::pair<double, double>> points;  // strain and stress

  double operator()(double x) const {
    for (std::size_t i = 1; i < points.size(); ++i) {
      auto const [x0, y0] = points[i - 1];
      if (x < points[i].first) return y0 + (points[i].second - y0) * (x - x0) / (points[i].first - x0);
    }
    return points.back().second;
  }

  std::string text() const {
    std::string lines;
    for (auto const& [x, y] : points) lines += fmt::format("{}, {}\n", y, x);
    return lines;
  }
};

class Maker {
 public:
  Maker(unsigned seed, double unit) : random_(seed), unit_(unit) {}

  RandomSoil make(std::string const& kind) {
    auto const has = [&kind](char const* word) { return kind.find(word) != std::string::npos; };
    creeps_ = has("Creep");
    if (has("Porous")) {
      bool const constant = one_in(2);
      add("*POROUS ELASTIC, SHEAR={}\n{}, {}, {}\n", constant ? "G" : "POISSON", kappa_ = between(0.004, 0.05),
          constant ? unit_ * between(2e3, 5e4) : between(0, 0.45), one_in(2) ? 0 : unit_ * between(0, 20));
    } else if (has("Anisotropic")) {
      add("*ELASTIC, TYPE=ENGINEERING CONSTANTS\n{0}, {0}, {1}, 0.3, 0.2, 0.1, {2}, {1}\n{2}\n", 5e4 * unit_,
          unit_ * between(1e4, 1e5), unit_ * between(5e3, 3e4));
    } else if (!has("Unified") && !has("Duncan")) {
      add("*ELASTIC\n{}, {}\n", unit_ * std::pow(10, between(3.5, 6)), between(0, 0.48));
    }
    soil_.excess = [](Stress const&, double, double) { return 0.0; };
    if (has("OneSided")) one_sided();
    if (has("Mohr")) mohr_coulomb(has("Cutoff"), has("Field"));
    if (has("Linear")) linear_cone(has("Rate"));
    if (has("Hyperbolic") || has("Exponent")) curved_cone(has("Exponent"), has("Rate"));
    if (has("Mises")) mises_law();
    if (has("Cap")) cap();
    if (has("Clay")) clay(has("Tabular"));
    if (has("Unified")) unified();
    if (has("Duncan")) duncan_chang(has("Poisson"));
    return soil_;
  }

 private:
  double between(double low, double high) { return std::uniform_real_distribution(low, high)(random_); }
  bool one_in(int count) { return between(0, count) < 1; }
  double ratio() { return creeps_ || one_in(2) ? 1 : between(0.778, 1); }
  double dilation(double friction) { return one_in(3) ? 0 : one_in(5) ? 0.1 : between(0, friction); }

  template <class... Values>
  void add(char const* format, Values const&... values) {
    soil_.keywords += fmt::format(fmt::runtime(format), values...);
  }

  /// It softens too slowly to snap back, which would give a return two answers.
  Curve curve(double first, double least_growth, int least_rows = 1) {
    Curve own{{{0, unit_ * first}}};
    for (int count = static_cast<int>(between(least_rows - 1, 4)); count > 0; --count) {
      auto const [x, y] = own.points.back();
      double const growth = between(least_growth, 3);
      own.points.emplace_back(x + (growth < 1 ? 3 : 1) * between(0.05, 0.1), y * growth);
    }
    return own;
  }

  void creep(std::string const& keyword) {
    double const n = between(0.7, 5), rate = std::pow(10, between(-7, -2));
    if (keyword != "*CREEP" && one_in(3))
      return add("{}, LAW=SINGHM\n{}, {}, {}, 0.5\n", keyword, rate, between(0.001, 0.03) / unit_,
                 one_in(3) ? 1 : between(0.3, 1));
    add("{}, LAW={}\n{}, {}, {}\n", keyword, one_in(2) ? "TIME" : "STRAIN", rate / std::pow(50 * unit_, n), n,
        between(-0.9, 0));
  }

  /// Returns the most by which it can raise the yield stress.
  double rate_law() {
    add("*RATE DEPENDENT, TYPE=YIELD RATIO\n1, 0\n1.2, {}\n1.5, 100\n", std::pow(10, between(-3, 1)));
    return 1.5;
  }

  void one_sided() {
    bool const no_tension = one_in(2);
    add(no_tension ? "*NO TENSION\n" : "*NO COMPRESSION\n");
    soil_.excess = [=](Stress const& s, double, double) {
      return no_tension ? principal_stresses(s)[0] : -principal_stresses(s)[2];
    };
  }

  void mohr_coulomb(bool cut, bool by_field) {
    double const phi = one_in(8) ? 0 : between(5, 55), psi = dilation(phi), sine = std::sin(phi * M_PI / 180);
    Curve const cohesion = curve(std::pow(10, between(-3, 2)), phi > 0 ? 1 : 0.7),
                tension = one_in(4) ? Curve{{{0, 0}}} : curve(between(0.1, 20), 1);
    add("*MOHR COULOMB, ECCENTRICITY={}{}\n", one_in(4) ? 0 : 0.1, by_field ? ", DEPENDENCIES=1" : "");
    by_field ? add("{}, {}, , -1\n{}, {}, , 1\n", 0.8 * phi, 0.8 * psi, 1.2 * phi, 1.2 * psi)
             : add("{}, {}\n", phi, psi);
    add("*MOHR COULOMB HARDENING\n{}", cohesion.text());
    if (cut) add("*TENSION CUTOFF\n{}", tension.text());
    soil_.excess = [=](Stress const& stress, double peeq, double peeqt) {
      auto const [s1, s2, s3] = principal_stresses(stress);
      double const shear = (s1 - s3 + (s1 + s3) * sine) / (2 * std::sqrt(1 - sine * sine)) - cohesion(peeq);
      return cut ? std::max(shear, s1 - tension(peeqt)) : shear;
    };
  }

  void linear_cone(bool with_rate) {
    double const beta = between(5, 60), k = ratio();
    Curve const cohesion = curve(between(1, 100), 1);
    add("*DRUCKER PRAGER\n{}, {}, {}\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n{}", beta, k, dilation(beta),
        cohesion.text());
    if (creeps_) creep("*DRUCKER PRAGER CREEP");
    double const most = with_rate ? rate_law() : 1;
    soil_.excess = [=](Stress const& s, double peeq, double) {
      return t_of(s, k) - pressure(s) * tan_of(beta) - most * cohesion(peeq);
    };
  }

  void curved_cone(bool exponent, bool with_rate) {
    double const beta = between(10, 55), b = between(1, 2.5), a = between(0.5, 2) * std::pow(50 * unit_, 1 - b);
    Curve const shear = curve(between(5, 100), 1);
    double const reach = between(0.1, 1) * shear(0), l0 = (shear(0) * shear(0) - reach * reach) / (2 * reach);
    add("*DRUCKER PRAGER, SHEAR CRITERION={}\n{}, {}, , {}\n*DRUCKER PRAGER HARDENING, TYPE=SHEAR\n{}",
        exponent ? "EXPONENT" : "HYPERBOLIC", exponent ? a : beta, exponent ? b : reach / tan_of(beta), dilation(beta),
        shear.text());
    double const most = with_rate ? rate_law() : 1;
    soil_.excess = [=](Stress const& s, double peeq, double) {
      double const y = most * shear(peeq), q = mises(s);
      if (!exponent) return std::hypot(l0, q) - pressure(s) * tan_of(beta) - std::hypot(l0, y);
      return (a * std::pow(q, b) - pressure(s) - a * std::pow(y, b)) / (1 + a * b * std::pow(q, b - 1));
    };
  }

  void mises_law() {
    Curve const yield = curve(between(50, 500), 0.7);
    add("*PLASTIC\n{}", yield.text());
    if (creeps_) creep("*CREEP");
    soil_.excess = [=](Stress const& s, double peeq, double) { return mises(s) - yield(peeq); };
  }

  void cap() {
    double const d = unit_ * between(0, 50), beta = between(15, 55), r = between(0.1, 2), k = ratio(),
                 tb = tan_of(beta);
    add("*CAP PLASTICITY\n{}, {}, {}, 0, 0, {}\n*CAP HARDENING\n{}", d, beta, r, k,
        curve(between(100, 300), 1.1).text());
    int const mechanisms = creeps_ ? static_cast<int>(between(1, 4)) : 0;
    if (mechanisms % 2 == 1) creep("*CAP CREEP, MECHANISM=COHESION");
    if (mechanisms > 1) creep("*CAP CREEP, MECHANISM=CONSOLIDATION");
    soil_.excess = [=](Stress const& s, double pb, double) {
      double const pa = (pb - r * d) / (1 + r * tb), p = pressure(s);
      return p < pa ? t_of(s, k) - p * tb - d : std::hypot(p - pa, r * t_of(s, k)) - r * (d + pa * tb);
    };
  }

  void clay(bool tabular) {
    double const m = between(0.7, 1.6), beta = one_in(2) ? 1 : between(0.4, 1), k = ratio();
    add("*CLAY PLASTICITY\n{}, {}, {}, {}, {}\n", kappa_ * between(3, 10), m, tabular ? 0 : unit_ * between(40, 200),
        beta, k);
    if (tabular) add("*CLAY HARDENING\n{}", curve(between(100, 300), 1.1).text());
    soil_.excess = [=](Stress const& s, double a, double) {
      return std::hypot((pressure(s) - a) / (pressure(s) > a ? beta : 1), t_of(s, k) / m) - a;
    };
  }

  /// Its surface goes with the stress, so what bounds that is its guards.
  void unified() {
    bool const sand = one_in(2);
    double const m = between(0.9, 1.7), chi = sand ? between(0, 0.7) : 0, lambda = between(0.06, 0.2);
    double const z = sand ? between(0.8, 0.95) : 0.8 + lambda * std::log(100) + between(0, 0.05), least = 0.01 * unit_;
    add("*UH PLASTICITY, SURFACE={}\n{}, {}, {}, {}, {}, {}, {}, {}\n{}, 0.1, {}\n", one_in(2) ? "FANG" : "CSUH", m,
        lambda, lambda * between(0.1, 0.35), between(0.1, 0.35), z + (sand ? lambda * between(6, 8) : 0), z, chi,
        sand ? between(0, 2) : 0, one_in(4) ? 0 : between(0.001, 0.01), unit_);
    soil_.excess = [=](Stress const& s, double, double) {
      auto const [c, b, a] = principal_stresses(-1.0 * s);
      double const i1 = a + b + c, i2 = a * b + b * c + c * a, i3 = a * b * c;
      double const q = i1 * i2 - 9 * i3 <= 0 ? 0 : 2 * i1 / (3 * std::sqrt((i1 * i2 - i3) / (i1 * i2 - 9 * i3)) - 1);
      return std::max({least - pressure(s), -a, q - pressure(s) * std::min(2.9, 0.99 * m / std::sqrt(chi))});
    };
  }

  void duncan_chang(bool by_poisson) {
    double const k = between(100, 1400), c = one_in(2) ? 0 : unit_ * between(0, 60), phi0 = between(20, 55);
    double const dphi = one_in(4) ? 0 : between(0, 10), pa = 100 * unit_;
    add("*DUNCAN CHANG, TYPE={}\n{}, {}, {}, {}, {}, {}, {}, {}\n", by_poisson ? "E-NU" : "E-B", k, between(0, 0.7),
        between(0.6, 0.95), c, phi0, dphi, k * between(1, 3), pa);
    if (by_poisson) add("{}, {}, {}\n", between(0.2, 0.45), between(0, 0.2), between(0, 8));
    if (!by_poisson) add("{}, {}\n", k * between(0.3, 1), between(0, 0.5));
    soil_.excess = [=](Stress const& stress, double, double) {
      auto const [s1, s2, s3] = principal_stresses(-1.0 * stress);
      double const phi = std::max(0.0, phi0 - dphi * std::log10(std::max(s3 / pa, 0.1))) * M_PI / 180;
      return std::max(-s3, (s1 - s3 - (s1 + s3) * std::sin(phi)) / 2 - c * std::cos(phi));
    };
  }

  std::mt19937 random_;
  double unit_, kappa_ = 0.01;
  bool creeps_ = false;
  RandomSoil soil_;
};

}  // namespace

std::vector<std::string> const& soil_kinds() {
  static std::vector<std::string> const kinds{
      "Elastic",     "Anisotropic",  "OneSided",     "AnisotropicOneSided", "Porous",      "Mises",
      "MisesCreep",  "Mohr",         "MohrCutoff",   "MohrField",           "Linear",      "LinearRate",
      "LinearCreep", "PorousLinear", "Hyperbolic",   "HyperbolicRate",      "Exponent",    "PorousExponent",
      "Cap",         "CapCreep",     "PorousCap",    "PorousClay",          "ClayTabular", "PorousClayTabular",
      "Unified",     "Duncan",       "DuncanPoisson"};
  return kinds;
}

RandomSoil random_soil(std::string const& kind, unsigned seed, double unit) { return Maker(seed, unit).make(kind); }

std::array<double, 3> principal_stresses(Stress const& s) {
  Eigen::Matrix3d a;
  a << s.xx, s.xy, s.xz, s.xy, s.yy, s.yz, s.xz, s.yz, s.zz;
  Eigen::Vector3d const values =
      Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(a, Eigen::EigenvaluesOnly).eigenvalues();
  return {values[2], values[1], values[0]};
}

}  // namespace highfill::test

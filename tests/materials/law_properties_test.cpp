// Random Drucker-Prager and cap laws, states and increments. The yield functions and potentials here are written
// straight from their definitions, and share nothing with the laws' own rearranged forms.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <vector>

#include "materials/laws.hpp"

namespace highfill::law_properties_test {
namespace {

using Stress = Sym<double>;

double norm(Stress const& a) { return std::sqrt(contract(a, a)); }

struct Soil {
  bool has_cap = false;
  double young = 0, poisson = 0, beta = 0, psi = 0, ratio = 1, cohesion = 0, eccentricity = 0, alpha = 0;
  std::vector<TableRow> rows;

  Soil in_units(double factor) const {
    Soil soil = *this;
    soil.young *= factor;
    soil.cohesion *= factor;
    for (TableRow& row : soil.rows) row = {row.x, row.y * factor, row.slope * factor};
    return soil;
  }

  using Law = std::variant<Circular<DruckerPrager>, LodeDependent<DruckerPrager>, Circular<Cap>, LodeDependent<Cap>>;

  Law law() const {
    Elastic const elastic = Elastic::from_young(young, poisson);
    auto const choose = [&](auto const& model) {
      using Model = std::decay_t<decltype(model)>;
      return ratio == 1 ? Law(Circular<Model>{elastic, model}) : Law(LodeDependent<Model>{elastic, model, ratio});
    };
    Table const hardening{rows.data(), static_cast<int>(rows.size())};
    if (has_cap) return choose(Cap::from_parameters(cohesion, beta, eccentricity, alpha, hardening));
    return choose(DruckerPrager{std::tan(beta), std::tan(psi), 1, hardening});
  }

  double table(double x) const {
    double y = rows[0].y;
    for (TableRow const& row : rows) y = x >= row.x ? row.y + row.slope * (x - row.x) : y;
    return y;
  }

  double t(Stress const& stress) const {
    Tensor<double> const s = full(deviator(stress));
    double const q = mises(stress), cos3 = q < 1e-50 ? 0 : 13.5 * dot(s.x, cross(s.y, s.z)) / (q * q * q);
    return q / 2 * (1 + 1 / ratio - (1 - 1 / ratio) * cos3);
  }

  double pa(double pb) const { return (pb - eccentricity * cohesion) / (1 + eccentricity * std::tan(beta)); }
  double w() const { return 1 + alpha - alpha / std::cos(beta); }

  double yield(Stress const& stress, double peeq) const {
    double const p = pressure(stress), tb = std::tan(beta);
    if (!has_cap) return t(stress) - p * tb - table(peeq);
    double const size = cohesion + pa(peeq) * tb, centre = (1 - alpha / std::cos(beta)) * size;
    if (p >= pa(peeq)) return std::hypot(p - pa(peeq), eccentricity * t(stress) / w()) - eccentricity * size;
    if (alpha > 0 && pa(peeq) - p < (t(stress) - centre) * tb)
      return std::hypot(p - pa(peeq), t(stress) - centre) - alpha * size;
    return t(stress) - p * tb - cohesion;
  }

  double potential(Stress const& stress, double peeq, bool on_cap) const {
    double const p = pressure(stress);
    if (!has_cap) return t(stress) - p * std::tan(psi);
    return on_cap ? std::hypot(p - pa(peeq), eccentricity * t(stress) / w())
                  : std::hypot((pa(peeq) - p) * std::tan(beta), t(stress) / w());
  }
};

struct State {
  Stress stress{};
  double variables[kMostLawStates] = {};
};

class LawProperty : public testing::Test {
 protected:
  double between(double low, double high) { return std::uniform_real_distribution(low, high)(random_); }
  bool one_in(int count) { return between(0, count) < 1; }

  Soil soil() {
    Soil soil;
    soil.has_cap = one_in(2);
    soil.young = std::pow(10, between(3.5, 6));
    soil.poisson = between(0, 0.48);
    soil.beta = one_in(8) ? 0 : between(0.1, 1.1);
    soil.psi = one_in(3) ? 0 : between(0, 1) * soil.beta;
    soil.ratio = one_in(2) ? 1 : one_in(3) ? 0.778 : between(0.778, 1);
    soil.cohesion = soil.beta > 0 && one_in(4) ? 0 : between(1, 100);
    soil.eccentricity = std::pow(10, between(-1.5, 0.7));
    soil.alpha = one_in(2) ? 0 : between(0, 0.1);
    soil.rows = {{0, std::pow(10, between(-2, 2.5)), 0}};
    for (int count = static_cast<int>(between(0, 5)); count > 0; --count) {
      TableRow& last = soil.rows.back();
      double const run = between(0.001, 0.05), y = last.y * between(soil.has_cap ? 1.01 : 0.7, 4);
      last.slope = (y - last.y) / run;
      soil.rows.push_back({last.x + run, y, 0});
    }
    return soil;
  }

  /// From a millionth to order one; at times hydrostatic, or on a meridian.
  Stress strain() {
    double const size = std::pow(10, between(-6, 0)), a = between(-1, 1), b = between(-1, 1);
    if (one_in(8)) return size * Stress{a, a, a, 0, 0, 0};
    if (one_in(6)) return size * Stress{a, a, b, 0, 0, 0};
    return size * Stress{a, b, between(-1, 1), between(-1, 1), between(-1, 1), between(-1, 1)};
  }

  static State updated(Soil const& soil, State state, Stress const& strain) {
    std::visit([&](auto const& law) { EXPECT_FALSE(law.update(strain, state.stress, state.variables, {}).failed); },
               soil.law());
    return state;
  }

  /// Reached from rest by a few increments.
  State state(Soil const& soil) {
    State state;
    if (soil.has_cap) state.variables[0] = soil.rows[0].y;
    for (int count = static_cast<int>(between(0, 4)); count > 0; --count) state = updated(soil, state, 0.1 * strain());
    return state;
  }

  /// Calls check(soil, before, strain, after, scale), where scale is the size of the stresses involved.
  template <class Check>
  void for_cases(Check const& check) {
    for (int i = 0; i < 20000 && !HasFailure(); ++i) {
      SCOPED_TRACE(i);
      Soil const own = soil();
      State const before = state(own);
      Stress const increment = strain();
      State const after = updated(own, before, increment);
      double const scale =
          norm(after.stress) + own.rows.back().y + own.cohesion + 1e-3 * norm(trial(own, before, increment));
      check(own, before, increment, after, scale);
    }
  }

  static Stress trial(Soil const& soil, State const& before, Stress const& strain) {
    double const shear = soil.young / (2 + 2 * soil.poisson), lame = 2 * shear * soil.poisson / (1 - 2 * soil.poisson);
    return add_isotropic(before.stress + 2 * shear * strain, lame * trace(strain));
  }

  static Stress plastic_strain(Soil const& soil, State const& before, Stress const& strain, State const& after) {
    Stress const relieved = trial(soil, before, strain) - after.stress;
    return (1 / soil.young) * add_isotropic((1 + soil.poisson) * relieved, -soil.poisson * trace(relieved));
  }

 private:
  std::mt19937_64 random_{20261};
};

TEST_F(LawProperty, StressIsElasticInsideTheSurfaceAndOtherwiseReturnsOntoIt) {
  for_cases([](Soil const& soil, State const& before, Stress const& strain, State const& after, double scale) {
    Stress const elastic = trial(soil, before, strain);
    if (soil.yield(elastic, before.variables[0]) < 0) {
      EXPECT_LE(norm(after.stress - elastic), 1e-10 * scale);
    } else {
      EXPECT_NEAR(soil.yield(after.stress, after.variables[0]), 0, 1e-8 * scale);
    }
  });
}

TEST_F(LawProperty, PlasticStrainFollowsTheGradientOfThePotential) {
  int checked = 0;
  for_cases([&checked](Soil const& soil, State const& before, Stress const& strain, State const& after, double scale) {
    Stress const flow = plastic_strain(soil, before, strain, after);
    if (norm(flow) * soil.young < 1e-3 * scale || mises(after.stress) < 1e-3 * scale) return;  // no flow, or the apex
    bool const on_cap = pressure(after.stress) >= soil.pa(after.variables[0]);
    auto const slope = [&](Stress const& along) {
      double const h = 1e-5 * mises(after.stress) * std::min(1.0, soil.eccentricity);
      return (soil.potential(after.stress + h * along, after.variables[0], on_cap) -
              soil.potential(after.stress - h * along, after.variables[0], on_cap)) /
             (2 * h);
    };
    Stress const gradient{slope({1, 0, 0, 0, 0, 0}),   slope({0, 1, 0, 0, 0, 0}),   slope({0, 0, 1, 0, 0, 0}),
                          slope({0, 0, 0, 0.5, 0, 0}), slope({0, 0, 0, 0, 0.5, 0}), slope({0, 0, 0, 0, 0, 0.5})};
    EXPECT_LE(norm((1 / norm(flow)) * flow - (1 / norm(gradient)) * gradient), 1e-4);  // central differences
    ++checked;
  });
  EXPECT_GT(checked, 5000);
}

TEST_F(LawProperty, TheCapFollowsItsTableOfPlasticCompaction) {
  for_cases([](Soil const& soil, State const& before, Stress const& strain, State const& after, double scale) {
    if (!soil.has_cap) return;
    EXPECT_NEAR(after.variables[1] - before.variables[1], -trace(plastic_strain(soil, before, strain, after)), 1e-11);
    EXPECT_NEAR(after.variables[0], soil.table(after.variables[1]), 1e-8 * scale);
  });
}

TEST_F(LawProperty, TheAnswerDoesNotDependOnUnits) {
  for_cases([this](Soil const& soil, State before, Stress const& strain, State const& after, double scale) {
    double const factor = one_in(2) ? 1e6 : 1e-9;
    before.stress = factor * before.stress;
    if (soil.has_cap) before.variables[0] *= factor;
    EXPECT_LE(norm((1 / factor) * updated(soil.in_units(factor), before, strain).stress - after.stress), 1e-8 * scale);
  });
}

TEST_F(LawProperty, TheAnswerDoesNotDependOnTheFrame) {
  for_cases([this](Soil const& soil, State before, Stress const& strain, State const& after, double scale) {
    auto const unit = [](Vector<double> const& v) { return (1 / std::sqrt(dot(v, v))) * v; };
    Vector<double> const first = unit({between(0.1, 1), between(-1, 1), between(-1, 1)}),
                         second = unit(cross(first, {0, between(-1, 1), 1}));
    Tensor<double> const rotation{first, second, cross(first, second)};
    before.stress = rotated(rotation, before.stress);
    EXPECT_LE(norm(updated(soil, before, rotated(rotation, strain)).stress - rotated(rotation, after.stress)),
              1e-8 * scale);
  });
}

TEST_F(LawProperty, EachLaneOfAPackMatchesTheScalarResult) {
  for (int round = 0; round < 5000 && !HasFailure(); ++round) {
    Soil const own = soil();
    Sym<Pack> stress{}, increment{};
    Pack variables[kMostLawStates] = {};
    std::vector<State> expected;
    auto const set = [](Sym<Pack>& to, int i, Stress const& from) {
      to.xx[i] = from.xx, to.yy[i] = from.yy, to.zz[i] = from.zz, to.xy[i] = from.xy, to.xz[i] = from.xz,
      to.yz[i] = from.yz;
    };
    for (int i = 0; i < kLanes; ++i) {
      State const before = state(own);
      Stress const step = strain();
      set(stress, i, before.stress);
      set(increment, i, step);
      for (int s = 0; s < kMostLawStates; ++s) variables[s][i] = before.variables[s];
      expected.push_back(updated(own, before, step));
    }
    std::visit([&](auto const& law) { EXPECT_FALSE(any(law.update(increment, stress, variables, {}).failed)); },
               own.law());
    for (int i = 0; i < kLanes; ++i) {
      Stress const got{stress.xx[i], stress.yy[i], stress.zz[i], stress.xy[i], stress.xz[i], stress.yz[i]};
      EXPECT_LE(norm(got - expected[i].stress), 1e-9 * (norm(got) + 1e-3 * own.young)) << round;
      EXPECT_NEAR(variables[0][i], expected[i].variables[0], 1e-8 * (1 + expected[i].variables[0])) << round;
    }
  }
}

}  // namespace
}  // namespace highfill::law_properties_test

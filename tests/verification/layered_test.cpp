// The perturbation method against closed forms, and against a direct solution of its own law.
#include <gtest/gtest.h>

#include <random>

#include "host/layered/method/estimate.hpp"
#include "host/layered/method/perturbation.hpp"

namespace highfill::layered::layered_test {
namespace {

Stratum soil(double thickness, double young = 207e3, double poisson = 0.3, double cohesion = 1e9) {
  return {thickness, {young, poisson}, cohesion, 20};
}

Problem ground_of(std::vector<Stratum> strata, std::vector<SurfaceLoad> loads) {
  Problem problem;
  problem.strata = std::move(strata);
  problem.loads = std::move(loads);
  return problem;
}

TEST(Layered, AnEndlessLoadCompressesEachStratumAsAnOedometerDoes) {
  Problem const problem = ground_of({soil(2, 1e4, 0.35), soil(7, 8e4, 0.2), soil(0.3, 2e3, 0.45)}, {{{}, 150}});
  double expected = 0;
  for (auto const& [thickness, young, nu] : {std::array{2.0, 1e4, 0.35}, {7, 8e4, 0.2}, {0.3, 2e3, 0.45}})
    expected += 150 * thickness * (1 + nu) * (1 - 2 * nu) / (young * (1 - nu));
  EXPECT_NEAR(Estimate(problem, 1).settlement(2), expected, 1e-9 * expected);
}

/// Under a point load P, a layer on rough rigid rock settles by P (1 - nu^2)/(pi E) times the integral over k of
/// f(k H) J0(k r). This is f (Burmister 1956).
double layer_over_half_space(double kh, double nu) {
  double const c = 3 - 4 * nu;
  return (c * std::sinh(kh) * std::cosh(kh) - kh) / (c * squared(std::cosh(kh)) + kh * kh + squared(1 - 2 * nu));
}

TEST(Layered, ARectangleOnADeepLayerSettlesAsLoveAndBurmisterSay) {
  double const a = 1.5, b = 3, depth = 30, nu = 0.3, young = 5e4, pressure = 100;  // half sides
  // The integral of 1/r over the rectangle, less what the rock takes away, which is smooth: J0 = 1 - (k r)^2/4.
  double const half_space = 4 * (a * std::asinh(b / a) + b * std::asinh(a / b)), dk = 1e-3 / depth;
  double lost = 0;
  for (int i = 0; i < 15000; ++i) {
    double const k = (i + 0.5) * dk;
    lost += dk * (1 - layer_over_half_space(k * depth, nu)) * 4 * a * b * (1 - k * k * (a * a + b * b) / 12);
  }
  double const expected = pressure * (1 - nu * nu) / (M_PI * young) * (half_space - lost);
  Estimate const estimate(ground_of({soil(depth, young, nu)}, {{{Span{-a, a}, Span{10 - b, 10 + b}}, pressure}}), 1);
  EXPECT_NEAR(estimate.settlement(1), expected, 0.01 * expected);
  EXPECT_TRUE(estimate.warnings.empty());
}

TEST(Layered, ADeepLiningSharesItsInnerPressureWithTheGroundAsLameSays) {
  Problem problem = ground_of({soil(40)}, {});
  problem.tunnel = Tunnel{{3, 20}, 1.96, 0, 0.04, {2e7, 0.2}, 500};
  problem.wishes.box[kAcross] = 50;
  // Both move out by u: the ring resists with E' t u/r^2, and the ground with 2 G u/r.
  double const ring = 2e7 / (1 - 0.04) * 0.04 / 1.98, motion = 500 * 1.96 / (ring + 2 * 207e3 / 2.6);
  Estimate const estimate(problem, 1);
  EXPECT_NEAR(estimate.closure, -2 * motion, 0.02 * 2 * motion);  // the ground ends ten radii away
  for (LiningForce const& own : estimate.lining) EXPECT_NEAR(own.thrust, -ring * motion, 0.01 * ring * motion);
}

Problem small_tunnel(std::vector<SurfaceLoad> loads) {
  Problem problem = ground_of({soil(4, 1e5), soil(5, 3e5, 0.2)}, std::move(loads));
  problem.tunnel = Tunnel{{0, 3.5}, 1.5, 1, 0.2, {2e7, 0.2}, 0};
  problem.wishes = {{24, 24}, {24, 6}, 1.5};
  return problem;
}

/// By iteration on the law as it is written, with no series.
Amplitudes solve_directly(Ground const& ground, GroundGrid const& grid, SoilLaw const& law, double share) {
  Amplitudes displacement = ground.no_forces();
  for (int iteration = 0; iteration < 14; ++iteration) {
    Tensors stresses = grid.grid.strains(displacement);
    for (std::size_t point = 0; point < stresses.size(); ++point) {
      Sym<double> const e = deviator(stresses[point]);
      double const gamma = std::sqrt(contract(e, e));
      stresses[point] = -grid.volume(point) * (law.coefficients[1] * gamma + law.coefficients[2] * gamma * gamma) * e;
    }
    Amplitudes forces = ground.loads();
    for (double& force : forces) force *= share;
    grid.grid.add_forces(stresses, forces);
    displacement = ground.displacement_under(forces);
  }
  return displacement;
}

TEST(Layered, TheErrorOfEachOrderFallsAsTheNextPowerOfTheLoad) {
  SurfaceLoad const rectangle{{Span{-1, 3}, Span{-2, 2}}, 400};
  Problem plain = small_tunnel({rectangle});
  plain.tunnel.reset();
  for (Problem const& problem : {plain, small_tunnel({rectangle})}) {
    Series const series(problem);
    Ground const ground(problem, series, {});
    GroundGrid const grid(problem, series, {});
    Perturbation perturbation(problem, ground, grid, {});
    SoilLaw const law{{0, -8e6, -1e9}};  // A1 is the ground's own
    perturbation.expand({law, law}, 5);
    double errors[2][5];
    for (int level = 0; level < 2; ++level) {
      double const share = level == 0 ? 0.1 : 0.05;
      double left = ground.settlement(solve_directly(ground, grid, law, share), 1, 0);
      for (int order = 0; order < 5; ++order)
        errors[level][order] = left -=
            std::pow(share, order + 1) * ground.settlement(perturbation.orders()[order].displacement, 1, 0);
    }
    for (int order = 1; order <= 5; ++order)
      EXPECT_NEAR(std::log2(errors[0][order - 1] / errors[1][order - 1]), order + 1, 0.1);
  }
}

TEST(Layered, InAnOedometerTheSeriesSumsToTheRootOfItsLaw) {
  Problem problem = ground_of({soil(5, 207e3, 0.3, 69)}, {{{}, 420}});
  problem.orders = 12;
  // The fit passes through the one strain that there is, so the deviator is the strength: 420 = K e + 2 sy/3.
  double const strength = 2 * 69 * std::tan(55 * M_PI / 180), expected = 5 * (420 - 2 * strength / 3) / (207e3 / 1.2);
  EXPECT_NEAR(Estimate(problem, 1).settlement(12), expected, 0.005 * expected);
}

TEST(LayeredProperty, LoadsAddUpAndObeyMaxwellsReciprocity) {
  std::mt19937 random(8);
  auto const somewhere = [&random] { return std::uniform_real_distribution(-5.0, 5.0)(random); };
  for (int trial = 0; trial < 3; ++trial) {
    double const x[] = {somewhere(), somewhere()}, y[] = {somewhere(), somewhere()};
    auto const patch = [&](int i, double pressure) {
      return SurfaceLoad{{Span{x[i] - 1, x[i] + 1}, Span{y[i] - 1, y[i] + 1}}, pressure};
    };
    // Each has both patches, so that all have one series.
    std::vector<Amplitudes> forces, motions;
    for (auto const& [first, second] : {std::pair(1.0, 0.0), {0, 1}, {2, -3}}) {
      Problem const problem = small_tunnel({patch(0, first), patch(1, second)});
      Series const series(problem);
      Ground const ground(problem, series, {trial + 1});
      motions.push_back(ground.displacement_under(forces.emplace_back(ground.loads())));
    }
    auto const work = [&](int i, int j) {
      return std::inner_product(forces[i].begin(), forces[i].end(), motions[j].begin(), 0.0);
    };
    EXPECT_GT(work(0, 0), 0);
    EXPECT_NEAR(work(0, 1), work(1, 0), 1e-8 * work(0, 0));
    EXPECT_NEAR(work(0, 2), 2 * work(0, 0) - 3 * work(0, 1), 1e-8 * work(0, 0));
  }
}

TEST(LayeredProperty, TheKnownStressesSumToTheLaw) {
  std::mt19937 random(9);
  std::normal_distribution<double> any;
  for (int trial = 0; trial < 200; ++trial) {
    SoilLaw const law{{1, any(random), any(random), any(random)}};
    Sym<double> deviators[8], strain{}, stress{};
    for (Sym<double>& own : deviators)
      own = deviator(Sym<double>{any(random), any(random), any(random), any(random), any(random), any(random)});
    for (int order = 1; order <= 8; ++order) {
      strain = strain + std::pow(0.01, order) * deviators[order - 1];
      stress = stress + std::pow(0.01, order + 1) * law.known_stress(deviators, order);
    }
    double const gamma = std::sqrt(contract(strain, strain));
    Sym<double> const error =
        stress - gamma * (law.coefficients[1] + gamma * (law.coefficients[2] + gamma * law.coefficients[3])) * strain;
    EXPECT_LT(std::sqrt(contract(error, error)), 1e-9 * gamma * gamma);
  }
  Sym<double> const none[2] = {{}, {1, -1, 0, 0, 0, 0}};
  EXPECT_EQ((SoilLaw{{1, 1}}.known_stress(none, 2).xx), 0);
}

}  // namespace
}  // namespace highfill::layered::layered_test

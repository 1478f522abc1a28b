// The GPU's kernels against the CPU's, and what they promise of launches and copies.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "host/solver/analysis.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/soils.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::gpu_kernels_test {
namespace {

Solution solve_on(Backend backend, std::string const& deck) {
  Backend const usual = Runtime::use(backend);
  Solution solution = solve(deck);
  Runtime::use(usual);
  return solution;
}

std::vector<std::string> const kLaws{
    "",
    "*DRUCKER PRAGER\n25, 1, 8\n*DRUCKER PRAGER HARDENING\n20, 0\n80, 0.05\n",
    "*DRUCKER PRAGER\n25, 0.85, 8\n*DRUCKER PRAGER HARDENING\n20, 0\n80, 0.05\n",
    "*CAP PLASTICITY\n20, 45, 0.5, 0, 0.03, 1\n*CAP HARDENING\n30, 0\n200, 0.01\n2000, 0.06\n",
    "*CAP PLASTICITY\n20, 45, 0.5, 0, 0, 0.9\n*CAP HARDENING\n30, 0\n200, 0.01\n2000, 0.06\n",
};

/// A distorted block whose top layer is added in the second step.
std::string two_steps(std::string const& type, std::string const& law, std::string const& step) {
  std::mt19937 random(2);
  auto const shake = [&random](Point p) {
    for (double& x : p) x += std::uniform_real_distribution(-0.3, 0.3)(random);
    return p;
  };
  return Grid(uniform(10, 5), uniform(6, 3), uniform(8, 4), type, shake)
             .of("*DENSITY\n2\n*ELASTIC\n30000, 0.3\n*DAMPING, ALPHA=2, BETA=1e-4\n" + law) +
         "*AMPLITUDE, NAME=A, DEFINITION=SMOOTH STEP\n0, 0, 0.2, 1\n*BOUNDARY\nZ0, 1, 3\nX0, 1\nY0, 2\nY1, 2\n" + step +
         "*MODEL CHANGE, REMOVE\nTOP\n*DLOAD\nALL, GRAV, 10, 0, 0, -1\n*BOUNDARY, AMPLITUDE=A\nX1, 1, 1, "
         "-0.05\n*OUTPUT, FIELD, NUMBER INTERVAL=1\n" +
         "*OUTPUT, HISTORY, VARIABLE=PRESELECT, NUMBER INTERVAL=1\n*END STEP\n" + step +
         "*MODEL CHANGE, ADD\nTOP\n*DLOAD, AMPLITUDE=A\nTOP, P2, 20\n*END STEP\n";
}

void expect_alike(Solution const& packs, Solution const& threads, double tolerance) {
  for (auto const& [variable, expected] : packs.fields) {
    double const scale = largest_magnitude(expected);
    for (std::size_t i = 0; i < expected.size(); ++i)
      ASSERT_NEAR(threads.fields.at(variable)[i], expected[i], tolerance * scale) << kind_of(variable).name;
  }
  for (char const* energy : {"ALLIE", "ALLSE", "ALLAE", "ALLVD", "ALLWK"})
    EXPECT_NEAR(threads.last(energy), packs.last(energy), tolerance * packs.last("ALLWK")) << energy;
}

void expect_alike(std::string const& deck, double tolerance) {
  expect_alike(solve_on(Backend::kOpenMP, deck), solve_on(Backend::kEmulatedGpu, deck), tolerance);
}

TEST(GpuKernels, MatchTheSimdOnesToRoundingInDynamics) {
  for (std::string const& type : element_types()) {
    for (std::string const& law : kLaws) {
      for (char const* strain : {"NO", "YES"}) {
        SCOPED_TRACE(type + law + strain);
        expect_alike(
            two_steps(type, law,
                      fmt::format("*STEP, NLGEOM={}\n*DYNAMIC, EXPLICIT, DIRECT USER CONTROL\n0.002, 0.2\n", strain)),
            1e-10);
      }
    }
  }
}

/// Returns whether the two could be compared. After a stall the state is committed as the iteration goes, so it depends
/// on the iteration's path, and all that holds is that each is in equilibrium.
bool compare_on_soil(std::string const& soil, std::string const& procedure, double tolerance) {
  std::size_t const card = soil.find("*MOHR COULOMB,");
  if (card != std::string::npos && soil.compare(soil.find('\n', card), 3, "\n0,") == 0) return false;  // too weak
  std::string const deck =
      Grid(uniform(6, 3), uniform(4, 2), uniform(6, 3)).of("*DENSITY\n2\n" + soil) +
      "*INITIAL CONDITIONS, TYPE=STRESS\nALL, -100, -100, -100\n*INITIAL CONDITIONS, TYPE=RATIO\nALL, 0.8\n"
      "*BOUNDARY\nZ0, 1, 3\nX0, 1\nX1, 1\nY0, 2\nY1, 2\n*STEP, NLGEOM\n" +
      procedure +
      "\n*BOUNDARY, TYPE=VELOCITY\nZ1, 3, 3, -0.5\n*DLOAD\nALL, BX, 5\n*FIELD\nX0, 0.7\n"
      "*OUTPUT, FIELD, NUMBER INTERVAL=1\n*OUTPUT, HISTORY, VARIABLE=PRESELECT, NUMBER INTERVAL=1\n*END STEP\n";
  Solution const packs = solve_on(Backend::kOpenMP, deck), threads = solve_on(Backend::kEmulatedGpu, deck);
  if (packs.steps[0].stalls + threads.steps[0].stalls > 0) {
    EXPECT_LE(std::max(packs.steps[0].residual, threads.steps[0].residual), 1e-5);
    return false;
  }
  expect_alike(packs, threads, tolerance);
  return true;
}

// Local iterations end a rounding apart, and a stiffness that changes ends relaxation a little differently. Each law is
// compared on the first of its random soils that allows it, since compilers make the draws in different orders.
TEST(GpuKernels, MatchTheSimdOnesForEveryLaw) {
  ExactEquilibrium const exact;
  for (std::string const& kind : soil_kinds()) {
    for (auto const& [procedure, tolerance] : {std::pair("*DYNAMIC, EXPLICIT, DIRECT USER CONTROL\n2e-4, 0.02", 1e-8),
                                               {"*VISCO\n0.01, 0.02, , 0.01", 1e-4}}) {
      SCOPED_TRACE(kind + procedure);
      for (unsigned seed = 3; !compare_on_soil(random_soil(kind, seed).keywords, procedure, tolerance); ++seed)
        ASSERT_LT(seed, 12);
    }
  }
}

// Both go on to rounding in a model this small, though the GPU's stop only at the end of a batch.
TEST(GpuKernels, MatchTheSimdOnesInStatics) {
  for (std::string const& law : kLaws) {
    for (char const* strain : {"NO", "YES"}) {
      SCOPED_TRACE(law + strain);
      expect_alike(replaced(two_steps("C3D8R", law, fmt::format("*STEP, NLGEOM={}\n*STATIC, DIRECT\n", strain)),
                            "0.2, 1", "1, 1"),
                   1e-8);
    }
  }
}

TEST(GpuKernels, FindTheSameStableStep) {
  for (std::string const& type : element_types()) {
    std::string const deck = two_steps(type, "", "*STEP\n*DYNAMIC, EXPLICIT\n, 0.5\n");
    EXPECT_NEAR(solve_on(Backend::kEmulatedGpu, deck).steps[1].increments,
                solve_on(Backend::kOpenMP, deck).steps[1].increments, 1)
        << type;
  }
}

/// A column of 64 layers, in so many sets of their own material, all placed in turn; and then a last step.
std::string column_in(int lifts, std::string const& last_step) {
  Grid grid({0, 1}, {0, 1}, uniform(64, 64));
  std::string model, steps = "*STEP\n*STATIC\n*MODEL CHANGE, REMOVE\nALL\n*END STEP\n";
  for (int lift = 0; lift < lifts; ++lift) {
    grid.elements(fmt::format("L{}", lift),
                  [=](Point const& p) { return static_cast<int>(p[2]) * lifts / 64 == lift; });
    model += fmt::format(
        "*SOLID SECTION, ELSET=L{0}, MATERIAL=M{0}\n*MATERIAL, NAME=M{0}\n*DENSITY\n2\n*ELASTIC\n{1}, 0.3\n", lift,
        50000 + lift);
    steps += fmt::format("*STEP\n*STATIC\n*MODEL CHANGE, ADD\nL{}\n*END STEP\n", lift);
  }
  return grid.text() + model + kConfined + steps + "*STEP\n" + last_step +
         "*OUTPUT, FIELD, NUMBER INTERVAL=1\n*OUTPUT, HISTORY, NUMBER INTERVAL=1\n*END STEP\n";
}

/// What more sweeps cost, between two runs that differ only in the length of their last step.
std::pair<double, double> launches_and_copies_a_sweep(std::string const& short_deck, std::string const& long_deck,
                                                      int least_sweeps = 300) {
  auto const measure = [](std::string const& deck) {
    Traffic const before = Runtime::traffic();
    long long const sweeps = solve_on(Backend::kEmulatedGpu, deck).steps.back().force_evaluations;
    return std::array{sweeps, Runtime::traffic().launches - before.launches, Runtime::traffic().copies - before.copies};
  };
  auto const few = measure(short_deck), many = measure(long_deck);
  auto const more = [&](int i) { return static_cast<double>(many[i] - few[i]); };
  EXPECT_GT(more(0), least_sweeps);
  return {more(1) / more(0), more(2) / more(0)};
}

TEST(GpuKernels, ASweepsLaunchesDoNotGrowWithTheLiftsAndItCopiesLittle) {
  ExactEquilibrium const exact;
  for (int const lifts : {1, 16}) {
    std::string const dynamic = "*DYNAMIC, EXPLICIT\n, 1\n*DLOAD\nALL, BZ, -1\n";
    auto const [launches, copies] =
        launches_and_copies_a_sweep(column_in(lifts, dynamic), column_in(lifts, replaced(dynamic, ", 1\n", ", 5\n")));
    EXPECT_NEAR(launches, 5, 0.05) << lifts;
    EXPECT_NEAR(copies, 0.1, 0.01) << lifts;
    std::string const rests = column_in(lifts, "*STATIC\n"), sinks = column_in(lifts, "*STATIC\n*DLOAD\nALL, BZ, -1\n");
    // A conjugate step waits for the sweep's faults, and twice for its sums.
    auto const [conjugate_launches, conjugate_copies] = launches_and_copies_a_sweep(rests, sinks, 30);
    EXPECT_NEAR(conjugate_launches, 13, 0.5) << lifts;
    EXPECT_NEAR(conjugate_copies, 3, 0.2) << lifts;
    Runtime::accelerate(false);
    auto const [static_launches, static_copies] = launches_and_copies_a_sweep(rests, sinks);
    Runtime::accelerate(true);
    EXPECT_NEAR(static_launches, 5, 0.1) << lifts;
    EXPECT_NEAR(static_copies, 0.1, 0.02) << lifts;
  }
}

}  // namespace
}  // namespace highfill::test::gpu_kernels_test

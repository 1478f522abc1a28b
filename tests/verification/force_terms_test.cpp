// The list of force terms, tried with a term that the solver does not have: springs that yield.
#include "host/solver/conditions/force_terms.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "host/solver/runtime.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::force_terms_test {
namespace {

constexpr double kTop = 6, kStiffness = 1e5, kStrength = 50;  // of each spring; the bar's stiffness is 1000/6
constexpr int kSprings = 4;

/// Holds each node at the top in z.
class Springs : public ForceTerm {
 public:
  explicit Springs(Body const& body) : body_(body), slip_(body.nodal_field("slip", kShape)) {
    for (int node = 0; node < body.model.mesh.node_count(); ++node) {
      if (body.model.mesh.coordinates[node][2] == kTop && body.subdomain.owns(node))
        nodes_.push_back(body.layout.dof_of(node));
    }
  }

  Acts acts() const override { return {true, true, true}; }
  std::vector<Dof> nodes() const override { return nodes_; }

  void add_forces(Field const& increment, Field const& forces) const override {
    change(forces, [&](std::vector<double>& values, Dof node) { values[node + 2] -= tension(node, increment); });
  }

  void add_stiffness(Field const& bound) const override {
    change(bound, [](std::vector<double>& values, Dof node) { values[node + 2] += kStiffness; });
  }

  void commit() override {
    change(slip_, [this](std::vector<double>& slip, Dof node) {
      slip[last_of(node)] = downloaded(body_.displacement)[node + 2] - tension(node, {}) / kStiffness;
    });
  }

  void serialize(BodyArchive& archive) override { archive.nodal("/step/slip", slip_, kShape); }

 private:
  /// Wider than a vector, so that the exchange and the archive are tried with another width. The slip is the last
  /// value.
  static constexpr NodalShape kShape = NodalShape::of_width(5);
  static std::size_t last_of(Dof node) { return kShape.start_of(node) + kShape.width - 1; }

  template <class Change>
  void change(Field const& field, Change const& at_node) const {
    std::vector<double> values = downloaded(field);
    for (Dof const node : nodes_) at_node(values, node);
    upload(values, field);
  }

  double tension(Dof node, Field const& increment) const {
    double const stretch =
        downloaded(body_.displacement)[node + 2] + (increment.size() > 0 ? downloaded(increment)[node + 2] : 0);
    return std::clamp(kStiffness * (stretch - downloaded(slip_)[last_of(node)]), -kStrength, kStrength);
  }

  Body const& body_;
  Field slip_;
  std::vector<Dof> nodes_;
};

/// On every rank, though only the first runs the tests.
class WithSprings : public testing::Environment {
 public:
  WithSprings() noexcept {
    force_term_makers().emplace_back([](StepContext const& context) -> std::unique_ptr<ForceTerm> {
      return context.step.name == "ON-SPRINGS" ? std::make_unique<Springs>(context.body) : nullptr;
    });
  }
} const kWithSprings;

/// A force on the top of a bar rises to the peak and goes back to 0.
Solution loaded_and_unloaded(std::string const& procedure, double period, double peak) {
  return solve(
      Grid({0, 1}, {0, 1}, uniform(kTop, 6)).of("*DENSITY\n1e-3\n*ELASTIC\n1000, 0\n") + kConfined +
      fmt::format(
          "*AMPLITUDE, NAME=CYCLE, DEFINITION=SMOOTH STEP\n0, 0, {0}, 1, {1}, 0\n*TIME POINTS, NAME=T\n{0}, {1}\n"
          "*STEP, NAME=ON-SPRINGS, NLGEOM=NO\n{2}\n, {1}\n*CLOAD, AMPLITUDE=CYCLE\nZ1, 3, {3}\n"
          "*OUTPUT, HISTORY, TIME POINTS=T\n*NODE OUTPUT, NSET=Z1\nU3\n*END STEP\n",
          period / 2, period, procedure, peak / kSprings));
}

// The springs yield, and the bar takes the rest. All unload elastically.
constexpr double kBar = 1000 / kTop, kPeak = 300, kAtPeak = (kPeak - kSprings * kStrength) / kBar;
constexpr double kAtEnd = kAtPeak - kPeak / (kBar + kSprings * kStiffness);

TEST(ForceTerms, BothStaticIterationsFeelThemAndCommitTheirState) {
  ExactEquilibrium const exact;
  for (bool const accelerates : {false, true}) {
    if (!accelerates && ranks::count() > 1) continue;  // the other ranks would not hear of it
    Runtime::accelerate(accelerates);
    Solution const solution = loaded_and_unloaded("*STATIC", 1, kPeak);
    EXPECT_NEAR(solution.at_time(0.5, "U3@Z1"), kAtPeak, 1e-4 * kAtPeak);
    EXPECT_NEAR(solution.last("U3@Z1"), kAtEnd, 1e-4 * kAtPeak);
  }
}

// The springs are 400 times stiffer than the elements, so the elements' time step would be unstable.
TEST(ForceTerms, DynamicsFeelsThemAndShortensItsStep) {
  Solution const elastic = loaded_and_unloaded("*DYNAMIC, EXPLICIT", 0.1, 100);
  double const expected = 100 / (kBar + kSprings * kStiffness);
  EXPECT_NEAR(elastic.at_time(0.05, "U3@Z1"), expected, 1e-3 * expected);
  EXPECT_NEAR(loaded_and_unloaded("*DYNAMIC, EXPLICIT", 2, kPeak).last("U3@Z1"), kAtEnd, 0.01 * kAtPeak);
}

}  // namespace
}  // namespace highfill::test::force_terms_test

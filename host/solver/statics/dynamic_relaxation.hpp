// Dynamic relaxation (Day 1965, Underwood 1983): damped central differences in pseudo-time, with fictitious masses.
// It is slower than conjugate gradients and more robust, so it takes over where they stall.
// The damping is in kernels/adaptive_damping.hpp.
#pragma once

#include "host/solver/statics/collapse_test.hpp"

namespace highfill {

class DynamicRelaxation : public EquilibriumIteration {
 public:
  DynamicRelaxation(EquilibriumProblem& problem, ConvergenceTest& convergence, CollapseTest const& collapse);

  char const* name() const override { return "plain relaxation"; }
  void start() override;
  std::optional<EquilibriumResult> iterate(EquilibriumRequest const& request) override;
  void serialize(BodyArchive& archive) override;

 private:
  /// What the last sweep of a batch measured.
  struct Measures {
    double residual = 0, size = 0, motion_left = 0, reaction = 0;
    bool diverges = false;  // at any sweep of the batch
  };

  EquilibriumResult relax(EquilibriumRequest const& request);
  std::vector<SweepTally> sweep_batch();
  bool take_in(std::vector<SweepTally> const& batch, Measures& now, ElementTally& assessment);
  std::optional<Outcome> judge(EquilibriumRequest const& request, Tolerance const& limit, Measures const& now,
                               EquilibriumResult& result);
  void restart_damping();
  bool increase_masses();
  void commit_part_if_due();

  EquilibriumProblem& problem_;
  Body const& body_;
  ConvergenceTest& convergence_;
  CollapseTest const& collapse_;
  EquilibriumControls::Relaxation const& controls_;

  // Where moduli vary: the increment before the last batch that was stable, and before this one.
  Field stable_increment_, tried_increment_;
  int mass_increases_ = 0, last_commit_ = 0;
};

}  // namespace highfill

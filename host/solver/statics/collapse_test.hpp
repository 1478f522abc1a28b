// Decides that an increment will never reach equilibrium, for every iteration.
#pragma once

#include "host/solver/statics/convergence_test.hpp"

namespace highfill {

class CollapseTest {
 public:
  CollapseTest(EquilibriumProblem const& problem, ConvergenceTest const& convergence)
      : problem_(problem), convergence_(convergence), controls_(problem.controls.collapse) {}

  void start_increment() { first_sweep_ = problem_.context.report.force_evaluations; }

  /// For an increment that has converged. Its cost becomes the measure for later ones.
  void note_convergence(EquilibriumRequest const& request);

  // These two are for an iteration that diverges. They take its assessment, and the norm of its displacement.

  /// Whether the soil flows with almost no stiffness.
  bool has_collapsed(EquilibriumRequest const& request, ElementTally const& tally, double size) const;

  /// Whether a part moves with no strain that grows with the motion, as one does that is hinged or joined by equations.
  bool is_mechanism(ElementTally const& tally, double size) const;

  bool is_overdue(EquilibriumRequest const& request) const;

  void serialize(BodyArchive& archive);

 private:
  long long sweeps() const { return problem_.context.report.force_evaluations - first_sweep_; }
  double hardening_reach() const;
  double softest_shear() const;
  double softness_beside(int flow_place) const;

  EquilibriumProblem const& problem_;
  ConvergenceTest const& convergence_;
  EquilibriumControls::Collapse const& controls_;
  long long first_sweep_ = 0, usual_sweeps_ = 0;
};

}  // namespace highfill

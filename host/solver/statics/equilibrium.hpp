// Brings one static increment to equilibrium: by conjugate gradients where it can, and otherwise by dynamic relaxation.
#pragma once

#include <memory>
#include <vector>

#include "host/solver/statics/collapse_test.hpp"

namespace highfill {

class EquilibriumSolver {
 public:
  explicit EquilibriumSolver(EquilibriumProblem& problem);

  /// At the start of a step in which no part is free to move as a rigid body: has each increment try conjugate
  /// gradients first.
  void use_conjugate_gradients();
  bool has_conjugate_gradients() const { return methods_.size() > 1; }

  /// Seeks equilibrium with body.external. One of commit() and discard() must follow.
  EquilibriumResult solve(EquilibriumRequest const& request);
  void commit();
  void discard() { problem_.discard(); }

  /// Between sweeps. A checkpoint that is loaded may hold an iteration of another version, which is then left out.
  void serialize(BodyArchive& archive);

  /// Whether an iteration has been loaded. The next solve() goes on with it, and needs no prediction.
  bool is_under_way() const { return is_under_way_; }

 private:
  EquilibriumProblem& problem_;
  ConvergenceTest convergence_;
  CollapseTest collapse_;
  std::vector<std::unique_ptr<EquilibriumIteration>> methods_;  // the fastest first; the last always gives a result
  std::size_t method_ = 0;                                      // in use
  bool is_under_way_ = false;
};

}  // namespace highfill

// The Cholesky factor of the whole elastic stiffness. No contrast, thin layer or flat element weakens it as a
// preconditioner, but it is cheap only in small or plane models. Every rank holds all of it, on the host.
#pragma once

#include <memory>

#include "host/solver/statics/preconditioner/coarse_space.hpp"

namespace highfill {

class SparseFactor {
 public:
  /// Estimates, in sweeps, for a model with so many nodes and integration points.
  struct Cost {
    double of_factoring, of_solving;
  };
  static Cost cost(Mesh const& mesh, double nodes, double points);

  /// All ranks together. `springs` is the stiffness at each DOF that the elements of the problem do not give.
  SparseFactor(CoarseProblem const& problem, std::vector<double> const& springs);
  SparseFactor(SparseFactor const&) = delete;
  SparseFactor& operator=(SparseFactor const&) = delete;
  ~SparseFactor();

  /// It has none if some motion meets no stiffness.
  bool exists() const { return factor_ != nullptr; }

  /// Takes a nodal field of forces to the motions, on all ranks together.
  void solve(double const* force, double* motion) const;

 private:
  struct Factor;

  std::unique_ptr<Factor> factor_;
  std::vector<int> row_of_dof_;  // -1 unless it is free
  std::vector<Dof> owned_;       // in the order of their rows
};

}  // namespace highfill

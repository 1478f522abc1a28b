// The preconditioner of conjugate gradients, on the device. It is additive and multilevel: the inverse of the diagonal,
// plus coarse motions of aggregates of nodes (Vanek, Mandel and Brezina 1996). It is built when a sweep first needs it.
#pragma once

#include "host/solver/statics/equilibrium_problem.hpp"
#include "kernels/conjugate_move.hpp"

namespace highfill {

class Preconditioner {
 public:
  explicit Preconditioner(EquilibriumProblem const& problem)
      : body_(problem.body),
        terms_(problem.terms),
        constraints_(problem.constraints),
        status_(problem.status),
        moduli_vary_(problem.moduli_vary) {}

  void start_increment();

  // In this order, once a sweep. The sums are over all ranks.
  std::array<double, ConjugateSums::kCount> measure(ConjugateFields const& fields);

  /// Finds the coarse motion under the residual r - theta y, and returns its work on that and on y.
  std::array<double, 2> apply(double theta) const;
  void move(ConjugateFields const& fields, ConjugateMove const& next) const;

  void serialize(BodyArchive& archive);

 private:
  void read_moduli();
  void build();

  Body const& body_;
  ForceTerms const& terms_;
  Constraints const& constraints_;
  DeviceArray<DofStatus> status_;
  bool moduli_vary_;
  std::vector<double> bulk_, shear_;  // of each element, where they change: as the coarse motions have them
  int age_ = -1;                      // of those, in steps

  DeviceArray<CoarseNode> nodes_;
  DeviceArray<int> leaf_of_node_;
  Leaves leaves_;
  SparseOperator restriction_, compliance_, prolongation_;
  Field coarse_force_, coarse_motion_, leaf_motion_;
  Field all_tops_, own_tops_;  // parts of the coarse force
};

}  // namespace highfill

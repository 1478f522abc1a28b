// The preconditioner of conjugate gradients, on the device. It is additive and multilevel: the inverse of the diagonal,
// plus coarse motions of aggregates of nodes (Vanek, Mandel and Brezina 1996). Where that is slow and a sparse factor
// is cheap, the factor takes its place. Either is built when a sweep first needs it.
#pragma once

#include "host/solver/statics/equilibrium_problem.hpp"
#include "host/solver/statics/preconditioner/coarse_levels.hpp"
#include "host/solver/statics/preconditioner/sparse_factor.hpp"

namespace highfill {

class Preconditioner {
 public:
  explicit Preconditioner(EquilibriumProblem const& problem);

  void start_increment();

  /// Whether the factor would pay, for an increment that has taken so many steps without it.
  bool wants_factor(int steps) const;
  void use_factor();
  bool is_factor() const { return is_factor_; }

  // In this order, once a sweep. The sums are over all ranks.
  std::array<double, ConjugateSums::kCount> measure(ConjugateFields const& fields);

  /// Finds the coarse motion under the residual r - theta y, and returns its work on that and on y.
  std::array<double, 2> apply(ConjugateFields const& fields, double theta) const;
  void move(ConjugateFields const& fields, ConjugateMove const& next) const;

  void serialize(BodyArchive& archive);

 private:
  void read_moduli();
  CoarseProblem describe() const;
  CoarseLevels::Source source() const;
  void build();
  bool build_factor(CoarseProblem const& problem);
  void build_levels(CoarseProblem const& problem, CoarseSpace& space) const;

  Body const& body_;
  ForceTerms const& terms_;
  Constraints const& constraints_;
  DeviceArray<DofStatus> status_;
  bool moduli_vary_;
  std::vector<double> bulk_, shear_;  // of each element, where they change: as the coarse motions have them
  int age_ = -1;                      // of those, in steps

  SparseFactor::Cost factor_cost_;
  bool may_factor_;  // by its size, and it has not been found singular
  bool is_factor_;
  std::unique_ptr<SparseFactor> factor_;
  Field corrected_, response_;  // r - theta y, and the factor's answer to it

  std::shared_ptr<CoarseLevels> levels_;  // null until they are needed
  std::shared_ptr<CoarseLevels>* kept_;   // by the analysis; null if these cannot serve another step
};

}  // namespace highfill

#include "host/solver/statics/equilibrium.hpp"

#include <fmt/format.h>

#include <utility>

#include "host/solver/runtime.hpp"
#include "host/solver/statics/conjugate_gradients.hpp"
#include "host/solver/statics/dynamic_relaxation.hpp"

namespace highfill {
namespace {

/// Of all that a checkpoint holds under /iteration. Raise it when any of that changes its name or its meaning.
constexpr int kIterationVersion = 2;

}  // namespace

EquilibriumSolver::EquilibriumSolver(EquilibriumProblem& problem)
    : problem_(problem), convergence_(problem), collapse_(problem, convergence_) {
  methods_.push_back(std::make_unique<DynamicRelaxation>(problem_, convergence_, collapse_));
}

void EquilibriumSolver::use_conjugate_gradients() {
  if (Runtime::accelerates())
    methods_.insert(methods_.begin(), std::make_unique<ConjugateGradients>(problem_, convergence_, collapse_));
}

EquilibriumResult EquilibriumSolver::solve(EquilibriumRequest const& request) {
  if (!std::exchange(is_under_way_, false)) {
    problem_.constraints.expand(problem_.increment);
    collapse_.start_increment();
    method_ = 0;
    methods_[method_]->start();
  }
  for (;;) {
    if (std::optional<EquilibriumResult> const result = methods_[method_]->iterate(request)) {
      if (result->outcome == Outcome::kConverged) collapse_.note_convergence(request);
      return *result;
    }
    EquilibriumIteration& next = *methods_.at(++method_);
    problem_.context.observer.detail(fmt::format("step {}: {} takes over after {} sweeps", problem_.context.step.name,
                                                 next.name(), convergence_.sweeps()));
    next.start();
  }
}

void EquilibriumSolver::commit() {
  problem_.commit();
  problem_.body.accepted_residual = convergence_.accepted_residual();
}

void EquilibriumSolver::serialize(BodyArchive& archive) {
  problem_.serialize(archive);
  if (archive.loads() && !archive.has("/iteration")) return;
  auto const number = archive.numbers("/iteration");
  int version = kIterationVersion;
  number("version", version);
  if (version != kIterationVersion) return;
  if (archive.loads() && archive.has("/iteration/conjugate_gradients")) {
    if (!Runtime::accelerates()) return;  // --plain-relaxation has been added to the command
    use_conjugate_gradients();
  }
  number("method", method_);
  problem_.serialize_iteration(archive);
  convergence_.serialize(archive);
  collapse_.serialize(archive);
  for (auto const& method : methods_) method->serialize(archive);
  is_under_way_ = archive.loads();
}

}  // namespace highfill

#include "host/solver/statics/dynamic_relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/adaptive_damping.hpp"

namespace highfill {

DynamicRelaxation::DynamicRelaxation(EquilibriumProblem& problem, ConvergenceTest& convergence,
                                     CollapseTest const& collapse)
    : problem_(problem),
      body_(problem.body),
      convergence_(convergence),
      collapse_(collapse),
      controls_(problem.controls.relaxation) {
  if (!problem.moduli_vary) return;
  stable_increment_ = body_.nodal_field("highfill::stable_increment");
  tried_increment_ = body_.nodal_field("highfill::tried_increment");
}

void DynamicRelaxation::start() {
  mass_increases_ = 0;
  Kokkos::deep_copy(body_.velocity, 0.0);
  restart_damping();
}

void DynamicRelaxation::restart_damping() {
  convergence_.restart();
  last_commit_ = 0;
  if (problem_.moduli_vary) Kokkos::deep_copy(stable_increment_, problem_.increment);
  body_.sweeper->set_damping({});
}

std::optional<EquilibriumResult> DynamicRelaxation::iterate(EquilibriumRequest const& request) {
  EquilibriumResult result = relax(request);
  if (result.outcome == Outcome::kStalled && !problem_.savepoint() && request.may_commit_in_parts) {
    ++problem_.context.report.stalls;
    problem_.start_committing_in_parts(result.assessment);
    restart_damping();
    result = relax(request);
  }
  if (auto const& stall = problem_.savepoint(); stall && result.outcome != Outcome::kFault)
    result.assessment = stall->assessment;
  return result;
}

EquilibriumResult DynamicRelaxation::relax(EquilibriumRequest const& request) {
  Progress progress = request.progress;
  EquilibriumResult result;
  auto const ended = [&result](Outcome outcome) {
    result.outcome = result.assessment.fault == Fault::kNone ? outcome : Outcome::kFault;
    return result;
  };
  Kokkos::deep_copy(body_.force, 0.0);
  for (;;) {
    request.between_sweeps();
    std::vector<SweepTally> const batch = sweep_batch();
    if (std::any_of(batch.begin(), batch.end(), [](SweepTally const& own) { return own.elements.outgrown; })) {
      if (increase_masses()) continue;
      return ended(Outcome::kCollapsed);
    }
    Measures now;
    if (!take_in(batch, now, result.assessment)) return ended(Outcome::kCollapsed);
    Tolerance const limit = convergence_.tolerance(request, now.reaction);
    if (std::optional<Outcome> const outcome = judge(request, limit, now, result)) return ended(*outcome);
    commit_part_if_due();
    convergence_.show_progress(request, limit, now.residual, progress);
  }
}

std::vector<SweepTally> DynamicRelaxation::sweep_batch() {
  Field const& increment = problem_.increment;
  Constraints const& constraints = problem_.constraints;
  std::optional<Savepoint> const& stall = problem_.savepoint();
  if (problem_.moduli_vary) Kokkos::deep_copy(tried_increment_, increment);
  RelaxationStep const update{increment.data(),
                              body_.velocity.data(),
                              body_.force.data(),
                              body_.external.data(),
                              body_.inverse_mass.data(),
                              stall ? stall->travelled.data() : nullptr,
                              1,
                              1,
                              controls_.lead};
  Sweeper::Between condense;
  if (!constraints.empty()) condense = [this, &constraints] { constraints.condense(body_.force); };
  for (int i = 0; i < body_.sweeper->batch(); ++i) {
    problem_.terms.follow(increment);
    problem_.context.count_sweep();
    body_.sweeper->relax(problem_.sweep(Purpose::kTrial), update, condense);
    constraints.expand(increment);
  }
  return body_.sweeper->collect();
}

/// Returns false if an element has failed, or the residual is no longer a number.
bool DynamicRelaxation::take_in(std::vector<SweepTally> const& batch, Measures& now, ElementTally& assessment) {
  using Sum = RelaxationStep::Sum;
  std::swap(stable_increment_, tried_increment_);
  for (SweepTally const& tally : batch) {
    assessment = tally.elements;
    now = {std::sqrt(tally.nodes[Sum::kResidual]), std::sqrt(tally.nodes[Sum::kIncrement]), tally.motion_left,
           std::sqrt(tally.nodes[Sum::kPrescribedForce]), now.diverges};
    if (!std::isfinite(now.residual) && tally.elements.fault == Fault::kNone) problem_.assess(assessment);
    if (!std::isfinite(now.residual) || tally.elements.fault != Fault::kNone) return false;
    convergence_.reference_residual() = std::max(convergence_.reference_residual(), now.residual);
    convergence_.observe(now.residual, now.size, tally.decay);
    now.diverges = now.diverges || convergence_.monitor().diverges(controls_.sweeps_to_spread);
  }
  return true;
}

/// Returns nothing if the sweeps should go on.
std::optional<Outcome> DynamicRelaxation::judge(EquilibriumRequest const& request, Tolerance const& limit,
                                                Measures const& now, EquilibriumResult& result) {
  result.residual = now.residual / limit.scale;
  bool const is_met = limit.is_met_by(now.residual, now.motion_left, now.size);
  if (is_met && convergence_.is_check_due() && convergence_.check(request, limit, result)) return Outcome::kConverged;

  int const patience = !problem_.savepoint() ? controls_.patience
                       : request.last_chance ? controls_.last_patience
                                             : controls_.patience_after_stall;
  bool const stalls = !is_met && convergence_.monitor().stalls(patience);
  if (stalls && problem_.savepoint() && convergence_.check_at_stall(request, limit, result)) return Outcome::kConverged;
  if (stalls || now.diverges) problem_.assess(result.assessment);
  if (stalls) return Outcome::kStalled;
  if (now.diverges && collapse_.has_collapsed(request, result.assessment, now.size)) return Outcome::kCollapsed;
  if (now.diverges && collapse_.is_mechanism(result.assessment, now.size)) return Outcome::kMechanism;
  if (!is_met && collapse_.is_overdue(request)) return Outcome::kOverdue;
  return std::nullopt;
}

/// For a material that has become stiffer than the masses allow: takes back the sweeps that had too little mass.
/// Returns false if that does not end.
bool DynamicRelaxation::increase_masses() {
  Kokkos::deep_copy(problem_.increment, stable_increment_);
  Kokkos::deep_copy(body_.velocity, 0.0);
  Kokkos::deep_copy(body_.force, 0.0);
  problem_.update_masses();
  restart_damping();
  return ++mass_increases_ < controls_.most_mass_increases;
}

void DynamicRelaxation::commit_part_if_due() {
  if (!problem_.savepoint() || convergence_.sweeps() < last_commit_ + controls_.sweeps_between_commits) return;
  last_commit_ = convergence_.sweeps();
  problem_.commit_part();
  Kokkos::deep_copy(stable_increment_, 0.0);
}

void DynamicRelaxation::serialize(BodyArchive& archive) {
  auto const number = archive.numbers("/iteration/relaxation");
  number("mass_increases", mass_increases_);
  number("last_commit", last_commit_);
  if (problem_.moduli_vary) archive.nodal("/iteration/relaxation/stable_increment", stable_increment_);
  AdaptiveDamping damping = body_.sweeper->damping();
  damping.serialize(number);
  if (archive.loads()) body_.sweeper->set_damping(damping);
}

}  // namespace highfill

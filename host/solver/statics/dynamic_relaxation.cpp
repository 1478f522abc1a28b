// An increment by conjugate steps, under the same tests of equilibrium and collapse as plain relaxation.
#include <algorithm>
#include <cmath>

#include "host/solver/statics/equilibrium.hpp"

namespace highfill {
namespace {

/// Plain relaxation takes over after so many steps without progress.
constexpr int kMostIdleSteps = 50;

/// Of the first residual.
constexpr double kSettling = 0.3;

/// By this many steps the load has spread.
constexpr int kLeastStepsToFlow = 12;

}  // namespace

/// Returns nothing if plain relaxation has to take over. That alone judges a failure that would end the analysis.
std::optional<EquilibriumResult> Relaxation::descend(Request const& request) {
  Body const& body = context_.body;
  ConjugateSteps& steps = *conjugate_;
  ConvergenceMonitor& watch = iteration_.watch;
  Progress progress = request.progress;
  EquilibriumResult relaxed;
  Kokkos::deep_copy(body.force, 0.0);
  for (;;) {
    request.between_sweeps();
    loading_.follow(increment_);
    context_.count_sweep();
    if (body.sweeper->sum_forces(sweep(Purpose::kTrial)).fault != Fault::kNone) break;
    constraints_.condense(body.force);
    ConjugateSteps::Reading const now = steps.measure();
    if (!std::isfinite(now.residual + now.expected)) break;
    if (iteration_.count++ == 0) iteration_.largest_residual = now.residual;
    watch.observe(now.residual, now.size, 0);

    Tolerance const limit = tolerance(request, now.prescribed_force, iteration_.largest_residual);
    // A check costs several sweeps, so it waits until it is all but sure to pass.
    double const residual = std::max(1.05 * now.expected, 0.5 * now.residual);
    if (limit.met_by(residual, now.motion_left, now.size) && wants_check(request, limit, residual)) {
      steps.stop();
      bool const passes = passes_check(request, limit, relaxed);
      if (relaxed.assessment.fault != Fault::kNone) break;
      if (passes) return relaxed;
      continue;
    }
    if (watch.idle_sweeps() > kMostIdleSteps || overdue(request)) {
      steps.stop();
      // Relaxation knows collapse by the displacement's doubling, so it starts afresh unless that has all but ended.
      if (residual > (watch.has_grown() ? kSettling : 1) * iteration_.largest_residual) break;
      return std::nullopt;
    }
    steps.move();
    if (watch.flows(kLeastStepsToFlow)) {
      relaxed.residual = assess(relaxed.assessment) / limit.carried;
      if (relaxed.assessment.fault != Fault::kNone || is_mechanism(relaxed.assessment, now.size)) break;
      if (runs_away(request, relaxed.assessment, now.size)) {
        if (request.last_chance) break;
        relaxed.outcome = Outcome::kRunsAway;
        return relaxed;
      }
    }
    show_progress(request, limit, residual, progress);
  }
  steps.go_back_to_start();
  return std::nullopt;
}

}  // namespace highfill

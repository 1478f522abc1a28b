#include "host/solver/statics/conjugate_gradients.hpp"

#include <algorithm>
#include <cmath>

namespace highfill {

ConjugateGradients::ConjugateGradients(EquilibriumProblem& problem, ConvergenceTest& convergence,
                                       CollapseTest const& collapse)
    : problem_(problem),
      body_(problem.body),
      convergence_(convergence),
      collapse_(collapse),
      controls_(problem.controls.conjugate_gradients),
      residual_(body_.nodal_field("highfill::residual")),
      preconditioner_(problem) {}

void ConjugateGradients::start() {
  convergence_.restart();
  preconditioner_.start_increment();
  keep_prediction();
  Kokkos::deep_copy(residual_, 0.0);
  Kokkos::deep_copy(body_.velocity, 0.0);
  flow_ = {};
  farthest_ = 0;
  restart();
}

/// Strength reduction needs the most memory, and predicts nothing.
void ConjugateGradients::keep_prediction() {
  if (prediction_.size() > 0) return Kokkos::deep_copy(prediction_, problem_.increment);
  if (dot_product(body_, problem_.increment, problem_.increment) > 0) prediction_ = copy_of(problem_.increment);
}

void ConjugateGradients::restart() {
  moving_ = false;
  steps_ = 0;
  step_length_ = preconditioner_.is_factor() ? 1 : controls_.first_step_length;
  recent_step_ = idleness_ = 0;
}

std::optional<EquilibriumResult> ConjugateGradients::iterate(EquilibriumRequest const& request) {
  ConvergenceMonitor const& monitor = convergence_.monitor();
  Progress progress = request.progress;
  EquilibriumResult result;
  Kokkos::deep_copy(body_.force, 0.0);
  for (;;) {
    request.between_sweeps();
    std::optional<Measures> const now = sweep();
    if (!now) return give_up();

    Tolerance const limit = convergence_.tolerance(request, now->reaction);
    double const residual =
        std::max(controls_.margin_on_expected * now->expected, controls_.share_of_measured * now->residual);
    if (limit.is_met_by(residual, now->motion_left, now->size) && convergence_.is_check_due()) {
      stop();
      bool const passes = convergence_.check(request, limit, result);
      if (result.assessment.fault != Fault::kNone) return give_up();
      if (passes) return result;
      continue;
    }
    if (preconditioner_.wants_factor(steps_)) {
      stop();
      preconditioner_.use_factor();
      restart();
      continue;
    }
    bool const stalls = is_stalled();
    if (request.most_steps > 0 && (stalls || monitor.sweeps() >= request.most_steps)) {
      stop();
      result.residual = problem_.assess(result.assessment) / limit.scale;
      result.outcome = result.assessment.fault == Fault::kNone ? Outcome::kOverdue : Outcome::kFault;
      return result;
    }
    if (stalls || collapse_.is_overdue(request)) {
      stop();
      if (flow_.is_lost() ||
          residual > (monitor.has_grown() ? controls_.settled_share : 1) * convergence_.reference_residual())
        return give_up();
      return std::nullopt;
    }
    move();
    if (flow_.is_look_due(monitor.sweeps(), now->size, now->virtual_work)) {
      result.residual = problem_.assess(result.assessment) / limit.scale;
      if (result.assessment.fault != Fault::kNone || collapse_.is_mechanism(result.assessment, now->size))
        return give_up();
      flow_.note_strain(result.assessment.largest_flow > problem_.controls.collapse.plastic_strain);
      if (flow_.persists(collapse_.has_collapsed(request, result.assessment, now->size))) {
        // Supports that move do work that is not counted, and soil that creeps flows under any load.
        if (request.last_chance && (request.prescribed || problem_.context.step.creeps())) return give_up();
        result.outcome = Outcome::kCollapsed;
        return result;
      }
    }
    convergence_.show_progress(request, limit, residual, progress);
  }
}

bool ConjugateGradients::is_stalled() const {
  ConvergenceMonitor const& monitor = convergence_.monitor();
  if (flow_.is_lost()) return true;
  return idleness_ > controls_.most_idle_steps &&
         (idleness_ > controls_.share_of_idle_steps * monitor.sweeps() ||
          controls_.idleness_of_descent * monitor.idle_sweeps() > controls_.most_idle_steps);
}

std::nullopt_t ConjugateGradients::give_up() {
  prediction_.size() > 0 ? Kokkos::deep_copy(problem_.increment, prediction_)
                         : Kokkos::deep_copy(problem_.increment, 0.0);
  return std::nullopt;
}

std::optional<ConjugateGradients::Measures> ConjugateGradients::sweep() {
  problem_.terms.follow(problem_.increment);
  problem_.context.count_sweep();
  if (body_.sweeper->sum_forces(problem_.sweep(Purpose::kTrial)).fault != Fault::kNone) return std::nullopt;
  problem_.constraints.condense(body_.force);
  Measures const now = choose_step();
  if (!std::isfinite(now.residual + now.expected)) return std::nullopt;
  if (convergence_.sweeps() == 0) convergence_.reference_residual() = now.residual;
  convergence_.observe(now.residual, now.size, 0);
  bool const travels = now.size > (1 + controls_.least_travel) * farthest_;
  if (travels) farthest_ = now.size;
  bool const progresses = travels || convergence_.monitor().idle_sweeps() == 0;
  idleness_ = progresses ? 0 : idleness_ + (descends_ ? controls_.idleness_of_descent : 1);
  return now;
}

ConjugateGradients::Measures ConjugateGradients::choose_step() {
  using Sum = ConjugateSums;
  auto const sums = preconditioner_.measure(fields());

  // The line search: theta = v.r/v.y.
  double const along = sums[Sum::kStepResidual], curvature = sums[Sum::kStepChange];
  double theta = 1;
  if (moving_)
    theta = curvature * controls_.longest_step > along ? std::max(along / curvature, controls_.shortest_step)
                                                       : controls_.longest_step;

  // Products of the corrected residual with y and with itself, in the weighting whose sums start at `first`.
  auto const with_change = [&](int first) {
    return sums[first + Sum::kResidualChange] - theta * sums[first + Sum::kChangeChange];
  };
  auto const with_itself = [&](int first) {
    return sums[first + Sum::kResidualResidual] - theta * (sums[first + Sum::kResidualChange] + with_change(first));
  };
  auto const coarse = preconditioner_.apply(fields(), theta);
  double const work = with_itself(Sum::kByCompliance) + coarse[0];       // z.r
  double const on_change = with_change(Sum::kByCompliance) + coarse[1];  // z.y

  // The momentum makes the next step do no work on y. The step length goes half way to the best one, on a log scale.
  double momentum = 0;
  if (moving_) momentum = curvature > 0 ? -step_length_ * on_change / curvature : 1;
  double const growth = std::sqrt(theta), size = std::sqrt(sums[Sum::kIncrement]);
  step_length_ *= growth;
  next_ = {theta, step_length_,
           growth * std::clamp(momentum, 0.0, controls_.most_momentum) *
               brake(work, moving_ ? work + theta * on_change : 0, size)};

  // The steps shrink about as the root of z.r does, so the motion that is left is a geometric series.
  if (steps_++ == 0) first_work_ = work;
  double const rate = std::clamp(std::pow(std::abs(work) / (first_work_ + kTiny * kTiny), 0.5 / steps_),
                                 controls_.fastest_rate, controls_.slowest_rate);
  recent_step_ = std::max(rate * rate * recent_step_, theta * std::sqrt(sums[Sum::kStepStep]));
  return {std::sqrt(sums[Sum::kTrial]),
          std::sqrt(std::max(0.0, with_itself(Sum::kByInverseMass))),
          size,
          steps_ < controls_.steps_to_know_rate ? kHuge : recent_step_ * rate / (1 - rate),
          std::sqrt(sums[Sum::kPrescribedForce]),
          sums[Sum::kVirtualWork]};
}

/// Returns a factor on the momentum. Non-associated flow has a non-symmetric tangent, which can feed an oscillation
/// that keeps the momentum at one. But while the displacement grows fast the soil may be collapsing, and momentum shows
/// that soon.
double ConjugateGradients::brake(double work, double on_last_residual, double size) {
  bool const progresses =
      steps_ == 0 || work < controls_.work_progress * marked_work_ || size > controls_.fast_growth * marked_size_;
  idle_steps_ = progresses ? 0 : idle_steps_ + 1;
  descends_ = std::abs(on_last_residual) <= controls_.asymmetry * work;
  non_symmetric_ = !progresses && (non_symmetric_ || !descends_);
  bool const brakes = idle_steps_ >= controls_.steps_before_braking && non_symmetric_;
  if (!progresses && !brakes) return 1;
  marked_work_ = work;
  marked_size_ = size;
  idle_steps_ = 0;
  non_symmetric_ = false;
  return brakes ? controls_.brake : 1;
}

void ConjugateGradients::move() {
  preconditioner_.move(fields(), next_);
  problem_.constraints.expand(problem_.increment);
  moving_ = next_.step_length > 0;
}

/// Makes only the correction of the line search.
void ConjugateGradients::stop() {
  next_.step_length = next_.momentum = 0;
  move();
}

ConjugateFields ConjugateGradients::fields() const {
  return {problem_.increment.data(), body_.velocity.data(), residual_.data(),
          body_.force.data(),        body_.external.data(), body_.inverse_mass.data()};
}

void ConjugateGradients::serialize(BodyArchive& archive) {
  auto const number = archive.numbers("/iteration/conjugate_gradients");
  number("moving", moving_);
  number("steps", steps_);
  number("step_length", step_length_);
  number("first_work", first_work_);
  number("recent_step", recent_step_);
  number("marked_work", marked_work_);
  number("marked_size", marked_size_);
  number("idle_steps", idle_steps_);
  number("idleness", idleness_);
  number("farthest", farthest_);
  flow_.serialize(archive.numbers("/iteration/conjugate_gradients/flow"));
  number("non_symmetric", non_symmetric_);
  constexpr char const* kPrediction = "/iteration/conjugate_gradients/prediction";
  if (archive.loads() && archive.has(kPrediction)) prediction_ = body_.nodal_field("highfill::predicted_increment");
  if (prediction_.size() > 0) archive.nodal(kPrediction, prediction_);
  archive.nodal("/iteration/conjugate_gradients/residual", residual_);
  preconditioner_.serialize(archive);
}

}  // namespace highfill

#include "host/solver/statics/conjugate_gradients.hpp"

#include <algorithm>
#include <cmath>

namespace highfill {
namespace {

/// The response to a force overshoots by up to the number of levels.
constexpr double kFirstPush = 0.4;

/// The force is known only along the trial step, so the nodes go no further than so many times that.
constexpr double kLongestStep = 3, kShortestStep = 0.02;

/// In flowing soil there is no stiffness to hold it down.
constexpr double kMostCarry = 3;

}  // namespace

ConjugateSteps::ConjugateSteps(StepContext const& context, Constraints const& constraints,
                               DeviceArray<DofStatus> const& status, Field const& increment, bool stiffens)
    : context_(context),
      constraints_(constraints),
      increment_(increment),
      start_(context.body.nodal_field("highfill::predicted_increment")),
      residual_(context.body.nodal_field("highfill::residual")),
      coarse_(context.body, constraints, status, stiffens) {}

void ConjugateSteps::start() {
  coarse_.start_increment();
  Kokkos::deep_copy(start_, increment_);
  Kokkos::deep_copy(residual_, 0.0);
  Kokkos::deep_copy(context_.body.velocity, 0.0);
  moving_ = false;
  steps_ = 0;
  step_length_ = kFirstPush;
  stride_ = 0;
}

ConjugateFields ConjugateSteps::fields() const {
  Body const& body = context_.body;
  return {increment_.data(), body.velocity.data(), residual_.data(),
          body.force.data(), body.external.data(), body.inverse_mass.data()};
}

/// Non-associated flow can feed a flutter that keeps the carry at one. The sign of it is that the response to one
/// residual does work on the last, which in a symmetric problem it never does. While the displacement grows fast the
/// soil may be collapsing, and the carry is what shows that soon.
double ConjugateSteps::brake(double work, double on_last_residual, double size) {
  constexpr int kPatience = 5;
  constexpr double kFastGrowth = 1.05, kBrake = 0.6;
  bool const goes_on = steps_ == 0 || work < 0.8 * least_work_ || size > kFastGrowth * size_mark_;
  idle_ = goes_on ? 0 : idle_ + 1;
  askew_ = !goes_on && (askew_ || std::abs(on_last_residual) > 1e-3 * work);
  bool const brakes = idle_ >= kPatience && askew_;
  if (!goes_on && !brakes) return 1;
  least_work_ = work;
  size_mark_ = size;
  idle_ = 0;
  askew_ = false;
  return brakes ? kBrake : 1;
}

ConjugateSteps::Reading ConjugateSteps::measure() {
  using Sum = ConjugateSums;
  auto const sums = coarse_.measure(fields());
  double const along = sums[Sum::kStepResidual], curvature = sums[Sum::kStepChange];
  double const theta = !moving_                           ? 1
                       : curvature * kLongestStep > along ? std::max(along / curvature, kShortestStep)
                                                          : kLongestStep;
  // Of the new residual, with itself and with the fall.
  auto const with_fall = [&](int first) {
    return sums[first + Sum::kResidualChange] - theta * sums[first + Sum::kChangeChange];
  };
  auto const with_itself = [&](int first) {
    return sums[first + Sum::kResidualResidual] - theta * (sums[first + Sum::kResidualChange] + with_fall(first));
  };
  auto const coarse = coarse_.apply(theta);
  double const work = with_itself(Sum::kByCompliance) + coarse[0];

  // The next step does no work on this one's fall (Hestenes and Stiefel). The push goes half way to the best one.
  double const on_fall = with_fall(Sum::kByCompliance) + coarse[1];
  double const momentum = !moving_        ? 0
                          : curvature > 0 ? -step_length_ * on_fall / curvature
                                          : 1,
               growth = std::sqrt(theta);
  step_length_ *= growth;
  double const size = std::sqrt(sums[Sum::kIncrement]);
  next_ = {theta, step_length_,
           growth * std::clamp(momentum, 0.0, kMostCarry) * brake(work, moving_ ? work + theta * on_fall : 0, size)};

  // The steps shrink about as the root of the work does, so what is left is a geometric series.
  if (steps_++ == 0) first_work_ = work;
  double const rate = std::clamp(std::pow(std::abs(work) / (first_work_ + kTiny * kTiny), 0.5 / steps_), 0.6, 0.9999);
  stride_ = std::max(rate * rate * stride_, theta * std::sqrt(sums[Sum::kStepStep]));
  return {std::sqrt(sums[Sum::kTrial]), std::sqrt(std::max(0.0, with_itself(Sum::kByInverseMass))), size,
          steps_ < 4 ? kHuge : stride_ * rate / (1 - rate), std::sqrt(sums[Sum::kPrescribedForce])};
}

void ConjugateSteps::move() {
  coarse_.move(fields(), next_);
  constraints_.expand(increment_);
  moving_ = next_.step_length > 0;
}

void ConjugateSteps::stop() {
  next_.step_length = next_.momentum = 0;
  move();
}

void ConjugateSteps::serialize(BodyArchive& archive) {
  auto const number = archive.numbers("/step/conjugate");
  number("moving", moving_);
  number("steps", steps_);
  number("push", step_length_);
  number("first_work", first_work_);
  number("stride", stride_);
  number("least_work", least_work_);
  number("size_mark", size_mark_);
  number("idle", idle_);
  number("askew", askew_);
  archive.nodal("/step/conjugate/start", start_);
  archive.nodal("/step/conjugate/residual", residual_);
  coarse_.serialize(archive);
}

}  // namespace highfill

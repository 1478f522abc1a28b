// *STATIC and *GEOSTATIC: cuts the step into increments, and has each relaxed to equilibrium.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/solver/increments.hpp"
#include "host/solver/recorder.hpp"
#include "host/solver/relaxation.hpp"
#include "host/solver/rigid_motion.hpp"
#include "host/solver/steps.hpp"
#include "host/solver/supports.hpp"

namespace highfill {
namespace {

class StaticStep {
 public:
  explicit StaticStep(StepContext const& context)
      : context_(context),
        body_(context.body),
        step_(context.step),
        supports_(context),
        constraints_(context, supports_),
        loading_(context),
        recorder_(context),
        relaxation_(context, loading_, constraints_, supports_.freedom()),
        prediction_(body_.nodal_field("highfill::prediction")) {}

  void solve() {
    // Whatever the committed state leaves out of balance is let go over the step.
    loading_.apply({0, 0});
    constraints_.fold(body_.force);
    Field const& imbalance = relaxation_.increment();
    combine(1, body_.force, 0, imbalance);
    combine(-1, body_.external, 1, imbalance);
    zero_unless_free(imbalance, body_.mobility);
    recorder_.record(recorder_.moment(0, 0), nodes());
    loading_.release(imbalance, step_.sudden && !context_.removes ? Blend::kGone : Blend::kRampOut);

    loading_.apply({1, step_.period});
    expect_held(context_, supports_.freedom());
    if (loading_.jumps() || supports_.jumps()) advance(true);
    advance(false);
    Kokkos::deep_copy(body_.velocity, 0.0);
  }

 private:
  NodalState nodes() const {
    NodalState state;
    state.update.moved = body_.displacement.data();
    state.update.force = body_.force.data();
    state.update.external = body_.external.data();
    state.freedom = supports_.freedom().data();
    return state;
  }

  /// The next time at which a load or a driven slot may change direction.
  double next_turn(double time) const {
    std::vector<int> amplitudes = supports_.amplitudes();
    for (Timing const& timing : loading_.timings()) amplitudes.push_back(timing.amplitude);
    double turn = step_.period;
    for (int const amplitude : amplitudes) {
      if (amplitude == kNoAmplitude) continue;
      double const offset = context_.model.amplitude_time(amplitude, step_, 0);
      double const margin = 1e-10 * step_.period + 1e-15 * offset;
      double const own = context_.model.amplitudes[amplitude].next_turn(offset + time + margin) - offset;
      if (own < turn - margin) turn = own;
    }
    return turn;
  }

  /// Runs through the jump at the start of the step, or through its time. Both run from 0 to the period.
  void advance(bool in_jump) {
    double const period = step_.period;
    auto const stage = [=](double at) { return in_jump ? Stage{at / period, 0} : Stage{1, at}; };
    Increments increments = in_jump ? Increments(period) : Increments(step_, body_.opening_share);
    double predicted = 0;  // the length of the increment in prediction_
    while (increments.now() < period) {
      double const now = increments.now(), turn = in_jump ? period : next_turn(now);
      double const next = increments.propose(in_jump ? period : std::min(turn, recorder_.next_stop(now)));
      combine(predicted > 0 ? (next - now) / predicted : 0, prediction_, 0, relaxation_.increment());
      Relaxed const relaxed = attempt(stage(now), stage(next), increments.last_chance());

      bool const converged = relaxed.outcome == Outcome::kConverged;
      double const error = converged ? integration_error(relaxed.assessment) : 0;
      bool const kept = converged && increments.accept(error);
      log(stage(next), relaxed, error, kept);
      kept ? relaxation_.commit() : relaxation_.discard();
      if (converged) {
        Kokkos::deep_copy(prediction_, relaxation_.increment());
        predicted = kept && next == turn ? 0 : next - now;
      } else if (relaxed.outcome == Outcome::kMechanism || !increments.cut_back()) {
        fail(stage(now), in_jump, relaxed);
      }
      ++(kept ? context_.report.increments : context_.report.cutbacks);
      if (kept) context_.report.residual = relaxed.residual;
      if (!kept || in_jump) continue;
      context_.report.load_fraction = next / period;
      last_ = recorder_.moment(++timed_increments_, next);
      recorder_.record(last_, nodes());
    }
    if (!in_jump) body_.opening_share = increments.typical_share();
  }

  Relaxed attempt(Stage const& from, Stage const& to, bool last_chance) {
    Relaxation::Request request;
    request.loaded = loading_.changes(from, to) || context_.removes;
    request.driven = supports_.write_motion(from, to, 1, relaxation_.increment());
    request.ends_step = to.time == step_.period;
    request.last_chance = last_chance;
    request.progress = {context_.index, from.time / step_.period, context_.report.increments + 1, 0,
                        to.time - from.time};
    request.share = (to.time - from.time) / step_.period;
    loading_.apply(to);
    return relaxation_.solve(request);
  }

  void log(Stage const& to, Relaxed const& relaxed, double error, bool kept) {
    constexpr char const* kOutcomes[] = {"too coarse", "runs away",    "stalled",
                                         "too slow",   "moves freely", "fault in an element"};
    long long const sweeps =
        context_.report.force_evaluations - std::exchange(logged_sweeps_, context_.report.force_evaluations);
    context_.observer.detail(context_.at(
        to.time, fmt::format("{}{} sweeps, residual {:.2e}, integration error {:.2e}{}",
                             to.jump < 1 ? fmt::format("{:.1f} % of the sudden change, ", 100 * to.jump) : "", sweeps,
                             relaxed.residual, error,
                             kept ? "" : fmt::format(": {}, cut back", kOutcomes[static_cast<int>(relaxed.outcome)]))));
  }

  /// Writes the last state that was in equilibrium, and ends the analysis.
  [[noreturn]] void fail(Stage const& reached, bool in_jump, Relaxed const& relaxed) {
    double const carried = in_jump ? reached.jump : reached.time / step_.period;
    context_.report.load_fraction = carried;
    context_.report.residual = relaxed.residual;
    std::string const share = fmt::format("{:.1f} % of {} was carried", 100 * carried,
                                          in_jump ? "the load applied at the step's start" : "the step's load");
    std::string const where =
        "the ground is moving most at " + context_.describe_node(largest_motion(body_, relaxation_.increment()).node);
    std::string message = fmt::format("collapse: {}, and beyond that {}", share, where);
    if (relaxed.outcome == Outcome::kFault)
      message = fmt::format("{} ({})", context_.describe_fault(relaxed.assessment), share);
    if (relaxed.outcome == Outcome::kMechanism) {
      message = fmt::format("no equilibrium: {}, and beyond that a part moves freely; {}; hold it with a *BOUNDARY",
                            share, where);
    }
    if (relaxed.outcome == Outcome::kStalled) {
      message = fmt::format(
          "no equilibrium: {}, and beyond that the out-of-balance force stays at {:.1e} of the forces carried; {}",
          share, relaxed.residual, where);
    }
    if (timed_increments_ > 0) {
      loading_.apply(reached);
      relaxation_.restore_forces();
      last_.frame = !last_.frame;
      last_.history = !last_.history;
      recorder_.record(last_, nodes());
    }
    throw AnalysisFailure(context_.at(reached.time, message));
  }

  StepContext context_;
  Body& body_;
  Step const& step_;
  Supports supports_;
  Constraints constraints_;
  Loading loading_;
  Recorder recorder_;
  Relaxation relaxation_;
  Field prediction_;  // the last increment that converged
  Moment last_;
  long long timed_increments_ = 0, logged_sweeps_ = 0;
};

}  // namespace

void solve_static_step(StepContext const& context) {
  Body& body = context.body;
  change_model(context);
  body.energies.viscous_work += std::exchange(body.energies.kinetic, 0);
  StaticStep(context).solve();

  if (context.step.procedure != Procedure::kGeostatic || context.step.stress_only || context.index > 0) return;
  LargestMotion const moved = largest_motion(body, body.displacement);
  std::string const text =
      fmt::format("the largest displacement is {:.3g}, at {}", moved.size, context.describe_node(moved.node));
  if (moved.size <= 1e-6 * body.subdomain.box().diagonal())
    return context.observer.detail(context.at(context.step.period, text));
  context.warn(text +
               ": the initial stress does not balance the loads, and this displacement stays in the results; correct "
               "the stress or use *GEOSTATIC, UTOL");
}

}  // namespace highfill

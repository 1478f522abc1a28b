// *STATIC, *GEOSTATIC and *VISCO: cuts the step into increments, and has each relaxed to equilibrium.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/solver/conditions/field_variables.hpp"
#include "host/solver/conditions/supports.hpp"
#include "host/solver/recorder.hpp"
#include "host/solver/statics/equilibrium.hpp"
#include "host/solver/statics/increments.hpp"
#include "host/solver/statics/rigid_motion.hpp"
#include "host/solver/steps.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

/// A sudden load comes on in several increments, which take no time. But user subroutines set their state up in the
/// increment that starts at time 0, so they are shown this share of the step passing, and that much less afterwards.
constexpr double kShownJump = 1e-8;

class StaticStep {
 public:
  explicit StaticStep(StepContext const& context)
      : context_(context),
        body_(context.body),
        step_(context.step),
        supports_(context),
        constraints_(context, supports_),
        loading_(context),
        fields_(context),
        recorder_(context),
        relaxation_(context, loading_, constraints_, supports_.status()),
        prediction_(body_.nodal_field("highfill::prediction")),
        increments_(step_.period) {}

  void solve() {
    resumes_ = context_.resumed != nullptr;
    resumes_ ? serialize(*context_.resumed) : begin();
    if (in_jump_) {
      advance();
      start_passage(false);
    }
    advance();
    if (!step_.creeps() || loads_change()) body_.opening_share = increments_.typical_share();
    Kokkos::deep_copy(body_.velocity, 0.0);
  }

 private:
  void begin() {
    relaxation_.begin();
    // Whatever the committed state leaves out of balance is let go over the step.
    loading_.apply({0, 0});
    constraints_.condense(body_.force);
    Field const& imbalance = relaxation_.increment();
    combine(1, body_.force, 0, imbalance);
    combine(-1, body_.external, 1, imbalance);
    zero_unless_free(imbalance, body_.inverse_mass);
    recorder_.record(recorder_.moment(0, 0), nodes());
    loading_.release(imbalance, step_.sudden && !context_.removes && !context_.adds ? Blend::kGone : Blend::kRampOut);

    loading_.apply({1, step_.period});
    if (expect_held(context_, supports_.status())) relaxation_.accelerate();
    bool const jumps = loading_.jumps() || supports_.jumps() || fields_.jumps();
    joins_jump_ = jumps && step_.fixed_increment;
    start_passage(jumps && !joins_jump_);
  }

  bool loads_change() const { return loading_.changes({1, 0}, {1, step_.period}); }

  /// Through the jump at the start of the step, or through its time. Both run from 0 to the period.
  void start_passage(bool in_jump) {
    in_jump_ = in_jump;
    increments_ = in_jump ? Increments(step_.period) : Increments(step_, body_.opening_share, loads_change());
    predicted_ = 0;
  }

  /// Always in the middle of an increment.
  void serialize(BodyArchive& archive) {
    auto const number = archive.numbers("/step");
    number("in_jump", in_jump_);
    if (archive.loads() ? archive.has("/step/jump") : joins_jump_) archive.numbers("/step/jump")("joined", joins_jump_);
    if (archive.loads()) start_passage(in_jump_);
    number("predicted", predicted_);
    number("driven", prescribed_);
    if (step_.creeps()) number("predicted_force", predicted_force_);
    number("timed_increments", timed_increments_);
    number("logged_sweeps", logged_sweeps_);
    number("last_time", last_.step_time);
    number("last_was_frame", last_.frame);
    number("last_was_history", last_.history);
    increments_.serialize(archive.numbers("/step/increments"));
    if (step_.creeps() && (!archive.loads() || archive.has("/step/creep")))
      archive.numbers("/step/creep")("share", increments_.creep_share);
    archive.nodal("/step/prediction", prediction_);
    loading_.serialize(archive);
    relaxation_.serialize(archive);
    if (!archive.loads()) return supports_.save(archive);
    last_.step = context_.index;
    last_.total_time = step_.start_time + last_.step_time;
    recorder_.pass(last_.step_time);
  }

  NodalState nodes() const { return nodes_at_rest(body_, supports_.status()); }

  /// The next time at which a load or a prescribed DOF may change direction.
  double next_turn(double time) const {
    if (step_.fixed_increment) return step_.period;
    std::vector<int> amplitudes = supports_.amplitudes();
    for (Timing const& timing : loading_.timings()) amplitudes.push_back(timing.amplitude);
    for (FieldSetting const& setting : step_.fields) amplitudes.push_back(setting.amplitude);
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

  void advance() {
    double const period = step_.period;
    auto const load_time = [&](double at) {
      return in_jump_ ? LoadTime{at / period, 0} : LoadTime{joins_jump_ && at == 0 ? 0.0 : 1.0, at};
    };
    while (increments_.now() < period) {
      double const now = increments_.now(), turn = in_jump_ ? period : next_turn(now);
      double const next = resumes_ ? increments_.next()
                                   : increments_.propose(in_jump_ ? period : std::min(turn, recorder_.next_stop(now)));
      Clock const clock = set_conditions(load_time(now), load_time(next));
      if (!resumes_) predict(load_time(now), load_time(next), next - now);
      EquilibriumResult const relaxed = attempt(load_time(now), load_time(next));

      bool const converged = relaxed.outcome == Outcome::kConverged;
      double const error = converged ? increments_.error_of(relaxed.assessment) : 0;
      bool const kept = converged && increments_.accept(relaxed.assessment);
      log(load_time(next), relaxed, error, kept);
      kept ? relaxation_.commit() : relaxation_.discard();
      if (converged) {
        Kokkos::deep_copy(prediction_, relaxation_.increment());
        predicted_ = kept && next == turn ? 0 : next - now;
        predicted_force_ = relaxation_.added();
      } else if (std::exchange(joins_jump_, false)) {
        start_passage(true);
      } else if (!try_shorter(relaxed)) {
        fail(load_time(now), relaxed);
      }
      ++(kept ? context_.report.increments : context_.report.cutbacks);
      if (!kept) continue;
      context_.report.residual = relaxed.residual;
      joins_jump_ = false;
      context_.announce(JobEvent::kIncrementEnd, clock);
      if (in_jump_) continue;
      supports_.move_absent_nodes(next);
      context_.report.load_fraction = next / period;
      last_ = recorder_.moment(++timed_increments_, next);
      recorder_.record(last_, nodes());
    }
  }

  /// What comes at once takes no time in which to creep, but a law with a rate needs some.
  Clock set_conditions(LoadTime const& from, LoadTime const& to) {
    double const shown_jump = user_routines().file.empty() ? 0 : kShownJump * step_.period;
    Clock clock = context_.clock(in_jump_ ? from.jump * shown_jump : from.time).lasting(to.time - from.time);
    if (in_jump_) {
      clock.dt = shown_jump > 0 ? (to.jump - from.jump) * shown_jump : Relaxation::kInstant * step_.period;
      clock.creeps = false;
    } else if (from.time == 0 && context_.report.increments > 0) {
      clock.lead = std::min(shown_jump, clock.dt / 4);  // so that half the increment still has some length
    }
    context_.announce(JobEvent::kIncrementStart, clock);
    relaxation_.set_clock(clock);
    loading_.apply(to);
    fields_.apply(to);
    return clock;
  }

  /// Like the last increment, in proportion to time or, since creep slows down, to the force that it lets go.
  void predict(LoadTime const& from, LoadTime const& to, double length) {
    relaxation_.measure_added();
    double factor = predicted_ > 0 ? length / predicted_ : 0;
    if (step_.creeps() && predicted_force_ > 0) factor = std::min(factor, relaxation_.added() / predicted_force_);
    combine(factor, prediction_, 0, relaxation_.increment());
    prescribed_ = supports_.write_motion(from, to, 1, relaxation_.increment());
    bool const splits =
        step_.creeps() && predicted_ > 0 && !prescribed_ && (loading_.changes(from, to) || context_.removes);
    increments_.creep_share = splits ? relaxation_.evolved_share(prediction_) : 1;
  }

  bool try_shorter(EquilibriumResult const& relaxed) {
    if (relaxed.outcome == Outcome::kMechanism) return false;
    return (relaxed.assessment.fault == Fault::kNoReturn && increments_.shorten()) || increments_.cut_back();
  }

  EquilibriumResult attempt(LoadTime const& from, LoadTime const& to) {
    Relaxation::Request request;
    request.loaded = loading_.changes(from, to) || context_.removes || context_.adds_with_strain;
    request.prescribed = prescribed_;
    request.ends_step = to.time == step_.period;
    request.last_chance = increments_.last_chance();
    request.progress = {context_.index, from.time / step_.period, context_.report.increments + 1, 0,
                        to.time - from.time};
    request.share = (to.time - from.time) / step_.period;
    request.between_sweeps = [this] {
      context_.offer_checkpoint([this](BodyArchive& archive) { serialize(archive); });
    };
    return std::exchange(resumes_, false) ? relaxation_.go_on(request) : relaxation_.solve(request);
  }

  void log(LoadTime const& to, EquilibriumResult const& relaxed, double error, bool kept) {
    long long const sweeps =
        context_.report.force_evaluations - std::exchange(logged_sweeps_, context_.report.force_evaluations);
    context_.observer.detail(context_.at(
        to.time, fmt::format("{}{} sweeps, residual {:.2e}, integration error {:.2e}{}",
                             to.jump < 1 ? fmt::format("{:.1f} % of the sudden change, ", 100 * to.jump) : "", sweeps,
                             relaxed.residual, error,
                             kept ? ""
                                  : fmt::format(": {}, cut back", relaxed.outcome == Outcome::kConverged
                                                                      ? "too coarse"
                                                                      : name_of(relaxed.outcome)))));
  }

  /// Writes the last state that was in equilibrium, and ends the analysis.
  [[noreturn]] void fail(LoadTime const& reached, EquilibriumResult const& relaxed) {
    double const carried = in_jump_ ? reached.jump : reached.time / step_.period;
    context_.report.load_fraction = carried;
    context_.report.residual = relaxed.residual;
    std::string const share = step_.creeps() && !in_jump_
                                  ? fmt::format("the ground stood for {:.3g} % of the step", 100 * carried)
                                  : fmt::format("{:.1f} % of {} was carried", 100 * carried,
                                                in_jump_               ? "the load applied at the step's start"
                                                : step_.fields.empty() ? "the step's load"
                                                                       : "the step's change of loads and fields");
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
  FieldVariables fields_;
  Recorder recorder_;
  Relaxation relaxation_;
  Field prediction_;            // the last increment that converged
  double predicted_ = 0;        // and its length
  double predicted_force_ = 0;  // and the force that it added
  Increments increments_;
  bool in_jump_ = false;
  bool joins_jump_ = false;  // to the first of the fixed increments, unless that fails
  bool prescribed_ = false;  // a support moves in the increment in hand
  bool resumes_ = false;     // that increment was begun before the checkpoint
  Moment last_;
  long long timed_increments_ = 0, logged_sweeps_ = 0;
};

}  // namespace

void solve_static_step(StepContext const& context) {
  Body& body = context.body;
  if (context.resumed == nullptr) context.change_model();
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

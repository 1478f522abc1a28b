// *STATIC, *GEOSTATIC and *VISCO: cuts the step into increments, and brings each to equilibrium.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/solver/conditions/field_variables.hpp"
#include "host/solver/conditions/loading.hpp"
#include "host/solver/conditions/supports.hpp"
#include "host/solver/recorder.hpp"
#include "host/solver/runtime.hpp"
#include "host/solver/statics/equilibrium.hpp"
#include "host/solver/statics/increments.hpp"
#include "host/solver/statics/precision.hpp"
#include "host/solver/statics/rigid_motion.hpp"
#include "host/solver/steps.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

/// A sudden load comes on in several increments, which take no time. But user subroutines set their state up in the
/// increment that starts at time 0, so they are shown this share of the step passing, and that much less afterwards.
constexpr double kShownJump = 1e-8;

/// A corner of an amplitude that is this near is taken as reached: shares of the period, and of the total time.
constexpr double kTimeMargin = 1e-10, kTimeRounding = 1e-15;

/// A geostatic step has met its initial stress if nothing moves by more than this share of the model's size.
constexpr double kNoMovement = 1e-6;

/// The accuracy of an increment is unknown once it has stalled. Where a law has a gradual state, a stall is itself a
/// sign that the increment is too long. So one that is longer than this share of the step is shortened first.
constexpr double kLongestStall = 0.05;

/// One increment, as it is tried.
struct Increment {
  double start = 0, end = 0;  // from 0 to the period, in a jump too
  LoadTime from, to;
  bool ends_at_corner = false;  // of an amplitude, so it tells nothing of the next
  Clock clock;
};

class StaticStep {
 public:
  explicit StaticStep(StepContext const& context)
      : context_(context),
        body_(context.body),
        step_(context.step),
        supports_(context),
        constraints_(context, supports_),
        terms_(context),
        loading_(context, terms_),
        fields_(context),
        recorder_(context),
        problem_(context, terms_, constraints_, supports_.status()),
        equilibrium_(problem_),
        prediction_(body_.nodal_field("highfill::prediction")),
        increments_(step_.period, demands()),
        precision_(context, supports_.prescribes_motion()) {}

  /// What changes at once at the start of the step is a jump, which has increments of its own and takes no time.
  void solve() {
    if (context_.resumed != nullptr) {
      resume(*context_.resumed);
    } else {
      begin();
    }
    if (in_jump_) {
      take_increments();
      start_increments(false);
    }
    take_increments();
    finish();
  }

 private:
  void take_increments() {
    while (increments_.now() < step_.period) {
      Increment increment = next_increment();
      apply_conditions(increment);
      if (!equilibrium_.is_under_way()) predict(increment);
      EquilibriumResult const result = equilibrium_.solve(request_for(increment));
      if (is_accepted(increment, result)) {
        commit(increment, result);
      } else {
        cut_back(increment, result);
      }
    }
  }

  void begin() {
    problem_.begin();
    release_imbalance();
    choose_methods();
    bool const jumps = loading_.jumps() || supports_.jumps() || fields_.jumps();
    joins_jump_ = jumps && step_.fixed_increment;
    start_increments(jumps && !joins_jump_);
  }

  /// Whatever the committed state leaves out of balance is released over the step.
  void release_imbalance() {
    loading_.apply({0, 0});
    constraints_.condense(body_.force);
    Field const& imbalance = problem_.increment;
    combine(1, body_.force, 0, imbalance);
    combine(-1, body_.external, 1, imbalance);
    zero_unless_free(imbalance, body_.inverse_mass);
    recorder_.record(recorder_.moment(0, 0), nodes());
    loading_.release(imbalance, step_.sudden && !context_.removes && !context_.adds ? Blend::kGone : Blend::kRampOut);
  }

  void choose_methods() {
    loading_.apply({1, step_.period});
    if (expect_held(context_, supports_.status())) equilibrium_.use_conjugate_gradients();
  }

  void resume(BodyArchive& archive) {
    serialize(archive);
    is_reopened_ = true;
    if (equilibrium_.is_under_way()) return;
    context_.observer.detail(context_.at(last_.step_time, "the open increment is begun again"));
    problem_.reopen();
    choose_methods();
  }

  void finish() {
    if (!step_.creeps() || loads_change()) body_.opening_share = increments_.typical_share();
    Kokkos::deep_copy(body_.velocity, 0.0);
  }

  bool loads_change() const { return loading_.changes({1, 0}, {1, step_.period}); }

  Increments::Demands demands() const {
    auto const creeps_by_itself = [](Material const& own) { return own.traits.creeps && !own.traits.has_creep_law; };
    return {Runtime::accuracy().integration,
            supports_.prescribes_motion(),
            loads_change(),
            problem_.moduli_vary,
            context_.model.any_material(creeps_by_itself),
            context_.model.any_material([](Material const& own) { return own.traits.has_shear_creep; })};
  }

  /// Through the jump at the start of the step, or through its time. Both run from 0 to the period.
  void start_increments(bool in_jump) {
    in_jump_ = in_jump;
    increments_ = in_jump ? Increments(step_.period, demands()) : Increments(step_, demands(), body_.opening_share);
    precision_.restart();
    predicted_ = 0;
  }

  /// Always in the middle of an increment.
  void serialize(BodyArchive& archive) {
    auto const number = archive.numbers("/step");
    number("in_jump", in_jump_);
    if (archive.loads() ? archive.has("/step/jump") : joins_jump_) archive.numbers("/step/jump")("joined", joins_jump_);
    if (archive.loads()) start_increments(in_jump_);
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
    if (!archive.loads() || archive.has("/step/precision")) {
      precision_.serialize(archive.numbers("/step/precision"));
      archive.numbers("/step/precision")("creep_slows", creep_slows_);
    }
    archive.nodal("/step/prediction", prediction_);
    loading_.serialize(archive);
    terms_.serialize(archive);
    equilibrium_.serialize(archive);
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
      double const margin = kTimeMargin * step_.period + kTimeRounding * offset;
      double const own = context_.model.amplitudes[amplitude].next_turn(offset + time + margin) - offset;
      if (own < turn - margin) turn = own;
    }
    return turn;
  }

  LoadTime load_time(double at) const {
    return in_jump_ ? LoadTime{at / step_.period, 0} : LoadTime{joins_jump_ && at == 0 ? 0.0 : 1.0, at};
  }

  Increment next_increment() {
    double const start = increments_.now(), corner = in_jump_ ? step_.period : next_turn(start);
    if (!std::exchange(is_reopened_, false))
      increments_.propose(in_jump_ ? step_.period : std::min(corner, recorder_.next_stop(start)));
    double const end = increments_.next();
    return {start, end, load_time(start), load_time(end), end == corner, {}};
  }

  /// A jump takes no time in which to creep, but a law with a rate needs some.
  void apply_conditions(Increment& increment) {
    LoadTime const &from = increment.from, &to = increment.to;
    Clock& clock = increment.clock;
    double const shown_jump = user_routines().file.empty() ? 0 : kShownJump * step_.period;
    clock = context_.clock(in_jump_ ? from.jump * shown_jump : from.time).lasting(to.time - from.time);
    if (in_jump_) {
      clock.dt = shown_jump > 0 ? (to.jump - from.jump) * shown_jump : EquilibriumProblem::kInstant * step_.period;
      clock.creeps = false;
    } else if (from.time == 0 && context_.report.increments > 0) {
      clock.lead = std::min(shown_jump, clock.dt / 4);  // so that half the increment still has some length
    }
    clock.ramps = !in_jump_ && from.jump == 1 && loading_.changes(from, to);
    context_.announce(JobEvent::kIncrementStart, clock);
    problem_.set_clock(clock);
    loading_.apply(to);
    fields_.apply(to);
  }

  double ratio_of_force() const { return predicted_force_ > 0 ? problem_.added_force() / predicted_force_ : kHuge; }

  /// Like the last increment, in proportion to time or, where creep slows down, to the force that it releases.
  void predict(Increment const& increment) {
    problem_.measure_added_force();
    double const by_time = predicted_ > 0 ? (increment.end - increment.start) / predicted_ : 0;
    double const factor = creep_slows_ ? std::min(by_time, ratio_of_force()) : by_time;
    combine(factor, prediction_, 0, problem_.increment);
    prescribed_ = supports_.write_motion(increment.from, increment.to, 1, problem_.increment);
    bool const splits = step_.creeps() && predicted_ > 0 && !prescribed_ &&
                        (loading_.changes(increment.from, increment.to) || context_.removes);
    increments_.creep_share = splits ? problem_.evolved_share(prediction_) : 1;
  }

  PrecisionPlan::Role role_of(Increment const& increment) const {
    using Role = PrecisionPlan::Role;
    if (increment.end == step_.period) return in_jump_ ? Role::kEndsJump : Role::kEndsStep;
    if (increments_.seeks_collapse()) return Role::kNearCollapse;
    return !in_jump_ && recorder_.will_record(timed_increments_ + 1, increment.end) ? Role::kRecorded : Role::kOnTheWay;
  }

  EquilibriumRequest request_for(Increment const& increment) {
    LoadTime const &from = increment.from, &to = increment.to;
    EquilibriumRequest request;
    request.loaded = loading_.changes(from, to) || context_.removes || context_.adds_with_strain;
    request.prescribed = prescribed_;
    request.precision = precision_.of(role_of(increment), [this] { return motion_norm(body_, body_.displacement); });
    request.last_chance = increments_.last_chance();
    request.may_commit_in_parts = !shortens_at_stall();
    request.progress = {context_.index, from.time / step_.period, context_.report.increments + 1, 0,
                        to.time - from.time};
    request.share = (to.time - from.time) / step_.period;
    request.between_sweeps = [this] {
      context_.offer_checkpoint([this](BodyArchive& archive) { serialize(archive); });
    };
    return request;
  }

  /// Whether it has converged, and is accurate enough to keep. This also sets the length of the next.
  bool is_accepted(Increment const& increment, EquilibriumResult const& result) {
    bool const converged = result.outcome == Outcome::kConverged;
    double const error = converged ? increments_.error_of(result.assessment) : 0;
    increments_.has_stalled = context_.report.stalls > 0;
    bool const accepted = converged && increments_.accept(result.assessment);
    log(increment.to, result, error, accepted);
    return accepted;
  }

  void commit(Increment const& increment, EquilibriumResult const& result) {
    equilibrium_.commit();
    double const size = motion_norm(body_, problem_.increment);
    precision_.add(problem_.added_force(), size);
    if (step_.creeps() && predicted_ > 0) {
      double const by_time = (increment.end - increment.start) / predicted_, by_force = ratio_of_force();
      if (by_force < by_time) creep_slows_ = 2 * size < (by_time + by_force) * motion_norm(body_, prediction_);
    }
    keep_as_prediction(increment.ends_at_corner ? 0 : increment.end - increment.start);
    ++context_.report.increments;
    context_.report.residual = result.residual;
    joins_jump_ = false;
    context_.announce(JobEvent::kIncrementEnd, increment.clock);
    if (in_jump_) return;
    supports_.move_absent_nodes(increment.end);
    context_.report.load_fraction = increment.end / step_.period;
    last_ = recorder_.moment(++timed_increments_, increment.end);
    recorder_.record(last_, nodes());
  }

  void cut_back(Increment const& increment, EquilibriumResult const& result) {
    equilibrium_.discard();
    if (result.outcome == Outcome::kConverged) {
      keep_as_prediction(increment.end - increment.start);
    } else if (std::exchange(joins_jump_, false)) {
      start_increments(true);
    } else if (!try_shorter(result)) {
      fail(increment.from, result);
    }
    ++context_.report.cutbacks;
  }

  void keep_as_prediction(double length) {
    Kokkos::deep_copy(prediction_, problem_.increment);
    predicted_ = length;
    predicted_force_ = problem_.added_force();
  }

  bool try_shorter(EquilibriumResult const& result) {
    if (result.outcome == Outcome::kMechanism) return false;
    bool const is_too_long =
        result.assessment.fault == Fault::kNoReturn || (result.outcome == Outcome::kStalled && shortens_at_stall());
    return (is_too_long && increments_.shorten()) || increments_.cut_back();
  }

  bool shortens_at_stall() const {
    return !step_.fixed_increment && !increments_.last_chance() &&
           increments_.next() - increments_.now() > kLongestStall * step_.period &&
           context_.model.any_material([](Material const& own) { return own.traits.gradual_state != kAbsent; });
  }

  void log(LoadTime const& to, EquilibriumResult const& result, double error, bool accepted) {
    long long const sweeps =
        context_.report.force_evaluations - std::exchange(logged_sweeps_, context_.report.force_evaluations);
    std::string text = to.jump < 1 ? fmt::format("{:.1f} % of the sudden change, ", 100 * to.jump) : "";
    text += fmt::format("{} sweeps, residual {:.2e}, integration error {:.2e}", sweeps, result.residual, error);
    if (!accepted)
      text +=
          fmt::format(": {}, cut back", result.outcome == Outcome::kConverged ? "too coarse" : name_of(result.outcome));
    context_.observer.detail(context_.at(to.time, text));
  }

  /// Writes the last state that was in equilibrium, and ends the analysis.
  [[noreturn]] void fail(LoadTime const& reached, EquilibriumResult const& result) {
    double const carried = in_jump_ ? reached.jump : reached.time / step_.period;
    context_.report.load_fraction = carried;
    context_.report.residual = result.residual;
    std::string const share = step_.creeps() && !in_jump_
                                  ? fmt::format("the ground stood for {:.3g} % of the step", 100 * carried)
                                  : fmt::format("{:.1f} % of {} was carried", 100 * carried,
                                                in_jump_               ? "the load applied at the step's start"
                                                : step_.fields.empty() ? "the step's load"
                                                                       : "the step's change of loads and fields");
    std::string const where =
        "the ground is moving most at " + context_.describe_node(largest_motion(body_, problem_.increment).node);
    std::string message = fmt::format("collapse: {}, and beyond that {}", share, where);
    if (result.outcome == Outcome::kFault)
      message = fmt::format("{} ({})", context_.describe_fault(result.assessment), share);
    if (result.outcome == Outcome::kMechanism) {
      message = fmt::format("no equilibrium: {}, and beyond that a part moves freely; {}; hold it with a *BOUNDARY",
                            share, where);
    }
    if (result.outcome == Outcome::kStalled) {
      message = fmt::format(
          "no equilibrium: {}, and beyond that the out-of-balance force stays at {:.1e} of the forces carried; {}",
          share, result.residual, where);
    }
    if (timed_increments_ > 0) {
      loading_.apply(reached);
      problem_.restore_forces();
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
  ForceTerms terms_;
  Loading loading_;
  FieldVariables fields_;
  Recorder recorder_;
  EquilibriumProblem problem_;
  EquilibriumSolver equilibrium_;
  Field prediction_;            // the last increment that converged
  double predicted_ = 0;        // and its length
  double predicted_force_ = 0;  // and the force that it added
  Increments increments_;
  PrecisionPlan precision_;
  bool creep_slows_ = step_.creeps();  // so that force would have predicted the last increment better than time
  bool in_jump_ = false;
  bool joins_jump_ = false;   // to the first of the fixed increments, unless that fails
  bool prescribed_ = false;   // a support moves in the increment in hand
  bool is_reopened_ = false;  // that increment was begun before the checkpoint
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
  if (moved.size <= kNoMovement * body.subdomain.box().diagonal())
    return context.observer.detail(context.at(context.step.period, text));
  context.warn(text +
               ": the initial stress does not balance the loads, and this displacement stays in the results; correct "
               "the stress or use *GEOSTATIC, UTOL");
}

}  // namespace highfill

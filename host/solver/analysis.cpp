#include "host/solver/analysis.hpp"

#include <fmt/format.h>

#include <optional>
#include <utility>

#include "host/solver/runtime.hpp"
#include "host/solver/solution_warnings.hpp"
#include "host/solver/steps.hpp"
#include "host/support/machine.hpp"
#include "host/user/routines.hpp"
#include "host/user/utilities.hpp"

namespace highfill {
namespace {

class Analysis {
 public:
  Analysis(Subdomain const& subdomain, Observer& observer, Checkpoints* checkpoints)
      : body_(subdomain), observer_(observer), checkpoints_(checkpoints) {}

  void run() {
    Reached const start = checkpoints_ != nullptr ? checkpoints_->start() : Reached();
    if (checkpoints_ != nullptr) checkpoints_->stop_if_asked();
    int index = start.steps;
    is_resumed_ = start.steps > 0 || start.within_next;
    if (is_resumed_) {
      body_.pass_steps(0, start.steps + (start.within_next ? 1 : 0));
      BodyArchive archive(body_, checkpoints_->resumed(), Archive::Way::kLoad);
      serialize(archive, start);
      if (start.within_next) solve(index++, &archive);
    }
    for (; index < static_cast<int>(body_.model.steps.size()); ++index) solve(index, nullptr);
  }

 private:
  void solve(int index, BodyArchive* resumed) {
    Step const& step = body_.model.steps[index];
    Stopwatch const watch;
    if (resumed == nullptr) report_ = {};
    report_.name = step.name;
    auto const note_time = [&, before = report_.seconds] { report_.seconds = before + watch.seconds(); };
    auto const offer_checkpoint = [&](StepContext::Serializer const& serialize_step) {
      if (checkpoints_ == nullptr || !checkpoints_->due()) return;
      note_time();
      save({index, true}, serialize_step);
    };
    if (step.procedure == Procedure::kDynamic) levels_.reset();
    StepContext const context{body_, body_.model, step, index, observer_, report_, resumed, offer_checkpoint, &levels_};
    try {
      if (std::exchange(is_resumed_, false)) announce_resuming(context);
      context.announce(JobEvent::kStepStart, context.clock(0));
      if (step.finite_strain) body_.start_finite_strain();
      body_.ramp_strain(step, context.adds_with_strain);
      run_procedure(context);
      announce_end(context);
    } catch (Failure const& failure) {
      if (failure.code() == kAnalysisFailed) pass_on_warning(context);
      // A table that ends too soon is a common cause of collapse.
      if (failure.code() == kAnalysisFailed) solution_warnings_.raise_on_caps(context);
      note_time();
      observer_.step_ended(report_);
      throw;
    }
    solution_warnings_.raise_on_caps(context);
    solution_warnings_.raise_on_hourglassing(context);
    pass_on_warning(context);
    release_free_memory();
    note_time();
    observer_.step_ended(report_);
    if (checkpoints_ != nullptr) save({index + 1, false}, {});
  }

  static void run_procedure(StepContext const& context) {
    if (context.step.procedure == Procedure::kDynamic) return solve_dynamic_step(context);
    if (context.step.is_strength_reduction()) return find_safety_factor(context);
    solve_static_step(context);
  }

  static void announce_resuming(StepContext const& context) {
    context.announce(JobEvent::kResume, context.clock(0));
    if (user_routines().follow_analysis())
      context.warn(
          "the checkpoint does not hold what user subroutines keep in COMMON blocks or modules; check that they "
          "restore it");
  }

  static void announce_end(StepContext const& context) {
    Clock clock = context.clock(context.step.period);
    --clock.increment;
    context.announce(JobEvent::kStepEnd, clock);
    if (context.index + 1 == static_cast<int>(context.model.steps.size())) context.announce(JobEvent::kEnd, clock);
  }

  static void pass_on_warning(StepContext const& context) {
    std::string const text = user_routines().file.empty() ? "" : ranks::first_text(take_routine_warning());
    if (!text.empty()) context.observer.warn(text);
  }

  void save(Reached const& reached, StepContext::Serializer const& serialize_step) {
    checkpoints_->write(reached, [&](Hdf5File* file) {
      BodyArchive archive(body_, file, Archive::Way::kSave);
      serialize(archive, reached);
      if (serialize_step) serialize_step(archive);
    });
  }

  void serialize(BodyArchive& archive, Reached const& reached) {
    body_.serialize(archive);
    solution_warnings_.serialize(archive);
    serialize_accuracy(archive);
    if (reached.within_next) return report_.serialize(archive.numbers("/step/report"));
    archive.nodal("/body/load", body_.external);
  }

  void serialize_accuracy(Archive& archive) {
    if (archive.loads() && !archive.has("/accuracy")) return;
    double const wanted = Runtime::accuracy().integration;
    double used = wanted;
    archive.numbers("/accuracy")("relative_error", used);
    if (used != wanted) {
      observer_.warn(fmt::format("the run so far had an accuracy of {0}, and goes on with {1}; --accuracy {0} keeps it",
                                 used, wanted));
    }
  }

  Body body_;
  Observer& observer_;
  Checkpoints* checkpoints_;
  SolutionWarnings solution_warnings_;
  std::shared_ptr<CoarseLevels> levels_;
  StepReport report_;        // of the step in hand
  bool is_resumed_ = false;  // and no step has been taken up since
};

}  // namespace

void analyse(Subdomain const& subdomain, Observer& observer, Checkpoints* checkpoints) {
  std::optional<JobInHand> job;
  ranks::together([&] { job.emplace(subdomain.model()); });
  Analysis(subdomain, observer, checkpoints).run();
}

}  // namespace highfill

#include "host/run/run_observer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/support/text.hpp"

namespace highfill {
namespace {

/// A step is taken to cost as much as it has elements.
std::vector<double> work_before_steps(Model const& model) {
  std::vector<double> work{0};
  double active = model.mesh.element_count();
  for (Step const& step : model.steps) {
    active += static_cast<double>(step.added.size()) - static_cast<double>(step.removed.size());
    work.push_back(work.back() + active + 1);
  }
  for (double& share : work) share /= work.back();
  return work;
}

}  // namespace

RunObserver::RunObserver(Model const& model, OutputFolder const& folder, Console& console, RunRecord& record)
    : model_(model),
      console_(console),
      record_(record),
      frames_(folder.frames(), model, record.frames),
      history_(folder.history(), model.history_columns, record.history),
      work_before_(work_before_steps(model)) {}

void RunObserver::record(Moment const& moment, Results const& results) {
  Stopwatch const watch;
  if (moment.frame) frames_.write(moment, results);
  if (moment.history) {
    last_row_ = history_row(model_.history_columns, results);
    history_.write(moment, last_row_);
  }
  record_.writing_seconds += watch.seconds();
}

void RunObserver::progress(Progress const& progress) {
  double const done =
      work_before_[progress.step] * (1 - progress.fraction) + work_before_[progress.step + 1] * progress.fraction;
  if (!done_at_first_) done_at_first_ = done;
  double const done_now = done - *done_at_first_;
  if (!console_.progress_due()) return;
  std::string const state =
      progress.residual < 0 ? fmt::format("dt {:.3g}", progress.dt) : fmt::format("residual {:.1e}", progress.residual);
  std::string const left = done_now > 0.005 ? duration_text(clock_.seconds() * (1 - done) / done_now) + " left" : "";
  console_.show_progress(done, fmt::format("{}/{} {}  inc {}  {}  {}", progress.step + 1, model_.steps.size(),
                                           model_.steps[progress.step].name, progress.increment, state, left));
}

void RunObserver::step_ended(StepReport const& report) {
  bool const dynamic = model_.steps[record_.steps.size()].procedure == Procedure::kDynamic;
  record_.steps.push_back(report);
  console_.say(fmt::format("step {}/{} {}: {} increments, {} sweeps, {} {:.1e}, {}", record_.steps.size(),
                           model_.steps.size(), report.name, grouped(report.increments),
                           grouped(report.force_evaluations), dynamic ? "energy error" : "residual", report.residual,
                           duration_text(report.seconds)));
  if (report.safety_factor > 0) console_.say(fmt::format("  safety factor {:.3f}", report.safety_factor));
}

/// A resumed run raises again what it raised in reading the deck and in setting the step up.
void RunObserver::warn(std::string const& message) {
  if (std::count(record_.warnings.begin(), record_.warnings.end(), message) == 0) record_.warnings.push_back(message);
  console_.warn(message);
}

void RunObserver::sync() {
  record_.frames = frames_.sync();
  record_.history = history_.sync();
}

void RunObserver::show_last_values() {
  constexpr std::size_t kMostLines = 12;
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < last_row_.size(); ++i) {
    HistoryColumn const& column = model_.history_columns[i];
    std::optional<double> const value = last_row_[i];
    if (value && column.members && !column.of_member)
      lines.push_back(fmt::format("  {:<24} {:.6g}", column.name, *value));
  }
  for (std::size_t i = 0; i < lines.size() && lines.size() <= kMostLines; ++i) console_.say(lines[i]);
}

}  // namespace highfill

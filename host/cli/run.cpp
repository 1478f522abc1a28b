// highfill run.
#include <fmt/format.h>

#include <numeric>

#include "host/cli/commands.hpp"
#include "host/deck/read_deck.hpp"
#include "host/output/console.hpp"
#include "host/output/frames.hpp"
#include "host/output/history.hpp"
#include "host/output/summary.hpp"
#include "host/solver/analysis.hpp"
#include "host/solver/memory.hpp"
#include "host/support/errors.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

/// A step is taken to cost as much as it has elements.
std::vector<double> shares_of_work(Model const& model) {
  std::vector<double> shares;
  double active = model.mesh.element_count();
  for (Step const& step : model.steps) {
    active += static_cast<double>(step.added.size()) - static_cast<double>(step.removed.size());
    shares.push_back(active + 1);
  }
  double const total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= total;
  return shares;
}

class RunObserver : public Observer {
 public:
  RunObserver(Model const& model, OutputFolder const& folder, Console& console, Summary& summary)
      : model_(model),
        console_(console),
        summary_(summary),
        frames_(folder.frames(), model),
        history_(folder.history(), model.history_columns),
        shares_(shares_of_work(model)) {}

  void record(Moment const& moment, Results const& results) override {
    Stopwatch const watch;
    if (moment.frame) frames_.write(moment, results);
    if (moment.history) {
      last_row_ = history_row(model_.history_columns, results);
      history_.write(moment, last_row_);
    }
    solving_seconds_ -= watch.seconds();
  }

  void progress(Progress const& progress) override {
    if (!console_.progress_due()) return;
    double const done = work_done_ + shares_[progress.step] * progress.fraction;
    std::string const state = progress.residual < 0 ? fmt::format("dt {:.3g}", progress.dt)
                                                    : fmt::format("residual {:.1e}", progress.residual);
    std::string const left = done > 0.005 ? duration_text(clock_.seconds() * (1 - done) / done) + " left" : "";
    console_.show_progress(done, fmt::format("{}/{} {}  inc {}  {}  {}", progress.step + 1, model_.steps.size(),
                                             model_.steps[progress.step].name, progress.increment, state, left));
  }

  void step_ended(StepReport const& report) override {
    bool const dynamic = model_.steps[summary_.steps.size()].procedure == Procedure::kDynamic;
    work_done_ += shares_[summary_.steps.size()];
    summary_.steps.push_back(report);
    solving_seconds_ += report.seconds;
    element_steps_ += report.element_steps;
    summary_.element_steps_per_second = element_steps_ / solving_seconds_;
    console_.say(fmt::format("step {}/{} {}: {} increments, {} sweeps, {} {:.1e}, {}", summary_.steps.size(),
                             model_.steps.size(), report.name, grouped(report.increments),
                             grouped(report.force_evaluations), dynamic ? "energy error" : "residual", report.residual,
                             duration_text(report.seconds)));
  }

  void warn(std::string const& message) override {
    summary_.warnings.push_back(message);
    console_.warn(message);
  }

  void detail(std::string const& message) override { console_.detail(message); }

  /// Ends with the sets' last values, if they are few enough to take in at a glance.
  void finish() {
    frames_.finish();
    constexpr std::size_t kMostLines = 12;
    std::vector<std::string> lines;
    for (std::size_t i = 0; i < last_row_.size(); ++i) {
      HistoryColumn const& column = model_.history_columns[i];
      if (last_row_[i] && column.members && !column.of_member)
        lines.push_back(fmt::format("  {:<24} {:.6g}", column.name, *last_row_[i]));
    }
    for (std::size_t i = 0; i < lines.size() && lines.size() <= kMostLines; ++i) console_.say(lines[i]);
  }

 private:
  Model const& model_;
  Console& console_;
  Summary& summary_;
  FrameWriter frames_;
  HistoryWriter history_;
  HistoryRow last_row_;
  std::vector<double> shares_;
  Stopwatch clock_;
  double work_done_ = 0, element_steps_ = 0, solving_seconds_ = 0;
};

}  // namespace

void run_command(std::filesystem::path const& deck, OutputFolder const& folder) {
  Stopwatch const clock;
  Model const model = read_deck(deck);
  expect_room(memory_needed(model, Runtime::backend()), {available_memory_bytes(), Runtime::free_device_bytes()});
  folder.clear();
  Console console(folder.log());
  Summary summary;
  summary.backend = name_of(Runtime::backend());
  summary.threads = Runtime::threads();
  summary.elements = model.mesh.element_count();
  summary.nodes = model.mesh.node_count();
  auto const conclude = [&](char const* status, std::string const& message) {
    summary.status = status;
    summary.message = message;
    summary.seconds = clock.seconds();
    summary.peak_memory_bytes = peak_memory_bytes();
    write_summary(folder.summary(), summary);
  };

  console.say(fmt::format("highfill {}: {}{}", HIGHFILL_VERSION, as_utf8(deck.string()),
                          model.title.empty() ? "" : " (" + model.title + ")"));
  console.say(fmt::format("{} elements, {} nodes, read in {}; {} on {}, threads: {}", grouped(summary.elements),
                          grouped(summary.nodes), duration_text(clock.seconds()), summary.backend,
                          Runtime::device_name(), summary.threads));
  for (std::string const& note : model.notes) console.say("note: " + note);
  try {
    RunObserver observer(model, folder, console, summary);
    for (std::string const& warning : model.warnings) observer.warn(warning);
    analyse(model, observer);
    observer.finish();
  } catch (std::exception const& failure) {
    console.error(failure.what());
    try {
      conclude("failed", failure.what());
    } catch (std::exception const& second) {
      console.warn(second.what());  // the first failure is the one to report
    }
    throw;
  }
  conclude("completed", "every step was completed");
  console.detail(fmt::format("{} launches over arrays, {} copies to or from the host",
                             grouped(Runtime::traffic().launches), grouped(Runtime::traffic().copies)));
  console.say(fmt::format("completed in {}: {:.1f} million element-steps a second, {} at the peak; results are in {}",
                          duration_text(summary.seconds), summary.element_steps_per_second / 1e6,
                          bytes_text(static_cast<double>(summary.peak_memory_bytes)), folder.path().string()));
}

}  // namespace highfill

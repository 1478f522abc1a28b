#include "host/run/run_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "host/checkpoint/checkpoint_file.hpp"
#include "host/deck/read_deck.hpp"
#include "host/parallel/launch.hpp"
#include "host/parallel/messages.hpp"
#include "host/run/write_report.hpp"
#include "host/solver/runtime.hpp"
#include "host/support/text.hpp"

namespace highfill {

namespace fs = std::filesystem;

namespace {

/// Of a message that starts with "file:line: ".
std::string without_line(std::string message) {
  std::size_t const end = message.find(": ");
  if (end == std::string::npos || end == 0) return message;
  std::size_t const colon = message.find_last_not_of("0123456789", end - 1);
  return colon != std::string::npos && message[colon] == ':' ? message.erase(colon, end - colon) : message;
}

/// Comments may be added to a deck before it is resumed, and move the lines that its stored warnings name.
void renumber_lines(std::vector<std::string>& stored, std::vector<std::string> const& present) {
  auto const has = [](auto const& all, std::string const& one) { return std::count(all.begin(), all.end(), one) > 0; };
  for (std::string const& warning : present) {
    for (std::string& old : stored) {
      if (without_line(old) == without_line(warning) && !has(present, old) && !has(stored, warning)) old = warning;
    }
  }
}

}  // namespace

RunFiles::RunFiles(RunRequest request, OutputFolder& folder)
    : request_(std::move(request)),
      folder_(folder),
      model_(request_.model != nullptr ? *request_.model : read_deck(request_.deck)),
      reading_seconds_(clock_.seconds()),
      fingerprint_(fingerprint_of(model_)),
      peaks_(ranks::count()) {
  if (folder.resumes()) read_checkpoint();
}

void RunFiles::read_checkpoint() {
  resumed_ = open_checkpoint(folder_.checkpoint());
  record_ = read_record(*resumed_, folder_.checkpoint(), model_, fingerprint_);
  start_ = record_.reached;
  earlier_seconds_ = record_.seconds;
  if (record_.history.rows > 0 && !fs::exists(folder_.history())) {
    missing_.push_back(folder_.history());
    record_.history = {};
  }
  if (record_.frames.frames > 0 && !fs::exists(folder_.frames())) {
    missing_.push_back(folder_.frames());
    record_.frames = {};
  }
  if (record_.history.rows > 0) expect_history(folder_.history(), record_.history);
  if (record_.frames.frames > 0) expect_frames(folder_.frames(), model_, record_.frames);
}

void RunFiles::open() {
  folder_.claim();
  // A checkpoint of the start comes first, so that whatever a run leaves can be resumed.
  if (!resumed_)
    highfill::write_checkpoint(folder_.checkpoint(),
                               [this](Hdf5File& file) { write_record(file, record_, fingerprint_); });
  console_ = std::make_unique<Console>(folder_.log(), request_.screen, this_launch().launched);
  introduce();
  observer_ = std::make_unique<RunObserver>(model_, folder_, *console_, record_);
  renumber_lines(record_.warnings, model_.warnings);
  for (std::string const& warning : model_.warnings) observer_->warn(warning);
  for (fs::path const& file : missing_)
    observer_->warn(
        fmt::format("{} was missing, and the new one lacks what came before the checkpoint", file.string()));
  if (!folder_.keeps_others_out())
    observer_->warn(fmt::format("the file system of {} has no locks, so nothing keeps a second run out of it",
                                folder_.path().string()));
}

void RunFiles::introduce() {
  console_->say(fmt::format("highfill {}: {}{}", HIGHFILL_VERSION, as_utf8(request_.deck.string()),
                            model_.title.empty() ? "" : " (" + model_.title + ")"));
  console_->say(fmt::format("{} elements, {} nodes, read in {}; {} on {}, {}threads: {}",
                            grouped(model_.mesh.element_count()), grouped(model_.mesh.node_count()),
                            duration_text(reading_seconds_), name_of(Runtime::backend()), Runtime::device_name(),
                            ranks::count() > 1 ? fmt::format("ranks: {}, each with ", ranks::count()) : "",
                            Runtime::threads()));
  for (std::string const& note : model_.notes) console_->say("note: " + note);
  if (!resumed_ && folder_.was_to_resume())
    console_->say("there is no checkpoint yet, so this starts from the beginning");
  if (!resumed_) return;
  if (start_.steps == static_cast<int>(model_.steps.size()))
    return console_->say("resumed: every step has ended already");
  console_->say(fmt::format("resumed {} step {}/{} {}", start_.within_next ? "within" : "at the start of",
                            start_.steps + 1, model_.steps.size(), model_.steps[start_.steps].name));
}

void RunFiles::write_checkpoint(Reached const& reached, std::function<void(Hdf5File*)> const& add_state) {
  Stopwatch const watch;
  resumed_.reset();
  observer_->sync();
  double const syncing = watch.seconds();
  record_.reached = reached;
  record_.seconds = earlier_seconds_ + clock_.seconds();
  highfill::write_checkpoint(folder_.checkpoint(), [&](Hdf5File& file) {
    write_record(file, record_, fingerprint_);
    add_state(&file);
  });
  if (reached.within_next) record_.writing_seconds += watch.seconds();
  console_->detail(fmt::format("checkpoint of {} written in {:.3f} s",
                               bytes_text(static_cast<double>(fs::file_size(folder_.checkpoint()))),
                               watch.seconds() - syncing));
}

Summary RunFiles::conclude(char const* status, std::string const& message) {
  double element_steps = 0, solving_seconds = -record_.writing_seconds;
  for (StepReport const& step : record_.steps) {
    element_steps += step.element_steps;
    solving_seconds += step.seconds;
  }
  peaks_[0] = peak_memory_bytes();
  Summary summary;
  summary.status = status;
  summary.message = message;
  summary.title = model_.title;
  summary.backend = name_of(Runtime::backend());
  summary.accuracy = Runtime::accuracy().integration;
  summary.threads = Runtime::threads();
  summary.elements = model_.mesh.element_count();
  summary.nodes = model_.mesh.node_count();
  summary.element_steps_per_second = element_steps > 0 ? element_steps / solving_seconds : 0;
  summary.seconds = earlier_seconds_ + clock_.seconds();
  summary.peak_memory_bytes = peaks_;
  summary.warnings = record_.warnings;
  summary.steps = record_.steps;
  write_summary(folder_.summary(), summary);
  return summary;
}

/// It reads the files back, so the model's memory is given up first.
void RunFiles::report() {
  observer_.reset();
  model_ = {};
  for (std::string const& line : write_report(folder_.path())) console_->say(line);
}

void RunFiles::complete() {
  observer_->show_last_values();
  Summary const summary = conclude("completed", "every step was completed");
  report();
  console_->detail(fmt::format("{} launches over arrays, {} copies to or from the host",
                               grouped(Runtime::traffic().launches), grouped(Runtime::traffic().copies)));
  console_->say(fmt::format("completed in {}: {:.1f} million element-steps a second, {} at the peak; results are in {}",
                            duration_text(summary.seconds), summary.element_steps_per_second / 1e6,
                            bytes_text(std::accumulate(peaks_.begin(), peaks_.end(), 0.0)), folder_.path().string()));
}

void RunFiles::fail(Failure const& failure) {
  if (!console_) return;
  console_->error(failure.what());
  observer_.reset();  // which gives back the room of a frame that was not finished
  try {
    conclude(failure.code() == kInterrupted ? "interrupted" : "failed", failure.what());
    if (failure.code() == kAnalysisFailed) report();
  } catch (std::exception const& second) {
    console_->warn(second.what());  // the first failure is the one to report
  }
}

}  // namespace highfill

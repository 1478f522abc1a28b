#include "host/run/run.hpp"

#include <fmt/format.h>

#include "host/parallel/ranks.hpp"
#include "host/run/run_files.hpp"
#include "host/solver/analysis.hpp"
#include "host/support/signals.hpp"

namespace highfill {
namespace {

/// Decides when to write a checkpoint and when to stop. Rank 0 alone has the files.
class CheckpointTimer : public Checkpoints {
 public:
  CheckpointTimer(RunFiles* files, double interval, int steps)
      : files_(files),
        interval_(interval),
        steps_(steps),
        start_(ranks::from_each(files != nullptr ? files->start() : Reached())[0]),
        due_at_(files != nullptr && files->outdated() ? 0 : interval) {}

  Reached start() const override { return start_; }
  Hdf5File* resumed() override { return files_ != nullptr ? files_->resumed() : nullptr; }

  bool due() override {
    double const now = clock_.seconds();
    if (now >= next_look_) {
      next_look_ = now + kSecondsPerLook;
      stopping_ = asked_to_stop();
    }
    return ranks::any(stopping_ || (files_ != nullptr && now >= due_at_));
  }

  void write(Reached const& reached, std::function<void(Hdf5File*)> const& add_state) override {
    files_ != nullptr ? files_->write_checkpoint(reached, add_state) : add_state(nullptr);
    due_at_ = clock_.seconds() + interval_;
    share_peak_memory();
    saved_ = reached;
    if (reached.steps < steps_) stop_if_asked();
  }

  void share_peak_memory() {
    std::vector<std::size_t> const peaks = ranks::from_each(peak_memory_bytes());
    if (files_ != nullptr) files_->note_peak_memory(peaks);
  }

  void stop_if_asked() override {
    if (!ranks::any(asked_to_stop())) return;
    throw Interruption(fmt::format("stopped by a signal {} step {}, with a checkpoint written; add --resume to go on",
                                   saved_.within_next ? "in" : "before", saved_.steps + 1));
  }

 private:
  static constexpr double kSecondsPerLook = 0.002;  // for a signal, which takes a system call

  RunFiles* files_;
  double interval_;
  int steps_;
  Reached start_, saved_ = start_;
  Stopwatch clock_;
  double due_at_, next_look_ = 0;
  bool stopping_ = false;
};

void solve(RunFiles* files, double checkpoint_every) {
  Subdomain const subdomain(files != nullptr ? &files->model() : nullptr);
  int const sharers = ranks::find_company().on_machine;
  ranks::together([&] { expect_room(subdomain.model(), sharers); });
  ranks::together([files] {
    if (files != nullptr) files->open();
  });
  int const steps = static_cast<int>(subdomain.model().steps.size());
  CheckpointTimer timer(files, checkpoint_every, steps);
  timer.share_peak_memory();
  if (timer.start().steps == steps) return;
  timer.stop_if_asked();
  Observer nobody;
  analyse(subdomain, files != nullptr ? files->observer() : nobody, &timer);
}

}  // namespace

void run_deck(RunRequest const& request, OutputFolder* folder) {
  std::unique_ptr<RunFiles> files;
  ranks::together([&] {
    if (folder != nullptr) files = std::make_unique<RunFiles>(request, *folder);
  });
  try {
    solve(files.get(), request.checkpoint_every);
  } catch (std::exception const& caught) {
    if (files) files->fail(as_failure(caught));
    throw;
  }
  ranks::together([&files] {
    if (files) files->complete();
  });
}

}  // namespace highfill

// Rank 0's side of a run: the deck, the checkpoint that it may go on from, and everything in the output folder.
#pragma once

#include <memory>

#include "host/output/summary.hpp"
#include "host/run/run.hpp"
#include "host/run/run_observer.hpp"
#include "host/support/errors.hpp"

namespace highfill {

class RunFiles {
 public:
  /// Reads and checks all that the run starts from. A refusal leaves the folder as it was.
  RunFiles(RunRequest request, OutputFolder& folder);

  Model const& model() const { return model_; }
  Reached const& start() const { return start_; }
  Hdf5File* resumed() { return resumed_.get(); }

  /// Whether a result file that the checkpoint counts on is gone, so that a new checkpoint is wanted at once.
  bool outdated() const { return !missing_.empty(); }

  /// Takes the folder over, and starts to write.
  void open();

  Observer& observer() { return *observer_; }
  void write_checkpoint(Reached const& reached, std::function<void(Hdf5File*)> const& add_state);

  /// Of the other ranks, and of this one until the end.
  void note_peak_memory(std::vector<std::size_t> const& by_rank) { peaks_ = by_rank; }

  // These write the summary, and the report unless the machine failed or a signal came.
  void complete();
  void fail(Failure const& failure);

 private:
  void read_checkpoint();
  void introduce();
  void report();
  Summary conclude(char const* status, std::string const& message);

  Stopwatch clock_;
  RunRequest request_;
  OutputFolder& folder_;
  Model model_;
  double reading_seconds_;
  Fingerprint fingerprint_;
  std::unique_ptr<Hdf5File> resumed_;
  RunRecord record_;
  Reached start_;
  double earlier_seconds_ = 0;
  std::vector<std::filesystem::path> missing_;
  std::vector<std::size_t> peaks_;
  std::unique_ptr<Console> console_;
  std::unique_ptr<RunObserver> observer_;
};

}  // namespace highfill

// What rank 0 makes of all that the solver tells it: frames, history and the lines on the screen.
#pragma once

#include <optional>

#include "host/checkpoint/run_record.hpp"
#include "host/output/console.hpp"
#include "host/output/folder.hpp"

namespace highfill {

class RunObserver : public Observer {
 public:
  /// Goes on from the record, and keeps it up to date.
  RunObserver(Model const& model, OutputFolder const& folder, Console& console, RunRecord& record);

  void record(Moment const& moment, Results const& results) override;
  void progress(Progress const& progress) override;
  void step_ended(StepReport const& report) override;
  void warn(std::string const& message) override;
  void detail(std::string const& message) override { console_.detail(message); }

  /// Puts the files on the disk, and notes in the record how far they have come.
  void sync();

  /// The sets' last values, if they are few enough to take in at a glance.
  void show_last_values();

 private:
  Model const& model_;
  Console& console_;
  RunRecord& record_;
  FrameWriter frames_;
  HistoryWriter history_;
  HistoryRow last_row_;
  std::vector<double> work_before_;  // each step, and the end, as a share of all
  std::optional<double> done_at_first_;
  Stopwatch clock_;
};

}  // namespace highfill

// The part of a checkpoint that is not the solver's: the model's fingerprint, and how far the run and its files had
// come.
#pragma once

#include "host/checkpoint/fingerprint.hpp"
#include "host/output/frames.hpp"
#include "host/output/history.hpp"
#include "host/storage/checkpoints.hpp"

namespace highfill {

struct RunRecord {
  Reached reached;
  FrameMark frames;
  HistoryMark history;
  std::vector<StepReport> steps;  // that have ended
  std::vector<std::string> warnings;
  double seconds = 0;          // over the first run and all its restarts
  double writing_seconds = 0;  // of those within steps
};

void write_record(Hdf5File& file, RunRecord const& record, Fingerprint fingerprint);

/// Throws an InputError, which names the path, if the checkpoint is for a different model. The history keeps the order
/// of its columns, and the model gets a warning for each thing that the first release misread.
RunRecord read_record(Hdf5File& file, std::filesystem::path const& path, Model& model, Fingerprint& fingerprint);

}  // namespace highfill

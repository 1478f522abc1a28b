// The folder that a run writes to.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "host/storage/binary_file.hpp"

namespace highfill {

constexpr char const *kFramesFile = "results.vtkhdf", *kHistoryFile = "history.csv", *kSummaryFile = "summary.json";

// What is made from the results.
constexpr char const *kReportFile = "report.html", *kVerdictFile = "verdict.csv", *kMapFile = "settlement-map.csv",
                     *kProfileFile = "settlement-profile.csv", *kPointsFile = "settlement-points.csv",
                     *kTimesFile = "settlement-times.csv";

struct FolderOptions {
  std::filesystem::path out;  // if empty, the input's name with .out for its ending, in the current folder
  bool force = false, resume = false;
};

class OutputFolder {
 public:
  /// Besides the results, the command will write `inputs` there. Throws an InputError if another run is at work there,
  /// or if any of the files exists and is neither to be replaced nor resumed. It changes nothing.
  OutputFolder(FolderOptions const& options, std::filesystem::path const& input, std::vector<std::string> inputs = {});

  /// Whether the run goes on from a checkpoint.
  bool resumes() const { return resumes_; }
  bool was_to_resume() const { return options_.resume; }

  /// Makes the folder, keeps other runs out of it from now on, and removes the earlier results that are not resumed.
  /// Nothing else in it is touched.
  void claim();

  /// False where the file system has no locks.
  bool keeps_others_out() const { return locks_; }

  std::filesystem::path const& path() const { return path_; }
  std::filesystem::path checkpoint() const { return path_ / "checkpoint.h5"; }
  std::filesystem::path frames() const { return path_ / kFramesFile; }
  std::filesystem::path history() const { return path_ / kHistoryFile; }
  std::filesystem::path summary() const { return path_ / kSummaryFile; }
  std::filesystem::path log() const { return path_ / "run.log"; }

 private:
  std::vector<std::filesystem::path> results() const {
    std::vector<std::filesystem::path> all = reports();
    all.insert(all.begin(), {checkpoint(), frames(), history(), summary(), log()});
    return all;
  }
  std::vector<std::filesystem::path> reports() const;
  std::filesystem::path lock_file() const { return path_ / ".lock"; }
  void lock();
  void expect_nothing_to_lose() const;

  FolderOptions options_;
  std::filesystem::path path_;
  std::vector<std::string> inputs_;
  std::unique_ptr<BinaryFile> lock_;
  bool locks_ = true, resumes_ = false;
};

}  // namespace highfill

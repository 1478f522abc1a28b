// The folder that a run writes to.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace highfill {

class OutputFolder {
 public:
  /// An empty `chosen` means the input's name with .out for its ending, in the current folder. Besides the results,
  /// the command will write `inputs` there. Throws an InputError if any of them exists, unless forced.
  OutputFolder(std::filesystem::path const& chosen, std::filesystem::path const& input, bool force,
               std::vector<std::string> const& inputs = {});

  /// Makes the folder and removes the earlier results; nothing else in it is touched.
  void clear() const;

  std::filesystem::path const& path() const { return path_; }
  std::filesystem::path frames() const { return path_ / "results.vtkhdf"; }
  std::filesystem::path history() const { return path_ / "history.csv"; }
  std::filesystem::path summary() const { return path_ / "summary.json"; }
  std::filesystem::path log() const { return path_ / "run.log"; }

 private:
  std::vector<std::filesystem::path> results() const { return {frames(), history(), summary(), log()}; }

  std::filesystem::path path_;
};

}  // namespace highfill

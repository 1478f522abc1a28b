// The ways a command ends badly. Host code throws these; main reports them once.
#pragma once

#include <stdexcept>
#include <string>

namespace highfill {

enum ExitCode { kDone = 0, kBadInput = 2, kAnalysisFailed = 3, kMachineFailed = 4 };

class Failure : public std::runtime_error {
 public:
  Failure(ExitCode code, std::string const& message) : std::runtime_error(message), code_(code) {}
  ExitCode code() const { return code_; }

 private:
  ExitCode code_;
};

/// The deck, the site file or the command line. The message holds one problem a line.
struct InputError : Failure {
  explicit InputError(std::string const& message) : Failure(kBadInput, message) {}
};

/// Collapse, no equilibrium, an inverted element.
struct AnalysisFailure : Failure {
  explicit AnalysisFailure(std::string const& message) : Failure(kAnalysisFailed, message) {}
};

/// Disk, memory, device.
struct MachineFailure : Failure {
  explicit MachineFailure(std::string const& message) : Failure(kMachineFailed, message) {}
};

}  // namespace highfill

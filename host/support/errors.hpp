// The ways a command ends badly. Host code throws these; main reports them once.
#pragma once

#include <new>
#include <stdexcept>
#include <string>

namespace highfill {

enum ExitCode { kDone = 0, kBadInput = 2, kAnalysisFailed = 3, kMachineFailed = 4, kInterrupted = 75 };

/// Who knows of a failure. Ranks that all throw it at the same point can still work together.
enum class Known { kToThisRank, kToAllRanks };

class Failure : public std::runtime_error {
 public:
  Failure(ExitCode code, std::string const& message, Known known = Known::kToThisRank)
      : std::runtime_error(message), code_(code), known_(known) {}
  ExitCode code() const { return code_; }
  bool known_to_all() const { return known_ == Known::kToAllRanks; }

 private:
  ExitCode code_;
  Known known_;
};

/// The deck, the site file or the command line. The message holds one problem a line.
struct InputError : Failure {
  explicit InputError(std::string const& message, Known known = Known::kToThisRank)
      : Failure(kBadInput, message, known) {}
};

/// Collapse, no equilibrium, an inverted element.
struct AnalysisFailure : Failure {
  explicit AnalysisFailure(std::string const& message) : Failure(kAnalysisFailed, message, Known::kToAllRanks) {}
};

/// Stopped by a signal, with a checkpoint written.
struct Interruption : Failure {
  explicit Interruption(std::string const& message) : Failure(kInterrupted, message, Known::kToAllRanks) {}
};

/// Disk, memory, device.
struct MachineFailure : Failure {
  explicit MachineFailure(std::string const& message) : Failure(kMachineFailed, message) {}
};

/// What the user is told of any exception.
inline Failure as_failure(std::exception const& caught) {
  if (auto const* failure = dynamic_cast<Failure const*>(&caught)) return *failure;
  // Kokkos has no type of its own for this.
  bool const of_memory = dynamic_cast<std::bad_alloc const*>(&caught) != nullptr ||
                         std::string(caught.what()).find("Kokkos failed to allocate") != std::string::npos;
  return {kMachineFailed, of_memory ? "the machine ran out of memory; use a larger one, more of them, or a coarser mesh"
                                    : caught.what()};
}

}  // namespace highfill

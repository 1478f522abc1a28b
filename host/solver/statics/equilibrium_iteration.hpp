// What a method of finding equilibrium is asked, and what it answers.
#pragma once

#include <functional>
#include <optional>

#include "host/model/observer.hpp"
#include "host/solver/state/body_archive.hpp"

namespace highfill {

struct EquilibriumRequest {
  bool loaded = false;      // the deck changes a load in this increment, by however little
  bool prescribed = false;  // a boundary condition moves in this increment
  bool ends_step = false;
  bool last_chance = false;              // failure will end the analysis, so give up only on overwhelming evidence
  bool may_commit_in_parts = true;       // after a stall. Otherwise a shorter increment will be tried
  Progress progress;                     // at the start of the increment
  double share = 0;                      // of the step
  std::function<void()> between_sweeps;  // when a checkpoint can be written
};

enum class Outcome {
  kConverged,
  kCollapsed,  // the soil flows and the residual stays
  kStalled,    // the residual has stopped decreasing, with no flow
  kOverdue,    // it has taken far longer than the step's first increment
  kMechanism,  // something moves freely, so no shorter increment would help
  kFault,      // see the tally
};

/// For the log.
inline char const* name_of(Outcome outcome) {
  constexpr char const* kNames[] = {"stands",   "runs away",    "stalled",
                                    "too slow", "moves freely", "fault in an element"};
  return kNames[static_cast<int>(outcome)];
}

struct EquilibriumResult {
  Outcome outcome = Outcome::kConverged;
  ElementTally assessment;  // of the increment as it stood at the end, or at the stall
  double residual = 0;      // over the internal force
};

/// Each works on an EquilibriumProblem, and leaves the decisions to a ConvergenceTest and a CollapseTest.
class EquilibriumIteration {
 public:
  EquilibriumIteration() = default;
  EquilibriumIteration(EquilibriumIteration const&) = delete;
  EquilibriumIteration& operator=(EquilibriumIteration const&) = delete;
  virtual ~EquilibriumIteration() = default;

  /// For the log.
  virtual char const* name() const = 0;

  /// From rest, at the problem's increment as it stands.
  virtual void start() = 0;

  /// Sweeps until there is an outcome. Returns nothing if a more robust method should take over.
  virtual std::optional<EquilibriumResult> iterate(EquilibriumRequest const& request) = 0;

  /// Between sweeps, under /iteration. A change in what it writes needs a new kIterationVersion.
  virtual void serialize(BodyArchive& archive) = 0;
};

}  // namespace highfill

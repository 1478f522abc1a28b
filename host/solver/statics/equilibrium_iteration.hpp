// What a method of finding equilibrium is asked, and what it answers.
#pragma once

#include <functional>
#include <optional>

#include "host/model/observer.hpp"
#include "host/solver/state/body_archive.hpp"

namespace highfill {

/// How finely an increment is solved. The limits are on the residual, over the force that is added, and on the motion
/// that is still to come, over that which is made. A soft mechanism leaves little residual.
struct Precision {
  double of_increment = 0;
  double of_whole = kHuge;  // of which these came before the increment:
  double force_so_far = 0, motion_so_far = 0;
  double of_internal_force = kHuge;  // on the residual, so that a large model does not hide a small collapse
  double of_resultant = kHuge;       // on resultant_share()
  double slack_at_stall = 1;         // the residual may be this many times its limit, where it cannot be made less
};

struct EquilibriumRequest {
  Precision precision;
  bool loaded = false;              // the deck changes a load in this increment, by however little
  bool prescribed = false;          // a boundary condition moves in this increment
  bool last_chance = false;         // failure will end the analysis, so give up only on overwhelming evidence
  bool may_commit_in_parts = true;  // after a stall. Otherwise a shorter increment will be tried
  bool steers = false;              // a wrong collapse costs only time, so less evidence will do
  int most_steps = 0;  // if not 0, conjugate gradients end after so many, or when they stall, and nothing takes over
  Progress progress;   // at the start of the increment
  double share = 0;    // of the step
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

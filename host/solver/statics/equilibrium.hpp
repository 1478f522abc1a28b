// Dynamic relaxation: brings one static increment to equilibrium.
//
// Every sweep computes stress from the committed state and the whole increment so far, so overshoot leaves no plastic
// strain behind. Each node's mass comes from a bound on its stiffness, so that
// small or stiff elements do not slow the rest.
#pragma once

#include <optional>

#include "host/solver/conditions/loading.hpp"
#include "host/solver/state/norms.hpp"
#include "host/solver/state/savepoint.hpp"
#include "host/solver/statics/conjugate_gradients.hpp"
#include "host/solver/statics/convergence_monitor.hpp"
#include "host/solver/step_context.hpp"

namespace highfill {

enum class Outcome {
  kConverged,
  kRunsAway,   // the soil flows and the out-of-balance force stays
  kStalled,    // the motion circles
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
  double residual = 0;      // over the forces carried
};

class Relaxation {
 public:
  /// The share of a step that stands for no time at all.
  static constexpr double kInstant = 1e-12;

  Relaxation(StepContext const& context, Loading& loading, Constraints const& constraints,
             DeviceArray<DofStatus> const& status);

  /// At the start of a step. Leaves the internal forces of the committed state in body.force.
  void begin();

  /// After that, if no part is free to drift: has each increment try conjugate steps first.
  void accelerate();

  /// The displacement since the committed state. The caller puts the prediction and the prescribed DOFs in it.
  Field const& increment() const { return increment_; }

  void set_clock(Clock const& clock) { clock_ = clock; }

  /// Before each increment, with its loads, fields and clock set: finds the force that it puts out of balance. That
  /// uses increment().
  void measure_added();
  double added() const { return added_; }

  /// Straight after that: of the work of that force on this motion, the share that time or fields have let go.
  double evolved_share(Field const& motion) const;

  struct Request {
    bool loaded = false;      // the deck changes a load in this increment, by however little
    bool prescribed = false;  // a boundary condition moves in this increment
    bool ends_step = false;
    bool last_chance = false;  // failure will end the analysis, so give up only on overwhelming evidence
    double slack = 1;   // on the tolerances of the increment itself, where only the existence of equilibrium matters
    Progress progress;  // at the start of the increment
    double share = 0;   // of the step
    std::function<void()> between_sweeps;  // when serialize() can save
  };

  /// Seeks equilibrium with body.external. One of commit() and discard() must follow.
  EquilibriumResult solve(Request const& request);

  /// In its place, once serialize() has loaded an increment that was under way.
  EquilibriumResult go_on(Request const& request);
  void serialize(BodyArchive& archive);

  /// Keeps the state, and leaves its internal forces in body.force. increment() then holds the whole increment.
  void commit();
  void discard();

  /// Puts the internal forces of the committed state in body.force again.
  void restore_forces() const;

 private:
  /// How far the sweeps have come since the damping was last started.
  struct Iteration {
    ConvergenceMonitor watch;
    long long count = 0, next_check = 0, first_settled = 0, last_commit = 0;
    double largest_residual = 0;
  };

  /// Norms of force.
  struct Tolerance {
    double carried, allowed;
    double floor;   // so small that nothing else needs checking
    double motion;  // still to come, over the increment's

    bool met_by(double residual, double motion_left, double size) const {
      return residual <= floor || (residual <= allowed && motion_left <= motion * size);
    }
  };

  ElementSweep sweep(Purpose purpose) const;
  void update_masses();
  bool follow_stiffening();
  double softest_shear() const;
  void commit_increment();
  std::vector<SweepTally> sweep_batch();
  EquilibriumResult relax(Request const& request);
  std::optional<EquilibriumResult> descend(Request const& request);
  bool wants_check(Request const& request, Tolerance const& limit, double residual);
  bool passes_check(Request const& request, Tolerance const& limit, EquilibriumResult& relaxed);
  void show_progress(Request const& request, Tolerance const& limit, double residual, Progress& progress) const;
  Tolerance tolerance(Request const& request, double prescribed_force, double largest_residual) const;
  void start_iteration();
  void start_committing(ElementTally const& at_stall);
  bool adds_load(Request const& request) const;
  bool is_mechanism(ElementTally const& tally, double size) const;
  bool overdue(Request const& request) const;
  bool runs_away(Request const& request, ElementTally const& tally, double size) const;

  /// Assesses the increment as it stands, and returns its out-of-balance force.
  double assess(ElementTally& tally);

  StepContext context_;
  Loading& loading_;
  Constraints const& constraints_;
  DeviceArray<DofStatus> status_;
  Field increment_, balanced_, stiffness_;
  bool stiffens_, evolves_;  // in some material
  Field sound_, tried_;      // where stiffness changes: the increment before the last batch of sweeps, and before this
  int stiffenings_ = 0;      // in the increment in hand
  bool evolved_ = false;     // time or fields have changed its stress
  Clock clock_;
  bool time_spent_ = false;  // by a commit since it stalled
  CarriedForce carried_;
  double added_ = 0,
         allowed_ = 0;  // of the increment in hand: the load that it adds, and the residual that it may leave
  long long first_sweep_ = 0, usual_sweeps_ = 0;
  Iteration iteration_;
  std::optional<Savepoint> savepoint_;
  std::optional<ConjugateSteps> conjugate_;
  bool descending_ = false;  // by those, in the increment in hand
};

}  // namespace highfill

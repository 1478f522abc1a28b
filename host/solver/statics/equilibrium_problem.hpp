// The equation that a static increment has to meet: r(du) = f_ext(du) - f_int(du) = 0 on the free DOFs, where du is the
// displacement since the committed state.
//
// Every sweep computes the stress from the committed state and the whole of du, so an overshoot leaves no plastic
// strain behind. Norms are weighted by fictitious masses, which are bounds on the stiffness at each node. So small or
// stiff elements neither slow the rest nor hide their residual.
#pragma once

#include <optional>

#include "host/solver/conditions/constraints.hpp"
#include "host/solver/conditions/force_terms.hpp"
#include "host/solver/state/norms.hpp"
#include "host/solver/state/savepoint.hpp"
#include "host/solver/statics/equilibrium_controls.hpp"

namespace highfill {

class EquilibriumProblem {
 public:
  /// The share of a step that stands for no time at all.
  static constexpr double kInstant = 1e-12;

  EquilibriumProblem(StepContext const& step, ForceTerms& force_terms, Constraints const& equations,
                     DeviceArray<DofStatus> const& dof_status, EquilibriumControls const& chosen = {});

  StepContext const context;
  Body& body;
  ForceTerms& terms;
  Constraints const& constraints;
  DeviceArray<DofStatus> const status;
  EquilibriumControls const controls;

  /// du. Before an iteration, the step puts its prediction and the prescribed motion here.
  Field const increment;

  /// Whether the stiffness of any material changes with its state.
  bool const moduli_vary;

  /// At the start of a step. Leaves the internal force of the committed state in body.force.
  void begin();

  /// For the shape and the moduli as they are.
  void update_masses();

  void set_clock(Clock const& clock) { clock_ = clock; }

  /// Before each increment, with its loads, fields and clock set: finds the force that it puts out of balance. That
  /// overwrites `increment`.
  void measure_added_force();
  double added_force() const { return added_force_; }

  /// Whether creep or a change of the fields is part of that force.
  bool has_evolved() const { return evolved_; }

  /// Straight after measure_added_force(): their share of its work on this motion.
  double evolved_share(Field const& motion) const;

  /// Of the committed state.
  CarriedForce const& internal_force_norm() const { return carried_; }

  ElementSweep sweep(Purpose purpose) const;

  /// Finds the integration error and the flow of the increment as it stands, and returns the norm of its residual.
  double assess(ElementTally& tally, double* resultant = nullptr);  // see resultant_share()

  /// With non-associated flow the residual may stop decreasing. The state is then committed in parts while the
  /// iteration goes on, so that plastic flow dissipates the motion. The savepoint can undo that.
  void start_committing_in_parts(ElementTally const& at_stall);
  void commit_part();
  std::optional<Savepoint> const& savepoint() const { return savepoint_; }

  /// Keeps the state, and leaves its internal force in body.force. After either, `increment` holds the whole of du.
  void commit();
  void discard();

  /// Puts the internal force of the committed state in body.force again.
  void restore_forces() const;

  /// What belongs to the committed state. After loading it comes either serialize_iteration() or reopen().
  void serialize(BodyArchive& archive);
  void serialize_iteration(BodyArchive& archive);

  /// With the laws set: goes back to the start of the open increment.
  void reopen();

 private:
  void commit_elements();
  void measure_internal_force();

  Field internal_force_;  // of the committed state
  Field stiffness_;       // a bound on it, at each DOF
  CarriedForce carried_;
  Clock clock_;
  bool evolves_;  // time or fields can change the stress of some material
  bool evolved_ = false;
  bool time_spent_ = false;  // by the commit of a part
  double added_force_ = 0;
  std::optional<Savepoint> savepoint_;
};

}  // namespace highfill

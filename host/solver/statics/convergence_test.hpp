// Decides that an increment is in equilibrium, for every iteration.
#pragma once

#include "host/solver/statics/convergence_monitor.hpp"
#include "host/solver/statics/equilibrium_iteration.hpp"
#include "host/solver/statics/equilibrium_problem.hpp"

namespace highfill {

/// The first three are norms of force.
struct Tolerance {
  double scale;  // of the forces, by which a residual is divided for the log
  double allowed;
  double floor;  // so small that nothing else needs checking
  Precision precision;

  bool is_met_by(double residual, double motion_left, double size) const {
    double const motion = smaller(precision.of_increment * size, precision.of_whole * (precision.motion_so_far + size));
    return residual <= floor || (residual <= allowed && motion_left <= motion);
  }
};

class ConvergenceTest {
 public:
  explicit ConvergenceTest(EquilibriumProblem& problem) : problem_(problem), controls_(problem.controls.convergence) {}

  /// Whenever an iteration starts from rest.
  void restart() { history_ = {}; }

  /// After each sweep, with the norms of the residual and of the increment, and the rate at which damping acts.
  void observe(double residual, double size, double decay);

  ConvergenceMonitor const& monitor() const { return history_.monitor; }
  int sweeps() const { return monitor().sweeps(); }

  /// The measure of the residual for rounding and for progress: the first, or the largest so far.
  double& reference_residual() { return history_.reference_residual; }

  /// `reaction` is the norm of the force on the prescribed DOFs.
  Tolerance tolerance(EquilibriumRequest const& request, double reaction) const;

  /// For an increment that meets the tolerance: whether to stop and confirm that now.
  bool is_check_due() const { return sweeps() >= history_.next_check; }

  /// The nodes have moved since the last sweep, so this measures the state that would be kept. It fills in the result.
  bool check(EquilibriumRequest const& request, Tolerance const& limit, EquilibriumResult& result);

  /// The same with wider limits, for a residual that cannot be made less.
  bool check_at_stall(EquilibriumRequest const& request, Tolerance limit, EquilibriumResult& result);

  /// The residual that the increment was allowed at its last check.
  double accepted_residual() const { return accepted_residual_; }

  /// Whether the increment changes a load, or releases more force than the last one was allowed to leave.
  bool adds_load(EquilibriumRequest const& request) const;

  /// Tells the observer how far the residual has come towards the limit, on a logarithmic scale.
  void show_progress(EquilibriumRequest const& request, Tolerance const& limit, double residual,
                     Progress& progress) const;

  void serialize(BodyArchive& archive);

 private:
  struct History {
    ConvergenceMonitor monitor;
    long long next_check = 0;  // in sweeps
    double reference_residual = 0;
  };

  EquilibriumProblem& problem_;
  EquilibriumControls::Convergence const& controls_;
  History history_;
  double accepted_residual_ = 0;
};

}  // namespace highfill

// A step's boundary conditions, DOF by DOF.
#pragma once

#include <vector>

#include "host/solver/conditions/elimination.hpp"
#include "host/solver/conditions/host_motion.hpp"
#include "host/solver/step_context.hpp"
#include "kernels/loads.hpp"

namespace highfill {

class Supports {
 public:
  explicit Supports(StepContext const& context);

  DeviceArray<DofStatus> const& status() const { return status_; }

  // On any rank.
  bool prescribes_motion() const { return prescribes_motion_; }
  bool jumps() const { return jumps_; }

  /// The amplitudes that the prescribed DOFs follow.
  std::vector<int> amplitudes() const;

  /// Whether the motion of these prescribed DOFs obeys the equation.
  bool satisfies(DofEquation const& condition) const;

  /// Writes the motion of the prescribed DOFs between two load times, over `per`. Returns whether there is any.
  bool write_motion(LoadTime const& from, LoadTime const& to, double per, Field const& target);

  /// Writes the acceleration that gives them, in this time, their mean velocity between two step times.
  void accelerate(double from, double to, double time, Field const& velocity, Field const& imposed);

  /// Conditions act on the nodes of removed elements too, and so place them before those come back (Abaqus Analysis
  /// User's Guide 11.2.1).
  void move_absent_nodes(double time) const { absent_.move_to(context_, time); }

  /// Sets a nodal field to zero where the last step had a condition.
  void clear_earlier_supports(Field const& field) const;

  /// Where the prescribed DOFs were when the step began. The constructor loads it.
  void save(BodyArchive& archive) const;

 private:
  struct Function {
    Boundary::Kind kind;
    int amplitude;
  };

  bool holds(Boundary const& boundary) const;
  PrescribedDof prescription_of(Boundary const& boundary, Dof dof, double displacement);
  void check_user_start();
  Field user_changes(LoadTime const& from, LoadTime const& to, double per, bool& moves) const;
  double change_of(Function const& function, double from, double to) const {
    return unit_change(context_, function.kind, function.amplitude, from, to);
  }
  void set_changes(double from, double to, double per);

  StepContext context_;
  std::vector<Function> functions_, anywhere_;  // on this rank and on all
  std::vector<PrescribedDof> by_dof_;
  DeviceArray<DofStatus> status_;
  DeviceArray<PrescribedDof> prescribed_;
  Field changes_;
  HostMotion by_routine_, absent_;
  SparseField start_;  // the displacement of the prescribed DOFs that had one
  bool prescribes_motion_ = false, jumps_ = false;
};

}  // namespace highfill

// A step's equations and ties, applied through sparse operators between the forces and the node update. A rank that
// holds any node of one holds all that are joined to it, so they need no exchange of their own.
#pragma once

#include "host/solver/conditions/elimination.hpp"
#include "host/solver/conditions/supports.hpp"
#include "host/solver/step_context.hpp"
#include "kernels/sparse_operator.hpp"

namespace highfill {

class Constraints {
 public:
  /// Throws an InputError if boundary conditions contradict them.
  Constraints(StepContext const& context, Supports const& supports);

  bool empty() const { return from_.dofs.size() == 0; }

  /// Its DOFs are numbered in the order of the nodes.
  Elimination const& elimination() const { return elimination_; }

  // In statics a dependent DOF has no mass or residual of its own, and takes its motion from the others.

  void lump(Field const& mass) const;

  /// Hands force - body.external from the dependent DOFs to the others. It does the same work as before.
  void condense(Field const& force) const;
  void expand(Field const& motion) const;

  // In dynamics every constrained DOF keeps its mass, and is prescribed at the acceleration that the constraints give
  // it.

  /// After body.inverse_mass has been set from the masses.
  void take_over();

  /// Makes the velocities fit, keeping the momentum.
  void fit_velocity() const;

  /// Writes update.imposed, once the forces and the prescribed DOFs' own accelerations are there.
  void accelerate(TimeStep const& update, Field const& imposed) const;

  /// What the constraints pass on to the supports, as a nodal field.
  Field const& transmitted(TimeStep const& update) const;

 private:
  std::string complaint(Dof key, char const* what) const;

  /// Returns what is wrong, if anything.
  std::string try_to_take_over();

  StepContext context_;
  DeviceArray<DofStatus> status_;
  Elimination elimination_;
  SparseField from_, to_;  // over the same DOFs
  SparseOperator expand_, condense_, lump_, accelerate_;
  std::vector<double> masses_;
  Field transmitted_;
};

}  // namespace highfill

// Forces on the nodes that depend on the motion and do not come from the elements. Dynamics and both static iterations
// use the same list.
//
// The terms add their forces to body.external, on the few DOFs that they name. So the elements and the nodes still move
// in one fused pass, and a step with no terms pays nothing.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "host/solver/step_context.hpp"
#include "kernels/loads.hpp"

namespace highfill {

/// Every rank has the same terms, and each adds only its own part. The list sums over the ranks.
class ForceTerm {
 public:
  ForceTerm() = default;
  ForceTerm(ForceTerm const&) = delete;
  ForceTerm& operator=(ForceTerm const&) = delete;
  virtual ~ForceTerm() = default;

  /// What it does. The list skips a pass that none of its terms needs.
  struct Acts {
    bool force = false;    // add_forces(), whenever the loads are set
    bool follows = false;  // and at every sweep of a static iteration
    bool stiffness = false, damping = false;
  };
  virtual Acts acts() const = 0;

  /// The first DOF of each node on which it puts a force.
  virtual std::vector<Dof> nodes() const { return {}; }

  /// For the body displaced by the increment, which is empty for no displacement.
  virtual void add_forces(Field const& /*increment*/, Field const& /*forces*/) const {}

  /// A bound on its stiffness at each DOF, such as the sum of the magnitudes in that row. It sizes the masses of
  /// statics and the time step of dynamics.
  virtual void add_stiffness(Field const& /*bound*/) const {}

  /// Force over velocity at each DOF, in dynamics. The nodes take it implicitly, so it does not shorten the time step.
  virtual void add_damping(std::vector<double>& /*coefficients*/) const {}

  /// The body has moved to the end of an increment that is kept.
  virtual void commit() {}

  /// Whatever commit() changes.
  virtual void serialize(BodyArchive& /*archive*/) {}
};

/// Gives null for a step that has no such term.
using ForceTermMaker = std::function<std::unique_ptr<ForceTerm>(StepContext const&)>;

/// Those that need nothing but the step. Follower pressure is added by Loading, which sets its magnitude.
std::vector<ForceTermMaker>& force_term_makers();

class ForceTerms {
 public:
  explicit ForceTerms(StepContext const& context);

  void add(std::unique_ptr<ForceTerm> term);

  /// Those of body.external that the terms change.
  DeviceArray<Dof> const& dofs() const { return loads_.dofs; }

  /// When body.external holds the deck's loads alone: adds the terms, for the body as it is.
  void add_to_loads() const;

  /// Brings body.external up to date with a static increment.
  void follow(Field const& increment) const {
    if (acts_.follows) add_forces(increment);
  }

  /// To a field that has been summed over the ranks already.
  void add_stiffness(Field const& bound) const;
  bool has_stiffness() const { return acts_.stiffness; }

  /// The square of a bound on the circular frequency that the terms give the nodes, with body.inverse_mass.
  double squared_frequency() const;

  /// Summed over the ranks. Empty if there is none.
  std::vector<double> damping() const;

  void commit() const;
  void serialize(BodyArchive& archive) const;

 private:
  void add_forces(Field const& increment) const;

  Body const& body_;
  std::vector<std::unique_ptr<ForceTerm>> terms_;
  ForceTerm::Acts acts_;  // of any term
  SparseField loads_;     // the deck's, on the DOFs that the terms change
};

}  // namespace highfill

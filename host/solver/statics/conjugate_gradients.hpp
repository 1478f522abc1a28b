// Preconditioned nonlinear conjugate gradients, with beta of Hestenes and Stiefel (1952). After each sweep the nodes
// move by
//
//   v = momentum v + step_length z,    where z = P r, r is the residual and P the preconditioner.
//
// The line search needs no sweep of its own. The next sweep gives the change of residual y along v, and so the secant
// stiffness v.y. The last step is then corrected to theta v, and the residual to r - theta y. No tangent is formed.
#pragma once

#include "host/solver/statics/collapse_test.hpp"
#include "host/solver/statics/flow_watch.hpp"
#include "host/solver/statics/preconditioner/preconditioner.hpp"

namespace highfill {

class ConjugateGradients : public EquilibriumIteration {
 public:
  ConjugateGradients(EquilibriumProblem& problem, ConvergenceTest& convergence, CollapseTest const& collapse);

  char const* name() const override { return "conjugate gradients"; }
  void start() override;
  std::optional<EquilibriumResult> iterate(EquilibriumRequest const& request) override;
  void serialize(BodyArchive& archive) override;

 private:
  struct Measures {
    double residual;  // where the sweep was made
    double expected;  // where stop() would leave the nodes
    double size, motion_left, reaction;
    double virtual_work;  // of the residual on the increment
  };

  /// Sweeps, and chooses the next step. Returns nothing if an element has failed, or the residual is no longer a
  /// number. Otherwise move() or stop() must follow.
  std::optional<Measures> sweep();
  Measures choose_step();
  double brake(double work, double on_last_residual, double size);
  void keep_prediction();
  void restart();
  void move();
  void stop();
  bool is_stalled() const;

  /// Goes back to the prediction, for the next method.
  std::nullopt_t give_up();

  ConjugateFields fields() const;

  EquilibriumProblem& problem_;
  Body const& body_;  // whose velocity is the step v
  ConvergenceTest& convergence_;
  CollapseTest const& collapse_;
  EquilibriumControls::ConjugateGradients const& controls_;
  Field prediction_;  // empty until there is one
  Field residual_;
  Preconditioner preconditioner_;
  FlowWatch flow_;

  ConjugateMove next_{};
  bool moving_ = false, non_symmetric_ = false;
  int steps_ = 0, idle_steps_ = 0;
  bool descends_ = false;  // the last step found the tangent linear and symmetric
  double idleness_ = 0;    // the steps since the residual last fell, less those that surely lowered the energy
  double farthest_ = 0;    // the norm of the increment
  double step_length_ = 0;
  double recent_step_ = 0;                    // the norm of the longest, with older ones discounted
  double first_work_ = 0;                     // r.z
  double marked_work_ = 0, marked_size_ = 0;  // at the last progress
};

}  // namespace highfill

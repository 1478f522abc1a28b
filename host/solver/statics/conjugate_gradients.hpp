// Speeds relaxation up. The nodes still move by v = momentum v + step_length r/m after each sweep, but 1/m takes in the
// coarse motions, and the two factors are those of conjugate gradients. The stiffness along a step comes from the fall
// in out-of-balance force that the next sweep finds, so a step costs one sweep, and yielding needs no tangent.
#pragma once

#include "host/solver/statics/preconditioner/preconditioner.hpp"

namespace highfill {

class ConjugateSteps {
 public:
  ConjugateSteps(StepContext const& context, Constraints const& constraints, DeviceArray<DofStatus> const& status,
                 Field const& increment, bool stiffens);

  /// From rest at the increment as it stands. Uses body.velocity for the step.
  void start();

  /// In the norms of relaxation.
  struct Reading {
    double residual;  // where the sweep was made
    double expected;  // where stop() would leave the nodes
    double size, motion_left, prescribed_force;
  };

  /// With the sweep's forces in body.force. One of move() and stop() must follow, and they clear those.
  Reading measure();
  void move();
  void stop();

  void go_back_to_start() const { Kokkos::deep_copy(increment_, start_); }

  void serialize(BodyArchive& archive);

 private:
  ConjugateFields fields() const;
  double brake(double work, double on_last_residual, double size);

  StepContext context_;
  Constraints const& constraints_;
  Field increment_, start_, residual_;
  Preconditioner coarse_;

  ConjugateMove next_{};
  bool moving_ = false, askew_ = false;
  int steps_ = 0, idle_ = 0;
  double step_length_ = 0, stride_ = 0, size_mark_ = 0;
  double first_work_ = 0, least_work_ = 0;  // of the residual on the response to it
};

}  // namespace highfill

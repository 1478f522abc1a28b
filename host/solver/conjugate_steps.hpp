// Speeds relaxation up. The nodes still move by v = carry v + push r/m after each sweep, but 1/m takes in the coarse
// motions, and the two factors are those of conjugate gradients. The stiffness along a step comes from the fall in
// out-of-balance force that the next sweep finds, so a step costs one sweep, and yielding needs no tangent.
#pragma once

#include "host/solver/constraints.hpp"
#include "kernels/conjugate_move.hpp"

namespace highfill {

class ConjugateSteps {
 public:
  ConjugateSteps(StepContext const& context, Constraints const& constraints, DeviceArray<Freedom> const& freedom,
                 Field const& increment, bool stiffens);

  /// From rest at the increment as it stands. Uses body.velocity for the step.
  void start();

  /// In the norms of relaxation.
  struct Reading {
    double residual;  // where the sweep was made
    double expected;  // where stop() would leave the nodes
    double size, motion_left, driven_force;
  };

  /// With the sweep's forces in body.force. One of move() and stop() must follow, and they clear those.
  Reading measure();
  void move();
  void stop();

  void go_back_to_start() const { Kokkos::deep_copy(increment_, start_); }

  void keep(BodyArchive& archive);

 private:
  void gauge_moduli();
  void build();
  void find_coarse_motion() const;
  ConjugateFields fields() const;
  double brake(double work, double on_last_residual, double size);

  StepContext context_;
  Constraints const& constraints_;
  DeviceArray<Freedom> freedom_;
  Field increment_, start_, residual_;
  bool stiffens_;
  std::vector<double> bulk_, shear_;  // of each element, where they change: as the coarse motions have them
  int age_ = -1;                      // of those, in steps

  DeviceArray<CoarseNode> nodes_;
  DeviceArray<int> leaf_of_node_;
  Leaves leaves_;
  SparseOperator restriction_, compliance_, prolongation_;
  Field coarse_force_, coarse_motion_, leaf_motion_;
  Field all_tops_, own_tops_;  // parts of the coarse force

  ConjugateMove next_{};
  bool moving_ = false, askew_ = false;
  int steps_ = 0, idle_ = 0;
  double push_ = 0, stride_ = 0, size_mark_ = 0;
  double first_work_ = 0, least_work_ = 0;  // of the residual on the response to it
};

}  // namespace highfill

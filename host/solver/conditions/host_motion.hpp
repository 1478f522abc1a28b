// Prescribed motion that the host works out node by node: that of the subroutine DISP, and that of nodes whose elements
// are all removed. All ranks make these calls together.
#pragma once

#include <vector>

#include "host/solver/step_context.hpp"
#include "kernels/loads.hpp"

namespace highfill {

class HostMotion {
 public:
  struct Member {
    Boundary const* boundary;
    int node;
    double start;  // its displacement when the step began
  };

  HostMotion() = default;
  HostMotion(StepContext const& context, std::vector<Member> members);

  /// On all ranks.
  bool empty() const { return is_empty_; }

  /// Each member moves by 1 times the entry of a list with its own index.
  DeviceArray<PrescribedDof> const& dofs() const { return dofs_; }

  /// How far DISP moves each between two load times. In statics that is from where it is now.
  std::vector<double> changes(StepContext const& context, LoadTime const& from, LoadTime const& to) const;

  /// From where each is to where DISP wants it at the start of the step.
  std::vector<double> jumps(StepContext const& context) const;

  /// Puts the members where they should be at this time, with no sweep.
  void move_to(StepContext const& context, double time) const;

 private:
  double value_of(StepContext const& context, std::size_t member, double time, std::vector<Point> const& moved) const;
  std::vector<Point> displacements(StepContext const& context) const;

  std::vector<Member> members_;
  DeviceArray<PrescribedDof> dofs_;
  SparseField at_nodes_;  // three DOFs for each member
  bool is_empty_ = true;
};

/// How far a condition of magnitude 1 moves a node between two step times. With no amplitude, a displacement ramps.
double unit_change(StepContext const& context, Boundary::Kind kind, int amplitude, double from, double to);

}  // namespace highfill

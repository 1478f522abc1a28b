// The elastic stiffness against coarse motions, and its inverse.
#pragma once

#include "host/solver/statics/preconditioner/coarse_space.hpp"

namespace highfill {

struct CoarseStiffness {
  SparseRows compliance;         // takes the forces on the aggregates to their motions
  std::vector<double> diagonal;  // of this rank's elements' stiffness, for each DOF
};

/// All ranks together. The thread count changes no bit.
CoarseStiffness find_coarse_stiffness(CoarseProblem const& problem, CoarseSpace const& space);

}  // namespace highfill

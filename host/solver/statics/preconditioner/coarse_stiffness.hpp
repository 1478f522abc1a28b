// The elastic stiffness against coarse motions, and its inverse.
#pragma once

#include "host/solver/statics/preconditioner/coarse_space.hpp"

namespace highfill {

/// Takes the forces on the aggregates to their motions. It also adds the diagonal of this rank's elements' stiffness to
/// an array of DOFs. All ranks together. The thread count changes no bit.
SparseRows find_coarse_compliance(CoarseProblem const& problem, CoarseSpace const& space, double* diagonal);

}  // namespace highfill

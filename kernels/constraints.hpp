// Moves values between nodal arrays and the short vectors, one entry for each constrained DOF, that the constraints'
// sparse operators work on.
#pragma once

#include "kernels/loads.hpp"
#include "kernels/node_algebra.hpp"

namespace highfill {

/// values = a - b at the DOFs, and the reverse: a = b + values.
void read_difference(SparseField const& sparse, Field const& a, Field const& b);
void write_sum(SparseField const& sparse, Field const& a, Field const& b);

/// What decides the constrained motion at time n: the net force on a free DOF, and the acceleration of a prescribed
/// one.
void read_impetus(SparseField const& sparse, TimeStep const& update, DeviceArray<DofStatus> const& status);

/// The force that a free DOF needs, beyond its load, to move as it does; zero on a prescribed one.
void read_shortfall(SparseField const& sparse, TimeStep const& update, DeviceArray<DofStatus> const& status);

}  // namespace highfill

// The compiled element kernels, behind plain functions.
#pragma once

#include "kernels/element_block.hpp"

namespace highfill {

using RunKernel = void (*)(ElementBlock const&, Run const&, ElementSweep const&, ElementTally&);

/// Adds the internal forces of a run to sweep.force.
RunKernel force_kernel(ElementBlock const& block, ElementSweep const& sweep);

/// Adds each element's stiffness bound to sweep.force at its nodes, and lists it in sweep.stiffness_of_place. Either
/// may be null.
RunKernel stiffness_kernel(ElementBlock const& block);

/// The one-point brick fused with a hot law. Each is compiled in a file of its own.
template <class Chosen>
RunKernel fused_brick_kernel(ElementSweep const& sweep);

}  // namespace highfill

// Tells whether a mesh is too coarse for the mechanism that it shows. Shear is then spread over the whole of what
// slides, and the safety factor is too high.
#pragma once

#include "host/solver/state/body.hpp"

namespace highfill {

/// Whether what moves is nowhere more than two elements thick. All ranks together.
bool is_thin_mechanism(Body const& body, Field const& motion);

}  // namespace highfill

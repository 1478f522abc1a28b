// A static load cannot be carried by a part that is free to move the way it pushes. Relaxation would take long to
// show that, so it is checked first.
#pragma once

#include "host/solver/step_context.hpp"

namespace highfill {

/// Throws an AnalysisFailure if body.external has a resultant on a rigid motion that no support stops. Returns
/// whether the supports stop them all, as far as can be seen.
bool expect_held(StepContext const& context, DeviceArray<DofStatus> const& status, bool even_unloaded = false);

}  // namespace highfill

// The dashpots of infinite elements, which absorb waves in dynamic steps (Lysmer and Kuhlemeyer 1969).
#pragma once

#include "host/solver/conditions/force_terms.hpp"

namespace highfill {

/// Null unless the step is dynamic and has infinite elements.
std::unique_ptr<ForceTerm> make_dashpots(StepContext const& context);

}  // namespace highfill

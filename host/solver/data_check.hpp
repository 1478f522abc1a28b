// Sets steps up without solving them, to find early what would make them fail or mislead. It needs a Runtime.
#pragma once

#include <optional>

#include "host/model/model.hpp"
#include "host/model/observer.hpp"

namespace highfill {

/// Throws an InputError for a part that nothing holds against its load, and warns of one that nothing holds at all, and
/// of initial stress that does not balance gravity.
void check_data(Model const& model, Observer& observer);

struct StableStep {
  double dt = 0;
  int element = 0;  // that sets it
};

/// At the start of the first dynamic step, with its mass scaling, in the undeformed mesh. If there is no such step,
/// for the whole mesh. Empty if no element has a density.
std::optional<StableStep> initial_stable_step(Model const& model);

}  // namespace highfill

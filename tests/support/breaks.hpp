// Runs an analysis with many restarts, each from the checkpoint at which the last was interrupted.
#pragma once

#include <functional>

#include "host/solver/analysis.hpp"

namespace highfill::test {

/// Breaks come at the end of every step and at sweeps ever further apart. `on_break` is told of each. For all ranks.
/// With `foreign_iterations`, each checkpoint says that another version wrote the state of its iteration.
void analyse_with_breaks(Subdomain const& subdomain, Observer& observer, bool foreign_iterations,
                         std::function<void(Reached const&)> const& on_break);

}  // namespace highfill::test

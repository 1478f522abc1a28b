// What each element of a model costs, and when, for dividing it among ranks.
#pragma once

#include "host/model/model.hpp"
#include "mesh/partition.hpp"

namespace highfill {

/// Lifts become phases. Those too small to matter are joined to the next.
Workload workload_of(Model const& model);

}  // namespace highfill

// The memory that an analysis needs, estimated before any of it is taken.
#pragma once

#include <cstddef>

#include "host/model/model.hpp"
#include "host/solver/backend.hpp"

namespace highfill {

/// In bytes, besides the model itself.
struct MemoryNeed {
  std::size_t host = 0, device = 0;
};

MemoryNeed memory_needed(Model const& model, Backend backend);

/// Throws a MachineFailure that gives the bytes needed and free.
void expect_room(MemoryNeed const& needed, MemoryNeed const& free);

}  // namespace highfill

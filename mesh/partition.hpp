// Divides a mesh among ranks with METIS, so that each phase of the work is spread evenly and few nodes are shared.
#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace highfill {

/// For each element.
struct Workload {
  std::vector<int> phase;  // from 0: a lift, say. Elements of one phase are at work together
  std::vector<int> cost;   // of a sweep, in small whole numbers
};

/// The part of each element; the same every time. A part may be empty. Throws std::runtime_error in a build without
/// METIS.
std::vector<int> partition_mesh(Mesh const& mesh, Workload const& work, int parts);

}  // namespace highfill

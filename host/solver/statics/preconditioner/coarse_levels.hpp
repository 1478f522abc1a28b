// The aggregates of the preconditioner, on the device. They cost some fifty sweeps to find, so an analysis keeps them
// for as long as its steps have the same elements, moduli and supports.
#pragma once

#include <vector>

#include "kernels/conjugate_move.hpp"
#include "kernels/sparse_operator.hpp"

namespace highfill {

struct CoarseLevels {
  /// What they were found from. Levels that are found again from the same have the same bits.
  struct Source {
    std::vector<double> moduli;  // of each block that is present
    std::vector<bool> free;      // each DOF

    bool operator==(Source const& other) const { return moduli == other.moduli && free == other.free; }
  } source;

  DeviceArray<CoarseNode> nodes;
  DeviceArray<int> leaf_of_node;
  Leaves leaves;
  SparseOperator restriction, compliance, prolongation;
  Field coarse_force, coarse_motion, leaf_motion;
  Field all_tops, own_tops;  // parts of the coarse force
};

}  // namespace highfill

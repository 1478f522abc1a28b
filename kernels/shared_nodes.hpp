// Sums over the ranks that hold a node, through buffers that have its values side by side.
#pragma once

#include "kernels/device_array.hpp"
#include "kernels/node_access.hpp"

namespace highfill {

/// DOFs count from the first shared one, and so do the nodal arrays that are given.
struct SharedNodes {
  static constexpr int kOwn = -1;

  DeviceArray<Dof> sent;        // the node at each place in the buffers
  DeviceArray<Dof> nodes;       // each of them once
  DeviceArray<int> first_term;  // of each node, and one past the last
  DeviceArray<int> terms;       // a place in the incoming buffer, or kOwn
};

void pack_shared(SharedNodes const& shared, NodalShape shape, double const* from, Field const& outgoing);

/// The terms are in the order of the ranks, so that every rank gets the same bits.
void sum_shared(SharedNodes const& shared, NodalShape shape, Field const& incoming, double* to);

}  // namespace highfill

// Results at chosen nodes and elements, taken from the solver's state without changing it.
#pragma once

#include "kernels/device_array.hpp"
#include "kernels/element_block.hpp"
#include "kernels/node_algebra.hpp"

namespace highfill {

enum class NodalQuantity { kDisplacement, kVelocity, kAcceleration, kReaction };

/// The nodes at a time whose internal forces have been summed.
struct NodalState {
  TimeStep update;                    // in statics its velocity is null, and only moved, force and external count
  double const* reference = nullptr;  // to be taken from update.moved, where that is the position
  DofStatus const* status = nullptr;
  double const* transmitted = nullptr;  // what constraints pass on to the supports, where force does not hold it
};

/// Three values for each node, which is given by its first DOF.
void read_nodes(NodalState const& state, NodalQuantity quantity, DeviceArray<Dof> const& nodes, Field const& values);

/// Means over an element's points, by volume.
struct ElementResult {
  Sym<double> tensor;  // the stress, or that which starts at the first of the states
  double volume;
};

struct ElementAddress {
  double* fields;  // its first field
  FieldLayout layout;
  int states[2];  // whose sum is wanted; either may be absent
  int axes;       // in which a tensor is wanted; absent for the global ones
};

void read_elements(DeviceArray<ElementAddress> const& elements, bool of_states,
                   DeviceArray<ElementResult> const& results);

void read_states(DeviceArray<ElementAddress> const& elements, Field const& means);

}  // namespace highfill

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
  Freedom const* freedom = nullptr;
  double const* transmitted = nullptr;  // what constraints pass on to the supports, where force does not hold it
};

/// Three values for each node, which is given by its first slot.
void read_nodes(NodalState const& state, NodalQuantity quantity, DeviceArray<Slot> const& nodes, Field const& values);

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

/// The largest value of a state variable times the sign, at any point of the block's first `places`.
double largest_state(ElementBlock const& block, int places, int state, double sign = 1);

/// Gives the points of those places their next field variables, from so many values for each node's slots.
void write_point_fields(ElementBlock const& block, int places, Field const& at_nodes, int values_per_node);

/// Puts the mean of a state variable over each element's points in an array over all places.
void read_mean_state(ElementBlock const& block, int places, int state, Field const& of_place);

/// Sets one field of those places from an array over all places.
void write_field(ElementBlock const& block, int places, int field, Field const& of_place);

}  // namespace highfill

// Reads and writes single fields of a block's elements, for the work between sweeps.
#pragma once

#include "kernels/device_array.hpp"
#include "kernels/element_block.hpp"

namespace highfill {

/// The largest value of a state variable times the sign, at any point of the block's first `places`.
double largest_state(ElementBlock const& block, int places, int state, double sign = 1);

/// Gives the points of those places their next field variables, from kMostFieldSlots values for each node, of which the
/// first is the temperature.
void write_point_fields(ElementBlock const& block, int places, Field const& at_nodes);

/// Puts the mean of a state variable over each element's points in an array over all places.
void read_mean_state(ElementBlock const& block, int places, int state, Field const& of_place);

/// Sets one field of those places from an array over all places.
void write_field(ElementBlock const& block, int places, int field, Field const& of_place);

}  // namespace highfill

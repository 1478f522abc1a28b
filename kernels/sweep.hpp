// One pass over the active mesh on the CPU: colour after colour, the tiles of a colour on all threads. A tile adds
// its elements' forces and then moves the nodes that it was the last to touch. Sums are taken in the order of the
// tiles, so the thread count changes no bit.
#pragma once

#include <array>
#include <vector>

#include "kernels/element_kernels.hpp"
#include "kernels/node_update.hpp"

namespace highfill {

struct Tile {
  int first_run = 0, end_run = 0;
  Slot first_slot = 0, end_slot = 0;  // multiples of kLanes
};

/// The active part of the mesh.
struct Schedule {
  std::vector<Run> runs;
  std::vector<Tile> tiles;
  std::vector<int> first_tile{0};  // of each colour, and one past the last
  int elements = 0;
};

struct SweepTally {
  ElementTally elements;
  std::array<double, RelaxationStep::kSums> nodes{};  // indexed by the update's Sum
};

using Blocks = std::vector<ElementBlock>;

SweepTally sweep_forces(Blocks const& blocks, Schedule const& schedule, ElementSweep const& sweep);
SweepTally sweep_stiffness(Blocks const& blocks, Schedule const& schedule, ElementSweep const& sweep);

/// Forces and node update in one pass over memory.
SweepTally sweep_and_move(Blocks const& blocks, Schedule const& schedule, ElementSweep const& sweep,
                          TimeStep const& update);
SweepTally sweep_and_move(Blocks const& blocks, Schedule const& schedule, ElementSweep const& sweep,
                          RelaxationStep const& update);

/// After sweep_forces, gives the same bits as sweep_and_move.
SweepTally move_nodes(Schedule const& schedule, TimeStep const& update);

}  // namespace highfill

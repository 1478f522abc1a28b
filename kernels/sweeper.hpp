// A pass over the active mesh. There are two ways to make one, from the same elements, laws and node updates: packs
// of elements in tiles for the CPU (cpu/), and one element a thread for the GPU (gpu/).
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "kernels/element_sweep.hpp"
#include "kernels/node_update.hpp"

namespace highfill {

/// The parts of a sweep, in order. A process that runs alone has only an interior.
enum class Zone {
  kBorder,    // tiles that touch a node which another rank holds too
  kInterior,  // these run while the forces on such nodes travel
  kShared,    // those nodes, which move once their forces are whole
};

struct Tile {
  int first_run = 0, end_run = 0;
  Dof first_dof = 0, end_dof = 0;  // the nodes that it is the last to touch, padded to whole packs
  Zone zone = Zone::kInterior;
};

struct Schedule {
  std::vector<Run> runs;
  std::vector<Tile> tiles;
  std::vector<int> first_tile{0};  // of each colour, and one past the last

  // Shared nodes come last, and last among them the foreign ones, which another rank counts in the sums.
  Dof first_shared = 0, first_foreign = 0, end_dof = 0;
};

struct SweepTally {
  ElementTally elements;
  double nodes[RelaxationStep::kSums] = {};  // indexed by the update's Sum
  double decay = 0, motion_left = 0;         // from the AdaptiveDamping, in relaxation

  void add(SweepTally const& other) {
    elements.add(other.elements);
    for (int i = 0; i < RelaxationStep::kSums; ++i) nodes[i] += other.nodes[i];
  }
};

using Blocks = std::vector<ElementBlock>;

class AdaptiveDamping;

/// What a sweep needs of the other ranks. They all make the same calls in the same order.
class Neighbours {
 public:
  Neighbours() = default;
  Neighbours(Neighbours const&) = delete;
  Neighbours& operator=(Neighbours const&) = delete;
  virtual ~Neighbours() = default;

  /// Sends this rank's part of the force on the shared nodes, keeps it moving, and adds the other ranks' parts.
  virtual void send(double const* force) = 0;
  virtual void poll() = 0;
  virtual void receive(double* force) = 0;

  /// Over all ranks. A place in it is -1 unless it is this rank's.
  virtual SweepTally total(SweepTally const& own) = 0;
};

class Sweeper {
 public:
  Sweeper() = default;
  Sweeper(Sweeper const&) = delete;
  Sweeper& operator=(Sweeper const&) = delete;
  virtual ~Sweeper() = default;

  /// Which blocks are present, and which nodes, by their first DOF over kDofsPerNode.
  virtual void activate(std::vector<bool> const& blocks, std::vector<bool> const& nodes) = 0;

  /// The same blocks, with other laws. activate() has to follow.
  virtual void change_laws(Blocks const& blocks) = 0;

  // These two wait for their result. sweep.force must be zero beforehand.
  virtual ElementTally sum_forces(ElementSweep const& sweep) = 0;
  virtual ElementTally sum_stiffness(ElementSweep const& sweep) = 0;

  /// Queues work that changes the forces before the nodes move. Without one, both happen in one pass over memory.
  using Between = std::function<void()>;

  // These may only queue their work. At most batch() of them go by before collect().
  virtual void step(ElementSweep const& sweep, TimeStep const& update, Between const& between) = 0;
  virtual void move(TimeStep const& update) = 0;  // after sum_forces; together they give the same bits as step
  virtual void relax(ElementSweep const& sweep, RelaxationStep const& update, Between const& between) = 0;

  // With nothing queued.
  virtual AdaptiveDamping damping() const = 0;
  virtual void set_damping(AdaptiveDamping const& damping) = 0;

  virtual int batch() const = 0;

  /// Waits for what was queued, and returns a tally for each call in order.
  virtual std::vector<SweepTally> collect() = 0;
};

/// For blocks of kLanes lanes. Not in a CUDA build. A process that runs alone has no neighbours.
std::unique_ptr<Sweeper> make_tile_sweeper(Blocks const& blocks, Schedule const& whole, Neighbours* neighbours);

/// For blocks of kWarp lanes, whose DOFs are one array of `corners` entries.
std::unique_ptr<Sweeper> make_thread_sweeper(Blocks const& blocks, Schedule const& whole, std::size_t corners,
                                             Neighbours* neighbours);

}  // namespace highfill

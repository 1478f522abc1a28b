#include "kernels/sweep.hpp"

#include <Kokkos_Core.hpp>

namespace highfill {
namespace {

/// Below this many elements, waking the threads costs more than they save.
constexpr int kFewestForThreads = 256;

/// Ahead of a wave, motion decays into denormal numbers, which are slow and mean nothing.
class FlushDenormals {
#if defined(__SSE2__)
 public:
  FlushDenormals() { _mm_setcsr(saved_ | kFlushBits); }
  FlushDenormals(FlushDenormals const&) = delete;
  FlushDenormals& operator=(FlushDenormals const&) = delete;
  ~FlushDenormals() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned kFlushBits = 0x8040;
  unsigned saved_ = _mm_getcsr();
#endif
};

struct NoUpdate {};

void move_tile(Tile const& /*tile*/, NoUpdate /*update*/, SweepTally& /*tally*/) {}

// Not inlined, so that the fused and the separate pass run the very same instructions.
template <class Update>
__attribute__((noinline)) void move_tile(Tile const& tile, Update const update, SweepTally& tally) {
  Pack sums[Update::kSums] = {};
  for (std::size_t slot = tile.first_slot, end = tile.end_slot; slot < end; slot += kLanes) update(slot, sums);
  for (int i = 0; i < Update::kSums; ++i) tally.nodes[i] = sum_of_lanes(sums[i]);
}

template <class Work>
SweepTally for_tiles(char const* label, Schedule const& schedule, Work const& work) {
  std::vector<SweepTally> tallies(schedule.tiles.size());
  auto const do_tile = [&](int tile) {
    [[maybe_unused]] FlushDenormals const flush;
    SweepTally own;
    work(schedule.tiles[tile], own);
    tallies[tile] = own;
  };
  using Policy = Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace, Kokkos::Schedule<Kokkos::Dynamic>>;
  for (std::size_t colour = 0; colour + 1 < schedule.first_tile.size(); ++colour) {
    int const first = schedule.first_tile[colour], end = schedule.first_tile[colour + 1];
    if (schedule.elements < kFewestForThreads || end - first == 1) {
      for (int tile = first; tile < end; ++tile) do_tile(tile);
    } else {
      Kokkos::parallel_for(label, Policy(0, end - first, Kokkos::ChunkSize(1)), [&](int i) { do_tile(first + i); });
    }
  }
  SweepTally total;
  for (SweepTally const& tally : tallies) {
    total.elements.add(tally.elements);
    for (std::size_t i = 0; i < total.nodes.size(); ++i) total.nodes[i] += tally.nodes[i];
  }
  return total;
}

template <class Choose, class Update>
SweepTally sweep_with(Blocks const& blocks, Schedule const& schedule, ElementSweep const& sweep, Choose const& choose,
                      Update const& update) {
  std::vector<RunKernel> kernels;
  kernels.reserve(blocks.size());
  for (ElementBlock const& block : blocks) kernels.push_back(choose(block));
  return for_tiles("highfill::sweep", schedule, [&](Tile const& tile, SweepTally& tally) {
    for (int i = tile.first_run; i < tile.end_run; ++i) {
      Run const& run = schedule.runs[i];
      kernels[run.block](blocks[run.block], run, sweep, tally.elements);
    }
    move_tile(tile, update, tally);
  });
}

template <class Update>
SweepTally sweep_forces_with(Blocks const& blocks, Schedule const& schedule, ElementSweep const& sweep,
                             Update const& update) {
  auto const choose = [&sweep](ElementBlock const& block) { return force_kernel(block, sweep); };
  return sweep_with(blocks, schedule, sweep, choose, update);
}

}  // namespace

SweepTally sweep_forces(Blocks const& blocks, Schedule const& schedule, ElementSweep const& sweep) {
  return sweep_forces_with(blocks, schedule, sweep, NoUpdate{});
}

SweepTally sweep_stiffness(Blocks const& blocks, Schedule const& schedule, ElementSweep const& sweep) {
  return sweep_with(blocks, schedule, sweep, stiffness_kernel, NoUpdate{});
}

SweepTally sweep_and_move(Blocks const& blocks, Schedule const& schedule, ElementSweep const& sweep,
                          TimeStep const& update) {
  return sweep_forces_with(blocks, schedule, sweep, update);
}

SweepTally sweep_and_move(Blocks const& blocks, Schedule const& schedule, ElementSweep const& sweep,
                          RelaxationStep const& update) {
  return sweep_forces_with(blocks, schedule, sweep, update);
}

SweepTally move_nodes(Schedule const& schedule, TimeStep const& update) {
  return for_tiles("highfill::move_nodes", schedule,
                   [&update](Tile const& tile, SweepTally& tally) { move_tile(tile, update, tally); });
}

}  // namespace highfill

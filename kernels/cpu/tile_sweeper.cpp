// The CPU's sweep: colour after colour, the tiles of a colour on all threads. A tile adds its elements' forces and then
// moves the nodes that it was the last to touch. Sums are taken in the order of the tiles, so the thread count changes
// no bit. Among several ranks, the border's colours go first and the interior's hide the exchange.
#include <utility>

#include "kernels/adaptive_damping.hpp"
#include "kernels/cpu/element_packs.hpp"
#include "kernels/sweeper.hpp"
#include "kernels/threads.hpp"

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

void move_tile(Tile const& /*tile*/, NoUpdate /*update*/, SweepTally& /*tally*/) {}

// Not inlined, so that the fused and the separate pass run the very same instructions.
template <class Update>
__attribute__((noinline)) void move_tile(Tile const& tile, Update const update, SweepTally& tally) {
  Pack sums[Update::kSums] = {};
  for (std::size_t dof = tile.first_dof, end = tile.end_dof; dof < end; dof += kLanes) update(dof, sums);
  for (int i = 0; i < Update::kSums; ++i) tally.nodes[i] = sum_of_lanes(sums[i]);
}

class TileSweeper : public Sweeper {
 public:
  TileSweeper(Blocks blocks, Schedule whole, Neighbours* neighbours)
      : blocks_(std::move(blocks)), whole_(std::move(whole)), neighbours_(neighbours) {}

  void activate(std::vector<bool> const& blocks, std::vector<bool> const& nodes) override {
    active_ = {};
    elements_ = 0;
    for (std::size_t colour = 0; colour + 1 < whole_.first_tile.size(); ++colour) {
      for (int index = whole_.first_tile[colour]; index < whole_.first_tile[colour + 1]; ++index)
        add_active_part(whole_.tiles[index], blocks, nodes);
      int const end = static_cast<int>(active_.tiles.size());
      if (end > active_.first_tile.back()) active_.first_tile.push_back(end);
    }
  }

  void change_laws(Blocks const& blocks) override { blocks_ = blocks; }

  ElementTally sum_forces(ElementSweep const& sweep) override { return total(forces_and(sweep, NoUpdate{})).elements; }

  ElementTally sum_stiffness(ElementSweep const& sweep) override {
    return total(run_kernels(sweep, stiffness_kernel, NoUpdate{})).elements;
  }

  void step(ElementSweep const& sweep, TimeStep const& update, Between const& between) override {
    log_.push_back(total(advance(sweep, update, between)));
  }

  void move(TimeStep const& update) override { log_.push_back(total(move_nodes(update))); }

  void relax(ElementSweep const& sweep, RelaxationStep const& update, Between const& between) override {
    damping_.observe(log_.emplace_back(total(advance(sweep, damping_.damped(update), between))));
  }

  AdaptiveDamping damping() const override { return damping_; }
  void set_damping(AdaptiveDamping const& damping) override { damping_ = damping; }
  int batch() const override { return 1; }
  std::vector<SweepTally> collect() override { return std::exchange(log_, {}); }

 private:
  /// The nodes of late lifts come last in a tile, so those that are absent can be left off its end.
  void add_active_part(Tile const& whole, std::vector<bool> const& blocks, std::vector<bool> const& nodes) {
    Tile tile = whole;
    tile.first_run = static_cast<int>(active_.runs.size());
    for (int i = whole.first_run; i < whole.end_run; ++i) {
      if (!blocks[whole_.runs[i].block]) continue;
      active_.runs.push_back(whole_.runs[i]);
      elements_ += whole_.runs[i].count;
    }
    tile.end_run = static_cast<int>(active_.runs.size());
    while (tile.end_dof > tile.first_dof && !nodes[tile.end_dof / kDofsPerNode - 1]) tile.end_dof -= kDofsPerNode;
    if (tile.end_run > tile.first_run || tile.end_dof > tile.first_dof) active_.tiles.push_back(tile);
  }

  SweepTally total(SweepTally const& own) const { return neighbours_ != nullptr ? neighbours_->total(own) : own; }

  /// Makes the force on shared nodes whole on the way, if one is given.
  template <class Work>
  SweepTally for_tiles(double* exchanged, Work const& work) const {
    std::vector<SweepTally> tallies(active_.tiles.size());
    auto const do_tile = [&](int tile) {
      [[maybe_unused]] FlushDenormals const flush;
      SweepTally own;
      work(active_.tiles[tile], own);
      if (active_.tiles[tile].first_dof < whole_.first_foreign || active_.tiles[tile].zone != Zone::kShared)
        tallies[tile] = own;
    };
    auto first = active_.first_tile.begin();
    for (Zone const zone : {Zone::kBorder, Zone::kInterior, Zone::kShared}) {
      for (; first + 1 != active_.first_tile.end() && active_.tiles[*first].zone == zone; ++first) {
        for_colour(first[0], first[1], do_tile);
        if (exchanged != nullptr && zone == Zone::kInterior) neighbours_->poll();
      }
      if (exchanged != nullptr && zone == Zone::kBorder) neighbours_->send(exchanged);
      if (exchanged != nullptr && zone == Zone::kInterior) neighbours_->receive(exchanged);
    }
    SweepTally sum;
    for (SweepTally const& tally : tallies) sum.add(tally);
    return sum;
  }

  template <class Work>
  void for_colour(int first, int end, Work const& do_tile) const {
    if (elements_ < kFewestForThreads) {
      for (int tile = first; tile < end; ++tile) do_tile(tile);
    } else {
      for_each_part(end - first, [&](int i) { do_tile(first + i); });
    }
  }

  template <class Choose, class Update>
  SweepTally run_kernels(ElementSweep const& sweep, Choose const& choose, Update const& update) const {
    std::vector<RunKernel> kernels;
    kernels.reserve(blocks_.size());
    for (ElementBlock const& block : blocks_) kernels.push_back(choose(block));
    return for_tiles(neighbours_ != nullptr ? sweep.force : nullptr, [&](Tile const& tile, SweepTally& tally) {
      for (int i = tile.first_run; i < tile.end_run; ++i) {
        Run const& run = active_.runs[i];
        kernels[run.block](blocks_[run.block], run, sweep, tally.elements);
      }
      move_tile(tile, update, tally);
    });
  }

  template <class Update>
  SweepTally forces_and(ElementSweep const& sweep, Update const& update) const {
    return run_kernels(
        sweep, [&sweep](ElementBlock const& block) { return force_kernel(block, sweep); }, update);
  }

  template <class Update>
  SweepTally move_nodes(Update const& update) const {
    return for_tiles(nullptr, [&update](Tile const& tile, SweepTally& tally) { move_tile(tile, update, tally); });
  }

  template <class Update>
  SweepTally advance(ElementSweep const& sweep, Update const& update, Between const& between) {
    if (!between) return forces_and(sweep, update);
    ElementTally const elements = forces_and(sweep, NoUpdate{}).elements;
    between();
    SweepTally tally = move_nodes(update);
    tally.elements = elements;
    return tally;
  }

  Blocks blocks_;
  Schedule whole_, active_;
  Neighbours* neighbours_;
  int elements_ = 0;
  AdaptiveDamping damping_;
  std::vector<SweepTally> log_;
};

}  // namespace

std::unique_ptr<Sweeper> make_tile_sweeper(Blocks const& blocks, Schedule const& whole, Neighbours* neighbours) {
  return std::make_unique<TileSweeper>(blocks, whole, neighbours);
}

}  // namespace highfill

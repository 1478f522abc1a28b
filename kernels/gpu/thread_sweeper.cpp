// The GPU's sweep: one launch for each kind of element kernel, however many blocks there are; one that sums the corner
// forces at the nodes and moves them; and three small ones that fold the sums into a log. The host reads the log only
// once in a batch of sweeps.
#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

#include "kernels/damper.hpp"
#include "kernels/gpu/active_mesh.hpp"
#include "kernels/gpu/element_threads.hpp"
#include "kernels/sweeper.hpp"

namespace highfill {
namespace {

constexpr int kBatch = 10;
constexpr int kColumns = int{WarpSums::kFirstOfNodes} + int{RelaxationStep::kSums};
constexpr std::size_t kMostMiddleRows = 256;

struct Control {
  Alarms alarms;
  Damper damper;
};

struct NoUpdate {
  enum Sum { kSums };
};

/// One thread for each direction of each active node, or with no adjacency for every slot.
template <class Update>
struct NodeThreads {
  Slot const* nodes;
  unsigned const *first, *corners;
  double const* corner_forces;
  double* force;
  std::size_t count;
  Update update;
  Control const* control;
  WarpSums sums;

  KOKKOS_INLINE_FUNCTION std::size_t assemble(std::size_t thread) const {
    if (nodes == nullptr) return thread;
    std::size_t const node = thread / 3, direction = thread % 3;
    double sum = 0;
    for (unsigned k = first[node]; k < first[node + 1]; ++k)
      sum += corner_forces[std::size_t{3} * corners[k] + direction];
    force[nodes[node] + direction] = sum;
    return nodes[node] + direction;
  }

  KOKKOS_INLINE_FUNCTION void operator()(std::size_t thread) const {
    double own[RelaxationStep::kSums] = {};
    if (thread < count) move(update, assemble(thread), own);
    for (int k = 0; k < Update::kSums; ++k) sums.add(WarpSums::kFirstOfNodes + k, thread, own[k]);
  }

  KOKKOS_INLINE_FUNCTION void move(NoUpdate /*none*/, std::size_t /*slot*/, double* /*own*/) const {}
  KOKKOS_INLINE_FUNCTION void move(TimeStep const& step, std::size_t slot, double* own) const { step(slot, own); }
  KOKKOS_INLINE_FUNCTION void move(RelaxationStep const& step, std::size_t slot, double* own) const {
    control->damper.damped(step)(slot, own);
  }
};

/// Folds the rows of one table into the fewer rows of the next, and clears them.
struct FoldRows {
  WarpSums from, to;
  std::size_t element_rows, node_rows;  // that are in use

  KOKKOS_INLINE_FUNCTION void operator()(std::size_t thread) const {
    for (int column = 0; column < kColumns; ++column) {
      double value = 0;
      for (std::size_t row = thread; row < (column < WarpSums::kFirstOfNodes ? element_rows : node_rows);
           row += to.rows * kWarp) {
        value = WarpSums::joined(column, value, from.at(column, row));
        from.at(column, row) = 0;
      }
      to.add(column, thread, value);
    }
  }
};

struct WriteTally {
  WarpSums totals;
  Control* control;
  SweepTally* tally;
  bool relaxes;

  KOKKOS_INLINE_FUNCTION void operator()(std::size_t /*only*/) const {
    double const* const sum = totals.table;
    SweepTally own;
    own.elements.stress_work = sum[WarpSums::kStressWork];
    own.elements.elastic_work = sum[WarpSums::kElasticWork];
    own.elements.hourglass_work = sum[WarpSums::kHourglassWork];
    own.elements.viscous_work = sum[WarpSums::kViscousWork];
    own.elements.error = sum[WarpSums::kError];
    own.elements.bend = sum[WarpSums::kBend];
    own.elements.change = sum[WarpSums::kChange];
    own.elements.elastic_change = sum[WarpSums::kElasticChange];
    own.elements.fastest = sum[WarpSums::kFastest];
    for (int k = 0; k < RelaxationStep::kSums; ++k) own.nodes[k] = sum[WarpSums::kFirstOfNodes + k];
    control->alarms.write_to(own.elements);
    if (relaxes) control->damper.observe(own);
    *tally = own;
    control->alarms = Alarms();
    for (int column = 0; column < kColumns; ++column) totals.table[column] = 0;
  }
};

class ThreadSweeper : public Sweeper {
 public:
  ThreadSweeper(Blocks const& blocks, Schedule const& whole, std::size_t corners)
      : blocks_(blocks), on_device_(uploaded("highfill::blocks", blocks)), slot_count_(whole.tiles.back().end_slot) {
    if (corners >= std::numeric_limits<unsigned>::max())
      throw std::length_error("the model has too many elements for one GPU");
    std::vector<Run> packs;
    for (Run const& run : whole.runs) {
      for (int first = 0; first < run.count; first += kWarp)
        packs.push_back({run.block, run.first + first, std::min(+kWarp, run.count - first)});
    }
    all_packs_ = uploaded("highfill::packs", packs);
    corner_forces_ = uninitialised<double>("highfill::corner_forces", 3 * corners);
    std::size_t const rows = std::max(packs.size(), warps_for(slot_count_));
    std::size_t const middle_rows = std::min(kMostMiddleRows, warps_for(rows));
    tables_ = Field("highfill::warp_sums", kColumns * (rows + middle_rows + 1));
    sums_ = {tables_.data(), rows};
    middle_ = {sums_.table + kColumns * rows, middle_rows};
    totals_ = {middle_.table + kColumns * middle_rows, 1};
    control_ = uploaded("highfill::control", std::vector<Control>(1));
    log_ = uninitialised<SweepTally>("highfill::sweep_log", kBatch);
  }

  void activate(std::vector<bool> const& blocks, std::vector<bool> const& /*nodes*/) override {
    // Blocks that run the same kernels are of one kind.
    samples_.clear();
    std::vector<int> kind_of_block(blocks_.size(), -1);
    for (std::size_t i = 0; i < blocks_.size(); ++i) {
      if (!blocks[i]) continue;
      auto const alike = std::find_if(samples_.begin(), samples_.end(), [&](ElementBlock const* sample) {
        return force_threads(*sample, {}) == force_threads(blocks_[i], {});
      });
      kind_of_block[i] = static_cast<int>(alike - samples_.begin());
      if (alike == samples_.end()) samples_.push_back(&blocks_[i]);
    }
    active_ = {};
    active_ = compact_mesh(on_device_, blocks_[0].slots, all_packs_, kind_of_block, static_cast<int>(samples_.size()));
  }

  ElementTally sum_forces(ElementSweep const& sweep) override {
    launch_forces(sweep);
    return finish_at_once(sweep);
  }

  ElementTally sum_stiffness(ElementSweep const& sweep) override {
    launch_elements(sweep, stiffness_threads);
    return finish_at_once(sweep);
  }

  void step(ElementSweep const& sweep, TimeStep const& update, Between const& between) override {
    advance(sweep, update, between);
  }

  void move(TimeStep const& update) override { write_tally(false, launch_nodes(nullptr, update), false); }

  void relax(ElementSweep const& sweep, RelaxationStep const& update, Between const& between) override {
    advance(sweep, update, between);
  }

  void restart_damping() override { upload(std::vector<Control>(1), control_); }

  int batch() const override { return kBatch; }

  std::vector<SweepTally> collect() override {
    if (logged_ == 0) return {};
    std::vector<SweepTally> tallies = downloaded(log_);
    tallies.resize(std::exchange(logged_, 0));
    return tallies;
  }

 private:
  template <class Choose>
  void launch_elements(ElementSweep sweep, Choose const& choose) {
    sweep.corner_forces = corner_forces_.data();
    sweep.first_corner = blocks_[0].slots;
    for (std::size_t kind = 0; kind < samples_.size(); ++kind) {
      std::size_t const first = active_.first_pack[kind];
      choose (*samples_[kind])({on_device_.data(),
                                active_.packs.data() + first,
                                active_.first_pack[kind + 1] - first,
                                {sums_.table + first, sums_.rows},
                                &control_.data()->alarms},
                               sweep);
    }
  }

  void launch_forces(ElementSweep const& sweep) {
    launch_elements(sweep, [&sweep](ElementBlock const& block) { return force_threads(block, sweep); });
  }

  /// Sums the corner forces into `force`, if that is given. Returns the rows of sums that it leaves.
  template <class Update>
  std::size_t launch_nodes(double* force, Update const& update) {
    Adjacency const& meeting = active_.adjacency;
    std::size_t const count = force == nullptr ? slot_count_ : 3 * meeting.nodes.size();
    for_each_thread("highfill::nodes", warps_for(count),
                    NodeThreads<Update>{force == nullptr ? nullptr : meeting.nodes.data(), meeting.first.data(),
                                        meeting.corners.data(), corner_forces_.data(), force, count, update,
                                        control_.data(), sums_});
    return warps_for(count);
  }

  template <class Update>
  void advance(ElementSweep const& sweep, Update const& update, Between const& between) {
    launch_forces(sweep);
    if (between) {
      launch_nodes(sweep.force, NoUpdate{});
      between();
    }
    write_tally(sweep.purpose != Purpose::kTrial, launch_nodes(between ? nullptr : sweep.force, update),
                std::is_same_v<Update, RelaxationStep>);
  }

  void write_tally(bool from_elements, std::size_t node_rows, bool relaxes) {
    if (logged_ == kBatch) throw std::logic_error("more sweeps were queued than the log holds");
    for_each_thread("highfill::fold_sums", middle_.rows,
                    FoldRows{sums_, middle_, from_elements ? active_.first_pack.back() : 0, node_rows});
    for_each_thread("highfill::fold_sums", 1, FoldRows{middle_, totals_, middle_.rows, middle_.rows});
    for_each_index("highfill::write_tally", 1, WriteTally{totals_, control_.data(), log_.data() + logged_++, relaxes});
  }

  ElementTally finish_at_once(ElementSweep const& sweep) {
    if (logged_ > 0) throw std::logic_error("queued sweeps were not collected");
    if (sweep.force != nullptr) launch_nodes(sweep.force, NoUpdate{});
    write_tally(true, 0, false);
    return collect()[0].elements;
  }

  Blocks blocks_;
  DeviceArray<ElementBlock> on_device_;
  std::size_t slot_count_;
  DeviceArray<Run> all_packs_;
  ActiveMesh active_;
  std::vector<ElementBlock const*> samples_;  // one of each kind
  Field corner_forces_, tables_;
  WarpSums sums_, middle_, totals_;
  DeviceArray<Control> control_;
  DeviceArray<SweepTally> log_;
  int logged_ = 0;
};

}  // namespace

std::unique_ptr<Sweeper> make_thread_sweeper(Blocks const& blocks, Schedule const& whole, std::size_t corners) {
  return std::make_unique<ThreadSweeper>(blocks, whole, corners);
}

}  // namespace highfill

// The GPU's sweep: one launch for each kind of element kernel, however many blocks there are; one that sums the corner
// forces at the nodes and moves them; and three small ones that fold the sums into a log. The host reads the log only
// once in a batch of sweeps. Among several ranks, the border goes first, and the host takes part in every sweep.
#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

#include "kernels/gpu/active_mesh.hpp"
#include "kernels/gpu/node_threads.hpp"
#include "kernels/sweeper.hpp"

namespace highfill {
namespace {

constexpr int kBatch = 10;
constexpr std::size_t kMostMiddleRows = 256;

class ThreadSweeper : public Sweeper {
 public:
  ThreadSweeper(Blocks const& blocks, Schedule const& whole, std::size_t corners, Neighbours* neighbours)
      : blocks_(blocks), neighbours_(neighbours), first_foreign_(whole.first_foreign), end_dof_(whole.end_dof) {
    if (corners >= std::numeric_limits<unsigned>::max())
      throw std::length_error("the model has too many elements for one GPU");
    std::vector<Run> packs;
    std::size_t border_packs = 0;
    for (Tile const& tile : whole.tiles) {
      for (int i = tile.first_run; i < tile.end_run; ++i) {
        Run const& run = whole.runs[i];
        for (int first = 0; first < run.count; first += kWarp)
          packs.push_back({run.block, run.first + first, std::min(+kWarp, run.count - first)});
      }
      if (tile.zone == Zone::kBorder) border_packs = packs.size();
    }
    whole_ = {uploaded("highfill::blocks", blocks), blocks.empty() ? nullptr : blocks[0].dofs,
              uploaded("highfill::packs", packs), border_packs, whole.first_shared};
    corner_forces_ = uninitialised<double>("highfill::corner_forces", 3 * corners);
    std::size_t const rows = std::max(packs.size(), warps_for(end_dof_) + 1);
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
    active_ = compact_mesh(whole_, kind_of_block, static_cast<int>(samples_.size()));
  }

  void change_laws(Blocks const& blocks) override {
    blocks_ = blocks;
    upload(blocks, whole_.blocks);
  }

  ElementTally sum_forces(ElementSweep const& sweep) override {
    return sum_at_once(sweep, [&sweep](ElementBlock const& block) { return force_threads(block, sweep); });
  }

  ElementTally sum_stiffness(ElementSweep const& sweep) override { return sum_at_once(sweep, stiffness_threads); }

  void step(ElementSweep const& sweep, TimeStep const& update, Between const& between) override {
    advance(sweep, update, between);
  }

  void move(TimeStep const& update) override { write_tally(false, move_dofs(update, 0, 0), false); }

  void relax(ElementSweep const& sweep, RelaxationStep const& update, Between const& between) override {
    advance(sweep, update, between);
  }

  AdaptiveDamping damping() const override { return downloaded(control_)[0].damping; }
  void set_damping(AdaptiveDamping const& damping) override { upload(std::vector<Control>{{{}, damping}}, control_); }

  int batch() const override { return kBatch; }

  std::vector<SweepTally> collect() override {
    if (logged_ == 0) return {};
    std::vector<SweepTally> tallies = downloaded(log_);
    tallies.resize(std::exchange(logged_, 0));
    return tallies;
  }

 private:
  template <class Choose>
  void launch_elements(Zone zone, ElementSweep sweep, Choose const& choose) {
    sweep.corner_forces = corner_forces_.data();
    sweep.first_corner = whole_.dofs;
    std::size_t const* const first = active_.first_pack.data() + (zone == Zone::kBorder ? 0 : samples_.size());
    for (std::size_t kind = 0; kind < samples_.size(); ++kind) {
      choose (*samples_[kind])({whole_.blocks.data(),
                                active_.packs.data() + first[kind],
                                first[kind + 1] - first[kind],
                                {sums_.table + first[kind], sums_.rows},
                                &control_.data()->alarms},
                               sweep);
    }
  }

  /// Sums the corner forces on a range of the active nodes, and moves them. Returns the rows of sums that it leaves.
  template <class Update>
  std::size_t assemble(double* force, Update const& update, std::size_t first, std::size_t end) {
    Adjacency const& meeting = active_.adjacency;
    std::size_t const count = force == nullptr ? 0 : 3 * (end - first);
    for_each_thread(
        "highfill::nodes", warps_for(count),
        NodeThreads<Update>{meeting.nodes.data() + first, meeting.first.data() + first, meeting.corners.data(),
                            corner_forces_.data(), force, count, 0, first_foreign_, update, control_.data(), sums_});
    return warps_for(count);
  }

  /// Moves the DOFs from this one on, with so many rows of sums in use. Returns how many are in use then.
  template <class Update>
  std::size_t move_dofs(Update const& update, Dof first, std::size_t rows) {
    std::size_t const count = end_dof_ - first;
    for_each_thread("highfill::nodes", warps_for(count),
                    NodeThreads<Update>{nullptr,
                                        nullptr,
                                        nullptr,
                                        nullptr,
                                        nullptr,
                                        count,
                                        first,
                                        first_foreign_,
                                        update,
                                        control_.data(),
                                        {sums_.table + rows, sums_.rows}});
    return rows + warps_for(count);
  }

  /// Leaves the whole force on shared nodes, and has moved the others. Returns the rows of sums that it leaves.
  template <class Choose, class Update>
  std::size_t launch_sweep(ElementSweep const& sweep, Choose const& choose, Update const& update) {
    bool const exchanges = neighbours_ != nullptr && sweep.force != nullptr;
    launch_elements(Zone::kBorder, sweep, choose);
    assemble(sweep.force, NoUpdate{}, active_.adjacency.unshared, active_.adjacency.nodes.size());
    if (exchanges) neighbours_->send(sweep.force);
    launch_elements(Zone::kInterior, sweep, choose);
    std::size_t const rows = assemble(sweep.force, update, 0, active_.adjacency.unshared);
    if (exchanges) neighbours_->receive(sweep.force);
    return rows;
  }

  template <class Update>
  void advance(ElementSweep const& sweep, Update const& update, Between const& between) {
    auto const forces = [&sweep](ElementBlock const& block) { return force_threads(block, sweep); };
    std::size_t rows = 0;
    if (between) {
      launch_sweep(sweep, forces, NoUpdate{});
      between();
    } else {
      rows = launch_sweep(sweep, forces, update);
    }
    write_tally(sweep.purpose != Purpose::kTrial, move_dofs(update, between ? 0 : whole_.first_shared, rows),
                std::is_same_v<Update, RelaxationStep>);
  }

  void write_tally(bool from_elements, std::size_t node_rows, bool relaxes) {
    if (logged_ == kBatch) throw std::logic_error("more sweeps were queued than the log holds");
    for_each_thread("highfill::fold_sums", middle_.rows,
                    FoldRows{sums_, middle_, from_elements ? active_.first_pack.back() : 0, node_rows});
    for_each_thread("highfill::fold_sums", 1, FoldRows{middle_, totals_, middle_.rows, middle_.rows});
    SweepTally* const entry = log_.data() + logged_++;
    for_each_index("highfill::write_tally", 1,
                   WriteTally{totals_, control_.data(), entry, relaxes && neighbours_ == nullptr});
    if (neighbours_ == nullptr) return;
    SweepTally const total = neighbours_->total(downloaded(log_)[logged_ - 1]);
    for_each_index("highfill::write_total", 1, WriteTotal{total, control_.data(), entry, relaxes});
  }

  template <class Choose>
  ElementTally sum_at_once(ElementSweep const& sweep, Choose const& choose) {
    if (logged_ > 0) throw std::logic_error("queued sweeps were not collected");
    launch_sweep(sweep, choose, NoUpdate{});
    write_tally(true, 0, false);
    return collect()[0].elements;
  }

  Blocks blocks_;
  Neighbours* neighbours_;
  Dof first_foreign_, end_dof_;
  WholeMesh whole_;
  ActiveMesh active_;
  std::vector<ElementBlock const*> samples_;  // one of each kind
  Field corner_forces_, tables_;
  WarpSums sums_, middle_, totals_;
  DeviceArray<Control> control_;
  DeviceArray<SweepTally> log_;
  int logged_ = 0;
};

}  // namespace

std::unique_ptr<Sweeper> make_thread_sweeper(Blocks const& blocks, Schedule const& whole, std::size_t corners,
                                             Neighbours* neighbours) {
  return std::make_unique<ThreadSweeper>(blocks, whole, corners, neighbours);
}

}  // namespace highfill

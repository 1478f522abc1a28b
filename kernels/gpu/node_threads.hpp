// The kernels that follow the elements' in a GPU's sweep: they move the nodes, and fold the sums into a log.
#pragma once

#include "kernels/adaptive_damping.hpp"
#include "kernels/gpu/element_threads.hpp"

namespace highfill {

constexpr int kColumns = int{WarpSums::kFirstOfNodes} + int{RelaxationStep::kSums};

struct Control {
  Alarms alarms;
  AdaptiveDamping damping;
};

/// One thread for each direction of each listed node, or with no list for each DOF from the first.
template <class Update>
struct NodeThreads {
  Dof const* nodes;
  unsigned const *first, *corners;
  double const* corner_forces;
  double* force;
  std::size_t count;
  Dof first_dof, first_foreign;
  Update update;
  Control const* control;
  WarpSums sums;

  KOKKOS_INLINE_FUNCTION std::size_t assemble(std::size_t thread) const {
    if (nodes == nullptr) return first_dof + thread;
    std::size_t const node = thread / 3, direction = thread % 3;
    double sum = 0;
    for (unsigned k = first[node]; k < first[node + 1]; ++k)
      sum += corner_forces[std::size_t{3} * corners[k] + direction];
    force[nodes[node] + direction] = sum;
    return nodes[node] + direction;
  }

  KOKKOS_INLINE_FUNCTION void operator()(std::size_t thread) const {
    double own[RelaxationStep::kSums] = {};
    std::size_t const dof = thread < count ? assemble(thread) : first_foreign;
    if (thread < count) move(update, dof, own);
    for (int k = 0; k < Update::kSums; ++k)
      sums.add(WarpSums::kFirstOfNodes + k, thread, dof < first_foreign ? own[k] : 0);
  }

  KOKKOS_INLINE_FUNCTION void move(NoUpdate /*none*/, std::size_t /*dof*/, double* /*own*/) const {}
  KOKKOS_INLINE_FUNCTION void move(TimeStep const& step, std::size_t dof, double* own) const { step(dof, own); }
  KOKKOS_INLINE_FUNCTION void move(RelaxationStep const& step, std::size_t dof, double* own) const {
    control->damping.damped(step)(dof, own);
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
    own.elements.carried = sum[WarpSums::kCarried];
    own.elements.fastest = sum[WarpSums::kFastest];
    for (int k = 0; k < RelaxationStep::kSums; ++k) own.nodes[k] = sum[WarpSums::kFirstOfNodes + k];
    control->alarms.write_to(own.elements);
    if (relaxes) control->damping.observe(own);
    *tally = own;
    control->alarms = Alarms();
    for (int column = 0; column < kColumns; ++column) totals.table[column] = 0;
  }
};

/// Puts the tally of all ranks in place of this one's.
struct WriteTotal {
  SweepTally total;
  Control* control;
  SweepTally* tally;
  bool relaxes;

  KOKKOS_INLINE_FUNCTION void operator()(std::size_t /*only*/) const {
    *tally = total;
    if (relaxes) control->damping.observe(*tally);
  }
};

}  // namespace highfill

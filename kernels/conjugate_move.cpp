#include "kernels/conjugate_move.hpp"

namespace highfill {
namespace {

// T is one slot on the GPU, and a node's four on the CPU.

template <class T>
HIGHFILL_INLINE T compliance_at(CoarseNode const& node, std::size_t direction, T mobility) {
  T own{};
  if constexpr (kLanesOf<T> == 1) {
    own = node.compliance[direction];
  } else {
    own = T{node.compliance[0], node.compliance[1], node.compliance[2], node.compliance[3]};
  }
  return own > 0.0 ? own : mobility;
}

template <class T>
struct MeasureLeaf {
  ConjugateFields fields;
  CoarseNode const* nodes;
  int const* first_member;
  Slot const* members;
  int last_member;
  double *residual, *fall, *sums;

  KOKKOS_INLINE_FUNCTION void operator()(std::size_t thread) const {
    using Sum = ConjugateSums;
    std::size_t const leaf = thread * kLanesOf<T> / kSlotsPerNode, direction = thread * kLanesOf<T> % kSlotsPerNode;
    T own[Sum::kCount] = {}, of_residual[kCoarseFunctions] = {}, of_fall[kCoarseFunctions] = {};
    for (int member = first_member[leaf]; member < first_member[leaf + 1]; ++member) {
      std::size_t const slot = members[member] + direction;
      if constexpr (kLanesOf < T >> 1) fetch(members[smaller(member + kAhead, last_member)]);
      CoarseNode const& node = nodes[slot / kSlotsPerNode];
      T const mu = load<T>(fields.mobility + slot), f = load<T>(fields.force + slot);
      T const trial = mu > 0.0 ? load<T>(fields.external + slot) - f : T{};
      T const r = load<T>(fields.residual + slot), y = r - trial, s = load<T>(fields.step + slot);
      T const mass = mu > 0.0 ? 1.0 / (mu > 0.0 ? mu : splat<T>(1)) : T{};
      own[Sum::kStepResidual] += s * r;
      own[Sum::kStepFall] += s * y;
      own[Sum::kStepStep] += mass * s * s;
      own[Sum::kIncrement] += mass * squared(load<T>(fields.increment + slot));
      own[Sum::kDrivenForce] -= smaller(mu, T{}) * f * f;
      own[Sum::kTrial] += mu * trial * trial;
      add_products(mu, r, y, own + Sum::kByMobility);
      add_products(compliance_at(node, direction, mu), r, y, own + Sum::kByCompliance);
      HIGHFILL_UNROLL
      for (int k = 0; k < kCoarseFunctions; ++k) {
        of_residual[k] += double{node.functions[k]} * r;
        of_fall[k] += double{node.functions[k]} * y;
      }
    }
    HIGHFILL_UNROLL
    for (int k = 0; k < kCoarseFunctions; ++k) {
      store(residual + (leaf * kCoarseFunctions + k) * kSlotsPerNode + direction, of_residual[k]);
      store(fall + (leaf * kCoarseFunctions + k) * kSlotsPerNode + direction, of_fall[k]);
    }
    HIGHFILL_UNROLL
    for (int k = 0; k < Sum::kCount; ++k) sums[thread * Sum::kCount + k] = total(own[k]);
  }

  /// A leaf's nodes lie in short runs, which the CPU does not foresee.
  static constexpr int kAhead = 24;
  HIGHFILL_INLINE void fetch(Slot slot) const {
    __builtin_prefetch(nodes + slot / kSlotsPerNode, 0, 2);
    for (double const* field : {fields.external, fields.mobility}) __builtin_prefetch(field + slot, 0, 2);
    for (double const* field : {fields.increment, fields.step, fields.residual, fields.force})
      __builtin_prefetch(field + slot, 0, 2);
  }

  HIGHFILL_INLINE static double total(T value) {
    if constexpr (kLanesOf<T> == 1) {
      return value;
    } else {
      return value[0] + value[1] + value[2];
    }
  }

  HIGHFILL_INLINE static void add_products(T weight, T r, T y, T* sums) {
    sums[ConjugateSums::kResidualResidual] += weight * r * r;
    sums[ConjugateSums::kResidualFall] += weight * r * y;
    sums[ConjugateSums::kFallFall] += weight * y * y;
  }
};

template <class T>
struct MoveNode {
  ConjugateFields fields;
  CoarseNode const* nodes;
  int const* leaf_of_node;
  double const* coarse_motion;
  ConjugateMove move;

  KOKKOS_INLINE_FUNCTION void operator()(std::size_t thread) const {
    std::size_t const slot = thread * kLanesOf<T>, direction = slot % kSlotsPerNode;
    int const leaf = leaf_of_node[slot / kSlotsPerNode];
    if (leaf < 0) return;
    CoarseNode const& node = nodes[slot / kSlotsPerNode];
    T const mu = load<T>(fields.mobility + slot), s = load<T>(fields.step + slot), r = load<T>(fields.residual + slot);
    T const trial = mu > 0.0 ? load<T>(fields.external + slot) - load<T>(fields.force + slot) : T{};
    T const residual = r + move.theta * (trial - r);
    T response = compliance_at(node, direction, mu) * residual;
    HIGHFILL_UNROLL
    for (std::size_t k = 0; k < kCoarseFunctions; ++k) {
      response += double{node.functions[k]} *
                  load<T>(coarse_motion + std::size_t{kSlotsPerLeaf} * leaf + k * kSlotsPerNode + direction);
    }
    T const step = mu > 0.0 ? move.push * response + move.carry * s : T{};
    store(fields.increment + slot, load<T>(fields.increment + slot) + ((move.theta - 1) * s + step));
    store(fields.step + slot, step);
    store(fields.residual + slot, residual);
    store(fields.force + slot, T{});
  }
};

/// Launches Kernel<T> over so many nodes or leaves, and returns the number of threads.
template <template <class> class Kernel, class... Members>
std::size_t for_slots(char const* label, std::size_t count, Members const&... members) {
#if !defined(__CUDACC__)
  using WholeNode = double __attribute__((vector_size(sizeof(double) * kSlotsPerNode)));
  if (!device().like_gpu) {
    for_each_index(label, count, Kernel<WholeNode>{members...});
    return count;
  }
#endif
  for_each_index(label, count * kSlotsPerNode, Kernel<double>{members...});
  return count * kSlotsPerNode;
}

}  // namespace

std::array<double, ConjugateSums::kCount> measure_step(ConjugateFields const& fields,
                                                       DeviceArray<CoarseNode> const& nodes, Leaves const& leaves) {
  double* const sums = leaves.sums.data();
  std::size_t const threads = for_slots<MeasureLeaf>("highfill::measure_step", leaves.first_member.size() - 1, fields,
                                                     nodes.data(), leaves.first_member.data(), leaves.members.data(),
                                                     static_cast<int>(leaves.members.size()) - 1,
                                                     leaves.residual.data(), leaves.fall.data(), sums);
  return ordered_sums<ConjugateSums::kCount>(
      "highfill::step_sums", threads, KOKKOS_LAMBDA(std::size_t thread, double* total) {
        for (int k = 0; k < ConjugateSums::kCount; ++k) total[k] += sums[thread * ConjugateSums::kCount + k];
      });
}

std::array<double, 2> coarse_work(Field const& motion, Leaves const& leaves) {
  Field const residual = leaves.residual, fall = leaves.fall;
  return ordered_sums<2>(
      "highfill::coarse_work", motion.size(), KOKKOS_LAMBDA(std::size_t i, double* sum) {
        sum[0] += motion(i) * residual(i);
        sum[1] += motion(i) * fall(i);
      });
}

void move_conjugately(ConjugateFields const& fields, DeviceArray<CoarseNode> const& nodes,
                      DeviceArray<int> const& leaf_of_node, Field const& coarse_motion, ConjugateMove const& move) {
  for_slots<MoveNode>("highfill::move_conjugately", leaf_of_node.size(), fields, nodes.data(), leaf_of_node.data(),
                      coarse_motion.data(), move);
}

}  // namespace highfill

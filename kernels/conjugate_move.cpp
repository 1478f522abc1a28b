#include "kernels/conjugate_move.hpp"

namespace highfill {
namespace {

// T is one DOF on the GPU, and a node's four on the CPU.

template <class T>
HIGHFILL_INLINE T compliance_at(CoarseNode const& node, std::size_t direction, T inverse_mass) {
  T own{};
  if constexpr (kLanesOf<T> == 1) {
    own = node.compliance[direction];
  } else {
    own = T{node.compliance[0], node.compliance[1], node.compliance[2], node.compliance[3]};
  }
  return own > 0.0 ? own : inverse_mass;
}

template <class T>
struct MeasureLeaf {
  ConjugateFields fields;
  CoarseNode const* nodes;
  int const* first_member;
  Dof const* members;
  int last_member;
  double *residual, *residual_change, *sums;

  KOKKOS_INLINE_FUNCTION void operator()(std::size_t thread) const {
    using Sum = ConjugateSums;
    std::size_t const leaf = thread * kLanesOf<T> / kDofsPerNode, direction = thread * kLanesOf<T> % kDofsPerNode;
    T own[Sum::kCount] = {}, of_residual[kCoarseFunctions] = {}, of_change[kCoarseFunctions] = {};
    for (int member = first_member[leaf]; member < first_member[leaf + 1]; ++member) {
      std::size_t const dof = members[member] + direction;
      if constexpr (kLanesOf < T >> 1) fetch(members[smaller(member + kAhead, last_member)]);
      CoarseNode const& node = nodes[dof / kDofsPerNode];
      T const mu = load<T>(fields.inverse_mass + dof), f = load<T>(fields.force + dof);
      T const trial = mu > 0.0 ? load<T>(fields.external + dof) - f : T{};
      T const r = load<T>(fields.residual + dof), y = r - trial, s = load<T>(fields.step + dof);
      T const mass = mu > 0.0 ? 1.0 / (mu > 0.0 ? mu : splat<T>(1)) : T{};
      own[Sum::kStepResidual] += s * r;
      own[Sum::kStepChange] += s * y;
      own[Sum::kStepStep] += mass * s * s;
      T const increment = load<T>(fields.increment + dof);
      own[Sum::kIncrement] += mass * increment * increment;
      own[Sum::kVirtualWork] += increment * trial;
      own[Sum::kPrescribedForce] -= smaller(mu, T{}) * f * f;
      own[Sum::kTrial] += mu * trial * trial;
      add_products(mu, r, y, own + Sum::kByInverseMass);
      add_products(compliance_at(node, direction, mu), r, y, own + Sum::kByCompliance);
      HIGHFILL_UNROLL
      for (int k = 0; k < kCoarseFunctions; ++k) {
        of_residual[k] += double{node.functions[k]} * r;
        of_change[k] += double{node.functions[k]} * y;
      }
    }
    HIGHFILL_UNROLL
    for (int k = 0; k < kCoarseFunctions; ++k) {
      store(residual + (leaf * kCoarseFunctions + k) * kDofsPerNode + direction, of_residual[k]);
      store(residual_change + (leaf * kCoarseFunctions + k) * kDofsPerNode + direction, of_change[k]);
    }
    HIGHFILL_UNROLL
    for (int k = 0; k < Sum::kCount; ++k) sums[thread * Sum::kCount + k] = total(own[k]);
  }

  /// A leaf's nodes lie in short runs, which the CPU does not foresee.
  static constexpr int kAhead = 24;
  HIGHFILL_INLINE void fetch(Dof dof) const {
    __builtin_prefetch(nodes + dof / kDofsPerNode, 0, 2);
    for (double const* field : {fields.external, fields.inverse_mass}) __builtin_prefetch(field + dof, 0, 2);
    for (double const* field : {fields.increment, fields.step, fields.residual, fields.force})
      __builtin_prefetch(field + dof, 0, 2);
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
    sums[ConjugateSums::kResidualChange] += weight * r * y;
    sums[ConjugateSums::kChangeChange] += weight * y * y;
  }
};

template <class T>
struct MoveNode {
  ConjugateFields fields;
  CoarseNode const* nodes;
  int const* leaf_of_node;
  double const *coarse_motion, *given_response;
  ConjugateMove move;

  KOKKOS_INLINE_FUNCTION void operator()(std::size_t thread) const {
    std::size_t const dof = thread * kLanesOf<T>, direction = dof % kDofsPerNode;
    int const leaf = leaf_of_node[dof / kDofsPerNode];
    if (leaf < 0) return;
    CoarseNode const& node = nodes[dof / kDofsPerNode];
    T const mu = load<T>(fields.inverse_mass + dof), s = load<T>(fields.step + dof), r = load<T>(fields.residual + dof);
    T const trial = mu > 0.0 ? load<T>(fields.external + dof) - load<T>(fields.force + dof) : T{};
    T const residual = r + move.theta * (trial - r);
    T response = compliance_at(node, direction, mu) * residual;
    HIGHFILL_UNROLL
    for (std::size_t k = 0; k < kCoarseFunctions; ++k) {
      response += double{node.functions[k]} *
                  load<T>(coarse_motion + std::size_t{kDofsPerLeaf} * leaf + k * kDofsPerNode + direction);
    }
    if (given_response != nullptr) response = load<T>(given_response + dof);
    T const step = mu > 0.0 ? move.step_length * response + move.momentum * s : T{};
    store(fields.increment + dof, load<T>(fields.increment + dof) + ((move.theta - 1) * s + step));
    store(fields.step + dof, step);
    store(fields.residual + dof, residual);
    store(fields.force + dof, T{});
  }
};

/// Launches Kernel<T> over so many nodes or leaves, and returns the number of threads.
template <template <class> class Kernel, class... Members>
std::size_t for_dofs(char const* label, std::size_t count, Members const&... members) {
#if !defined(__CUDACC__)
  using WholeNode = double __attribute__((vector_size(sizeof(double) * kDofsPerNode)));
  if (!device().like_gpu) {
    for_each_index(label, count, Kernel<WholeNode>{members...});
    return count;
  }
#endif
  for_each_index(label, count * kDofsPerNode, Kernel<double>{members...});
  return count * kDofsPerNode;
}

}  // namespace

std::array<double, ConjugateSums::kCount> measure_step(ConjugateFields const& fields,
                                                       DeviceArray<CoarseNode> const& nodes, Leaves const& leaves) {
  double* const sums = leaves.sums.data();
  std::size_t const threads = for_dofs<MeasureLeaf>("highfill::measure_step", leaves.first_member.size() - 1, fields,
                                                    nodes.data(), leaves.first_member.data(), leaves.members.data(),
                                                    static_cast<int>(leaves.members.size()) - 1, leaves.residual.data(),
                                                    leaves.residual_change.data(), sums);
  return ordered_sums<ConjugateSums::kCount>(
      "highfill::step_sums", threads, KOKKOS_LAMBDA(std::size_t thread, double* total) {
        for (int k = 0; k < ConjugateSums::kCount; ++k) total[k] += sums[thread * ConjugateSums::kCount + k];
      });
}

std::array<double, 2> coarse_work(Field const& motion, Leaves const& leaves) {
  Field const residual = leaves.residual, residual_change = leaves.residual_change;
  return ordered_sums<2>(
      "highfill::coarse_work", motion.size(), KOKKOS_LAMBDA(std::size_t i, double* sum) {
        sum[0] += motion(i) * residual(i);
        sum[1] += motion(i) * residual_change(i);
      });
}

void move_conjugately(ConjugateFields const& fields, DeviceArray<CoarseNode> const& nodes,
                      DeviceArray<int> const& leaf_of_node, Field const& coarse_motion, double const* response,
                      ConjugateMove const& move) {
  for_dofs<MoveNode>("highfill::move_conjugately", leaf_of_node.size(), fields, nodes.data(), leaf_of_node.data(),
                     coarse_motion.data(), response, move);
}

void correct_residual(ConjugateFields const& fields, double theta, Field const& corrected) {
  for_each_index(
      "highfill::correct_residual", corrected.size(), KOKKOS_LAMBDA(std::size_t i) {
        double const r = fields.residual[i];
        corrected(i) = fields.inverse_mass[i] > 0 ? r + theta * (fields.external[i] - fields.force[i] - r) : 0;
      });
}

std::array<double, 2> response_work(ConjugateFields const& fields, std::size_t dofs, Field const& corrected,
                                    Field const& response) {
  return ordered_sums<2>(
      "highfill::response_work", dofs, KOKKOS_LAMBDA(std::size_t i, double* sum) {
        if (!(fields.inverse_mass[i] > 0)) return;
        sum[0] += response(i) * corrected(i);
        sum[1] += response(i) * (fields.residual[i] - (fields.external[i] - fields.force[i]));
      });
}

}  // namespace highfill

#include "kernels/shared_nodes.hpp"

namespace highfill {

void pack_shared(SharedNodes const& shared, double const* from, Field const& outgoing) {
  for_each_index(
      "highfill::pack_shared", outgoing.size(),
      KOKKOS_LAMBDA(std::size_t i) { outgoing(i) = from[shared.sent(i / 3) + i % 3]; });
}

void sum_shared(SharedNodes const& shared, Field const& incoming, double* to) {
  for_each_index(
      "highfill::sum_shared", 3 * shared.nodes.size(), KOKKOS_LAMBDA(std::size_t i) {
        double& own = to[shared.nodes(i / 3) + i % 3];
        double sum = -0.0;  // which, unlike 0, leaves the sign of a zero alone
        for (int k = shared.first_term(i / 3); k < shared.first_term(i / 3 + 1); ++k)
          sum += shared.terms(k) == SharedNodes::kOwn ? own : incoming(std::size_t{3} * shared.terms(k) + i % 3);
        own = sum;
      });
}

}  // namespace highfill

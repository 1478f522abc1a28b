#include "kernels/shared_nodes.hpp"

namespace highfill {

void pack_shared(SharedNodes const& shared, NodalShape shape, double const* from, Field const& outgoing) {
  unsigned const width = shape.width;
  for_each_index(
      "highfill::pack_shared", shared.sent.size() * width,
      KOKKOS_LAMBDA(unsigned i) { outgoing(i) = from[shape.start_of(shared.sent(i / width)) + i % width]; });
}

void sum_shared(SharedNodes const& shared, NodalShape shape, Field const& incoming, double* to) {
  unsigned const width = shape.width;
  for_each_index(
      "highfill::sum_shared", shared.nodes.size() * width, KOKKOS_LAMBDA(unsigned i) {
        unsigned const node = i / width, component = i % width;
        double& own = to[shape.start_of(shared.nodes(node)) + component];
        double sum = -0.0;  // which, unlike 0, leaves the sign of a zero alone
        for (int k = shared.first_term(node); k < shared.first_term(node + 1); ++k)
          sum +=
              shared.terms(k) == SharedNodes::kOwn ? own : incoming(std::size_t{width} * shared.terms(k) + component);
        own = sum;
      });
}

}  // namespace highfill

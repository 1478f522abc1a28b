#include "kernels/constraints.hpp"

namespace highfill {

void read_difference(SparseField const& sparse, Field const& a, Field const& b) {
  for_each_index(
      "highfill::read_difference", sparse.slots.size(),
      KOKKOS_LAMBDA(std::size_t i) { sparse.values(i) = a(sparse.slots(i)) - b(sparse.slots(i)); });
}

void write_sum(SparseField const& sparse, Field const& a, Field const& b) {
  for_each_index(
      "highfill::write_sum", sparse.slots.size(),
      KOKKOS_LAMBDA(std::size_t i) { a(sparse.slots(i)) = b(sparse.slots(i)) + sparse.values(i); });
}

void read_impetus(SparseField const& sparse, TimeStep const& update, DeviceArray<Freedom> const& freedom) {
  for_each_index(
      "highfill::read_impetus", sparse.slots.size(), KOKKOS_LAMBDA(std::size_t i) {
        Slot const slot = sparse.slots(i);
        if (freedom(slot) != kFree) {
          sparse.values(i) = freedom(slot) == kDriven ? update.imposed[slot] : 0;
          return;
        }
        double const damping =
            update.alpha == nullptr ? 0 : update.alpha[slot] * update.velocity[slot] / magnitude(update.mobility[slot]);
        sparse.values(i) = update.external[slot] - update.force[slot] - damping;
      });
}

void read_shortfall(SparseField const& sparse, TimeStep const& update, DeviceArray<Freedom> const& freedom) {
  for_each_index(
      "highfill::read_shortfall", sparse.slots.size(), KOKKOS_LAMBDA(std::size_t i) {
        Slot const slot = sparse.slots(i);
        sparse.values(i) = freedom(slot) == kFree ? update.kick<double>(slot).applied - update.external[slot] : 0;
      });
}

}  // namespace highfill

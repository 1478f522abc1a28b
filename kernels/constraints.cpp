#include "kernels/constraints.hpp"

namespace highfill {

void read_difference(SparseField const& sparse, Field const& a, Field const& b) {
  for_each_index(
      "highfill::read_difference", sparse.dofs.size(),
      KOKKOS_LAMBDA(std::size_t i) { sparse.values(i) = a(sparse.dofs(i)) - b(sparse.dofs(i)); });
}

void write_sum(SparseField const& sparse, Field const& a, Field const& b) {
  for_each_index(
      "highfill::write_sum", sparse.dofs.size(),
      KOKKOS_LAMBDA(std::size_t i) { a(sparse.dofs(i)) = b(sparse.dofs(i)) + sparse.values(i); });
}

void read_impetus(SparseField const& sparse, TimeStep const& update, DeviceArray<DofStatus> const& status) {
  for_each_index(
      "highfill::read_impetus", sparse.dofs.size(), KOKKOS_LAMBDA(std::size_t i) {
        Dof const dof = sparse.dofs(i);
        if (status(dof) != kFree) {
          sparse.values(i) = status(dof) == kPrescribed ? update.imposed[dof] : 0;
          return;
        }
        double const damping = update.alpha == nullptr
                                   ? 0
                                   : update.alpha[dof] * update.velocity[dof] / magnitude(update.inverse_mass[dof]);
        sparse.values(i) = update.external[dof] - update.force[dof] - damping;
      });
}

void read_shortfall(SparseField const& sparse, TimeStep const& update, DeviceArray<DofStatus> const& status) {
  for_each_index(
      "highfill::read_shortfall", sparse.dofs.size(), KOKKOS_LAMBDA(std::size_t i) {
        Dof const dof = sparse.dofs(i);
        sparse.values(i) = status(dof) == kFree ? update.kick<double>(dof).applied - update.external[dof] : 0;
      });
}

}  // namespace highfill

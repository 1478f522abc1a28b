#include "kernels/node_algebra.hpp"

namespace highfill {

void combine(double a, Field const& x, double b, Field const& y) {
  for_each_index(
      "highfill::combine", y.size(), KOKKOS_LAMBDA(std::size_t i) { y(i) = a * x(i) + (b == 0 ? 0 : b * y(i)); });
}

void set_inverse_mass(Field const& inverse_mass, DeviceArray<DofStatus> const& status, Field const& mass,
                      double scale) {
  for_each_index(
      "highfill::set_inverse_mass", inverse_mass.size(), KOKKOS_LAMBDA(std::size_t i) {
        inverse_mass(i) = mass(i) > 0 ? static_cast<double>(status(i)) / (scale * mass(i)) : 0;
      });
}

void zero_unless_free(Field const& field, Field const& inverse_mass) {
  for_each_index(
      "highfill::zero_unless_free", field.size(),
      KOKKOS_LAMBDA(std::size_t i) { field(i) = inverse_mass(i) > 0 ? field(i) : 0; });
}

double squared_force(std::size_t dofs, Field const& a, Field const& b, Field const& inverse_mass) {
  return ordered_sums<1>(
      "highfill::squared_force", dofs,
      KOKKOS_LAMBDA(std::size_t i, double* sum) { *sum += larger(inverse_mass(i), 0.0) * squared(a(i) - b(i)); })[0];
}

std::array<double, 4> resultant_sums(std::size_t dofs, Field const& load, Field const& force,
                                     Field const& inverse_mass) {
  return ordered_sums<4>(
      "highfill::resultant", dofs / kDofsPerNode, KOKKOS_LAMBDA(std::size_t node, double* sum) {
        for (std::size_t k = 0; k < 3; ++k) {
          std::size_t const i = kDofsPerNode * node + k;
          sum[k] += inverse_mass(i) > 0 ? load(i) - force(i) : 0;
          sum[3] += magnitude(force(i));
        }
      });
}

double squared_motion(std::size_t dofs, Field const& motion, Field const& inverse_mass) {
  return ordered_sums<1>(
      "highfill::squared_motion", dofs, KOKKOS_LAMBDA(std::size_t i, double* sum) {
        *sum += inverse_mass(i) > 0 ? squared(motion(i)) / inverse_mass(i) : 0;
      })[0];
}

std::array<double, 2> squared_carried(std::size_t dofs, Field const& force, Field const& mass, double scale,
                                      DeviceArray<DofStatus> const& status) {
  return ordered_sums<2>(
      "highfill::squared_carried", dofs, KOKKOS_LAMBDA(std::size_t i, double* sum) {
        double const term = mass(i) > 0 ? squared(force(i)) / (scale * mass(i)) : 0;
        sum[0] += term;
        sum[1] += status(i) == kPrescribed ? term : 0;
      });
}

double sum_of_products(std::size_t dofs, Field const& a, Field const& b) {
  return ordered_sums<1>(
      "highfill::sum_of_products", dofs, KOKKOS_LAMBDA(std::size_t i, double* sum) { *sum += a(i) * b(i); })[0];
}

std::array<double, 4> motion_sums(std::size_t dofs, TimeStep const& update) {
  return ordered_sums<4>(
      "highfill::motion_sums", dofs, KOKKOS_LAMBDA(std::size_t i, double* sum) {
        if (update.inverse_mass[i] == 0) return;
        Kick<double> const now = update.kick<double>(i);
        double const half = 0.5 * update.dt_before, half_mass = 0.5 / magnitude(update.inverse_mass[i]);
        sum[0] += half_mass * squared(update.velocity[i] + half * now.acceleration);
        sum[1] += now.applied * half * update.velocity[i];
        sum[2] += now.damping * half * update.velocity[i];
        sum[3] += half_mass * squared(0.5 * larger(update.dt_before, update.dt_after) * now.acceleration);
      });
}

}  // namespace highfill

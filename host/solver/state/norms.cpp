#include "host/solver/state/norms.hpp"

#include <cmath>

#include "host/parallel/ranks.hpp"

namespace highfill {
namespace {

std::size_t owned(Body const& body) { return body.layout.whole().first_foreign; }

}  // namespace

double residual_norm(Body const& body, Field const& force) {
  return std::sqrt(ranks::sum(squared_force(owned(body), body.external, force, body.inverse_mass)));
}

/// The sum of sizes has each force twice: where it is applied, and where it is supported.
double resultant_share(Body const& body, Field const& force) {
  auto const sums = ranks::sums(resultant_sums(owned(body), body.external, force, body.inverse_mass));
  return 2 * std::hypot(sums[0], sums[1], sums[2]) / (sums[3] + kTiny);
}

double motion_norm(Body const& body, Field const& motion) {
  return std::sqrt(ranks::sum(squared_motion(owned(body), motion, body.inverse_mass)));
}

CarriedForce carried_force(Body const& body, Field const& force, Field const& mass, double scale,
                           DeviceArray<DofStatus> const& status) {
  auto const sums = ranks::sums(squared_carried(owned(body), force, mass, scale, status));
  return {std::sqrt(sums[0]), std::sqrt(sums[1])};
}

double dot_product(Body const& body, Field const& a, Field const& b) {
  return ranks::sum(sum_of_products(owned(body), a, b));
}

MotionEnergy motion_energy(Body const& body, TimeStep const& update) {
  auto const sums = ranks::sums(motion_sums(owned(body), update));
  return {sums[0], sums[1], sums[2], sums[3]};
}

LargestMotion largest_motion(Body const& body, Field const& motion) {
  auto const dofs = on_host(motion);
  LargestMotion largest{-1, -1};
  for (int node = 0; node < body.model.mesh.node_count(); ++node) {
    Dof const dof = body.layout.dof_of(node);
    double const size = std::hypot(dofs(dof), dofs(dof + 1), dofs(dof + 2));
    if (body.subdomain.owns(node) && (size > largest.size || largest.node < 0)) largest = {node, size};
  }
  auto const [size, is_own] = ranks::winner(largest.size);
  return {is_own ? largest.node : -1, size};
}

}  // namespace highfill

// A bound on the highest frequency, node by node. A sliver alone is far faster than any mode of the mesh, since its
// nodes also carry the mass of its neighbours. If u.K.u of element e is at most the sum over its nodes i of
// d_ei |u_i|^2, then
//
//   omega^2 <= max over i of (sum over e of d_ei)/m_i.
//
// The kernels go on bounding each element by itself as it stiffens or changes shape. So each node's mass is dealt out
// again among its elements, for that purpose alone.
#pragma once

#include <functional>
#include <vector>

#include "host/solver/dynamics/diagonal_bound.hpp"
#include "host/solver/state/body.hpp"
#include "kernels/stable_step.hpp"

namespace highfill {

struct BoundedElement {
  CornerMasses corners;  // none if it is absent or has no mass
  Stiffness<double> stiffness{};
};

/// For each element, a factor on the mass of its lightest corner. Empty where the step would gain little. All ranks
/// together.
std::vector<float> corner_mass_factors(Body const& body, std::function<BoundedElement(int element)> const& describe);

}  // namespace highfill

// A diagonal matrix that is no less than an element's stiffness: u.K.u is at most the sum over its nodes of d_i
// |u_i|^2.
#pragma once

#include <algorithm>
#include <array>

#include "host/solver/state/elastic_energy.hpp"

namespace highfill {

/// What an element gives its nodes.
struct CornerMasses {
  int count = 0;
  double true_mass = 0, scale = 0, alpha = 0;
  Dof dofs[kMostElementNodes] = {};
  double masses[kMostElementNodes] = {};  // scaled

  double lightest() const { return *std::min_element(masses, masses + count); }

  /// Another corner, where a node repeats.
  int first_at_node_of(int corner) const {
    return static_cast<int>(std::find(dofs, dofs + corner, dofs[corner]) - dofs);
  }
};

using Diagonal = std::array<double, kMostElementNodes>;  // by corner. A repeated node has all of it at its first

/// It is chosen to be small beside the whole masses of the nodes.
Diagonal diagonal_bound(ElasticEnergy const& energy, CornerMasses const& corners, Diagonal const& node_masses);

}  // namespace highfill

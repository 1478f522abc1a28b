// An element's elastic stiffness on the host, as a sum of squares: for preconditioners, and for the stable step.
#pragma once

#include "kernels/element_block.hpp"
#include "mesh/mesh.hpp"

namespace highfill {

/// u.K.u is the sum over the rows of (row.u)^2.
struct ElasticEnergy {
  static constexpr int kMostRows = 6 * kMostRulePoints;

  int rows = 0;
  double volume = 0;
  double entries[kMostElementNodes][3][kMostRows];  // [node][direction][row]

  void find(Mesh const& mesh, std::vector<Point> const& coordinates, int element, Moduli<double> const& moduli,
            Formulation const& form);
};

}  // namespace highfill

// An element's elastic stiffness in its first shape, as a sum of squares. It only guides the search for equilibrium,
// so it need not be exact.
#pragma once

#include "materials/elastic.hpp"
#include "mesh/mesh.hpp"

namespace highfill {

/// u.K.u is the sum over the rows of (row.u)^2.
struct ElasticEnergy {
  static constexpr int kMostRows = 6 * kMostRulePoints;

  int rows = 0;
  double entries[kMostElementNodes][3][kMostRows];  // [node][direction][row]

  /// The hourglass stiffness is as in Formulation.
  void find(Mesh const& mesh, int element, Moduli<double> const& moduli, double hourglass);
};

}  // namespace highfill

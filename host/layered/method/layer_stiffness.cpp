#include "host/layered/method/layer_stiffness.hpp"

#include <cmath>

namespace highfill::layered {

Strains energy_rows(StrainMatrix const& strain, Moduli<double> const& moduli) {
  Strains rows;
  double const shear = std::sqrt(moduli.shear), bulk = std::sqrt(moduli.bulk);
  for (int k = 0; k < 9; ++k) {
    double const xx = strain[0][k], yy = strain[1][k], zz = strain[2][k];
    rows(0, k) = bulk * (xx + yy + zz);
    rows(1, k) = shear * (xx - yy);
    rows(2, k) = shear * (xx + yy - 2 * zz) / std::sqrt(3.0);
    for (int i = 3; i < 6; ++i) rows(i, k) = shear * strain[i][k];
  }
  return rows;
}

Moduli<double> moduli_of(Problem const& problem, Series const& series, int layer) {
  return problem.strata[problem.stratum_at((series.levels[layer] + series.levels[layer + 1]) / 2)].elasticity.moduli();
}

LayerMatrix layer_stiffness(Problem const& problem, Series const& series, int along, int across, int layer) {
  double const top = series.levels[layer], thickness = series.levels[layer + 1] - top;
  LayerMatrix matrix = LayerMatrix::Zero();
  for (auto const& [at, weight] : kGaussPoints) {
    Strains rows = energy_rows(series.strain_matrix(along, across, layer, top + at * thickness),
                               moduli_of(problem, series, layer));
    if (layer + 1 == series.layers()) rows.rightCols<3>().setZero();
    matrix.noalias() += (weight * thickness * rows).transpose().lazyProduct(rows);
  }
  for (int i = 0; i < 9; ++i) matrix(i, i) += matrix(i, i) == 0 ? 1 : 0;
  return matrix;
}

}  // namespace highfill::layered

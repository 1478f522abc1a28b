// The stiffness of one finite layer, for one pair of harmonics.
#pragma once

#include <Eigen/Core>

#include "host/layered/method/series.hpp"

namespace highfill::layered {

using LayerMatrix = Eigen::Matrix<double, 9, 9>;
using Strains = Eigen::Matrix<double, 6, 9, Eigen::RowMajor>;

/// The strain matrix, turned so that the strain energy is a sum of squares. Rows 3 and 4 still go with a sine across.
Strains energy_rows(StrainMatrix const& strain, Moduli<double> const& moduli);

Moduli<double> moduli_of(Problem const& problem, Series const& series, int layer);

/// With no opening. Amplitudes that have no wave, and those on the rock, are held by a unit diagonal.
LayerMatrix layer_stiffness(Problem const& problem, Series const& series, int along, int across, int layer);

}  // namespace highfill::layered

#include "host/solver/dynamics/diagonal_bound.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>

namespace highfill {

/// With any weights w_i, d_i = w_i times the largest eigenvalue of K over w. For one stiff mode, w_i = sqrt(K_ii m_i)
/// gives the least sum of d_i/m_i.
Diagonal diagonal_bound(ElasticEnergy const& energy, CornerMasses const& corners, Diagonal const& node_masses) {
  Eigen::MatrixXd rows = Eigen::MatrixXd::Zero(energy.rows, Eigen::Index{3} * corners.count);
  auto const of_corner = [&rows](int corner) { return rows.middleCols(Eigen::Index{3} * corner, 3); };
  for (int a = 0; a < corners.count; ++a) {
    for (int i = 0; i < 3; ++i)
      of_corner(corners.first_at_node_of(a)).col(i) += Eigen::VectorXd::Map(energy.entries[a][i], energy.rows);
  }
  Diagonal weights{};
  for (int a = 0; a < corners.count; ++a) {
    weights[a] = of_corner(a).norm() * std::sqrt(node_masses[a]);
    if (weights[a] > 0) of_corner(a) /= std::sqrt(weights[a]);
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> const modes(rows.lazyProduct(rows.transpose()),
                                                             Eigen::EigenvaluesOnly);
  for (double& weight : weights) weight *= modes.eigenvalues().maxCoeff();
  return weights;
}

}  // namespace highfill

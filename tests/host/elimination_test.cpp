#include "host/solver/conditions/elimination.hpp"

#include <gtest/gtest.h>

#include <Eigen/Dense>
#include <random>

namespace highfill::elimination_test {
namespace {

using Eigen::MatrixXd;

MatrixXd dense(SparseRows const& rows) {
  MatrixXd matrix = MatrixXd::Zero(rows.row_count(), rows.column_count);
  for (int i = 0; i < rows.row_count(); ++i) {
    for (int k = rows.first[i]; k < rows.first[i + 1]; ++k) matrix(i, rows.columns[k]) = rows.values[k];
  }
  return matrix;
}

TEST(EliminationProperty, GivesTheNullSpaceAndTheAccelerationOfLagrangeMultipliers) {
  std::mt19937 random(9);
  std::uniform_real_distribution positive(0.5, 2.0);
  for (int round = 0; round < 300; ++round) {
    std::vector<DofEquation> equations(1 + random() % 6);
    for (DofEquation& equation : equations) {
      for (auto terms = 2 + random() % 3; terms > 0; --terms)
        equation.emplace_back(random() % 12, positive(random) * (random() % 2 == 0 ? 1 : -1));
    }
    equations.push_back(equations[0]);
    Elimination const elimination(equations, [](Dof /*dof*/) { return false; });
    auto const& dofs = elimination.dofs();
    auto const size = static_cast<Eigen::Index>(dofs.size());
    MatrixXd c = MatrixXd::Zero(static_cast<Eigen::Index>(equations.size()), size);
    for (Eigen::Index i = 0; i < c.rows(); ++i) {
      for (auto const& [dof, coefficient] : equations[i])
        c(i, std::lower_bound(dofs.begin(), dofs.end(), dof) - dofs.begin()) += coefficient;
    }
    MatrixXd const t = dense(elimination.expansion());
    ASSERT_LE((c * t).norm(), 1e-9 * (1 + t.norm()));
    ASSERT_EQ(t.fullPivLu().rank() + Eigen::FullPivLU<MatrixXd>(c).setThreshold(1e-9).rank(), size);
    ASSERT_EQ(dense(elimination.condensation()), t.transpose());

    std::vector<double> masses(dofs.size());
    for (double& mass : masses) mass = positive(random);
    Eigen::Map<Eigen::VectorXd> const m(masses.data(), size);
    MatrixXd const surplus =
        MatrixXd((dense(elimination.lump()) * m).asDiagonal()) - t.transpose() * m.asDiagonal() * t;
    ASSERT_GE(Eigen::SelfAdjointEigenSolver<MatrixXd>(surplus).eigenvalues().minCoeff(), -1e-9 * (1 + t.squaredNorm()));

    // The acceleration obeys the equations, and the force that it leaves over does no work on any motion that does.
    MatrixXd const response = t * dense(elimination.acceleration_map(masses));
    ASSERT_LE((t.transpose() * (m.asDiagonal() * response - MatrixXd::Identity(size, size))).norm(),
              1e-7 * (1 + t.squaredNorm()));
  }
}

TEST(Elimination, ResolvesAChainOfAHundredThousand) {
  std::vector<DofEquation> equations;
  for (Dof dof = 0; dof < 100000; ++dof) equations.push_back({{dof, 1}, {dof + 1, -1}});
  SparseRows const spread = Elimination(equations, [](Dof /*dof*/) { return false; }).expansion();
  EXPECT_EQ(spread.columns, std::vector(100001, 100000));
}

}  // namespace
}  // namespace highfill::elimination_test

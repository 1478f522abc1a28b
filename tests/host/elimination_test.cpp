#include "host/planning/elimination.hpp"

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
    std::vector<SlotEquation> equations(1 + random() % 6);
    for (SlotEquation& equation : equations) {
      for (auto terms = 2 + random() % 3; terms > 0; --terms)
        equation.emplace_back(random() % 12, positive(random) * (random() % 2 == 0 ? 1 : -1));
    }
    equations.push_back(equations[0]);
    Elimination const elimination(equations, [](Slot /*slot*/) { return false; });
    auto const& slots = elimination.slots();
    auto const size = static_cast<Eigen::Index>(slots.size());
    MatrixXd c = MatrixXd::Zero(static_cast<Eigen::Index>(equations.size()), size);
    for (Eigen::Index i = 0; i < c.rows(); ++i) {
      for (auto const& [slot, coefficient] : equations[i])
        c(i, std::lower_bound(slots.begin(), slots.end(), slot) - slots.begin()) += coefficient;
    }
    MatrixXd const t = dense(elimination.spread());
    ASSERT_LE((c * t).norm(), 1e-9 * (1 + t.norm()));
    ASSERT_EQ(t.fullPivLu().rank() + Eigen::FullPivLU<MatrixXd>(c).setThreshold(1e-9).rank(), size);
    ASSERT_EQ(dense(elimination.fold()), t.transpose());

    std::vector<double> masses(slots.size());
    for (double& mass : masses) mass = positive(random);
    Eigen::Map<Eigen::VectorXd> const m(masses.data(), size);
    MatrixXd const surplus =
        MatrixXd((dense(elimination.lump()) * m).asDiagonal()) - t.transpose() * m.asDiagonal() * t;
    ASSERT_GE(Eigen::SelfAdjointEigenSolver<MatrixXd>(surplus).eigenvalues().minCoeff(), -1e-9 * (1 + t.squaredNorm()));

    // The acceleration obeys the equations, and the force that it leaves over does no work on any motion that does.
    MatrixXd const response = t * dense(elimination.respond(masses));
    ASSERT_LE((t.transpose() * (m.asDiagonal() * response - MatrixXd::Identity(size, size))).norm(),
              1e-7 * (1 + t.squaredNorm()));
  }
}

TEST(Elimination, ResolvesAChainOfAHundredThousand) {
  std::vector<SlotEquation> equations;
  for (Slot slot = 0; slot < 100000; ++slot) equations.push_back({{slot, 1}, {slot + 1, -1}});
  SparseRows const spread = Elimination(equations, [](Slot /*slot*/) { return false; }).spread();
  EXPECT_EQ(spread.columns, std::vector(100001, 100000));
}

}  // namespace
}  // namespace highfill::elimination_test

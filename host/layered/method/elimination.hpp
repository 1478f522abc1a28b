// The steps by which the layers' unknowns are eliminated, and later found again.
#pragma once

#include <Eigen/Cholesky>

#include "host/layered/method/layer_stiffness.hpp"
#include "host/layered/method/series.hpp"
#include "host/support/errors.hpp"

namespace highfill::layered {

/// Two of a layer's three nodes, eliminated.
struct Link {
  Eigen::Matrix<double, 6, 6> inverse;
  Eigen::Matrix<double, 6, 3> transfer;  // their motion when the third moves by minus one
  int first = 0, kept = 0;               // among the layer's nine amplitudes

  /// Takes in the stiffness of all that lies on the far side, and leaves that at the kept node in its place.
  Link(LayerMatrix matrix, bool downwards, Eigen::Matrix3d& beyond)
      : first(downwards ? 0 : 3), kept(downwards ? 6 : 0) {
    matrix.block<3, 3>(6 - kept, 6 - kept) += beyond;
    // Gauss and Jordan's elimination needs no pivoting in a positive definite matrix.
    for (int pivot = first; pivot < first + 6; ++pivot) {
      double const per = 1 / matrix(pivot, pivot);
      Eigen::Matrix<double, 9, 1> const column = matrix.col(pivot);
      matrix.noalias() -= column * (per * column).transpose();
      matrix.col(pivot) = per * column;
      matrix.row(pivot) = per * column.transpose();
      matrix(pivot, pivot) = -per;
    }
    inverse = -matrix.block<6, 6>(first, first);
    transfer = matrix.block<6, 3>(first, kept);
    beyond = matrix.block<3, 3>(kept, kept);
  }

  void pass_on(double* layer) const {
    Eigen::Map<Eigen::Matrix<double, 6, 1>> own(layer + first);
    Eigen::Map<Eigen::Vector3d>(layer + kept) -= transfer.transpose() * own;
    own = inverse * own;
  }

  void take_back(double* layer) const {
    Eigen::Map<Eigen::Matrix<double, 6, 1>>(layer + first) -= transfer * Eigen::Map<Eigen::Vector3d>(layer + kept);
  }
};

/// The same for a layer of the tunnel, as the first columns of Cholesky's factor.
struct Front {
  std::vector<std::size_t> amplitudes;  // those eliminated come first
  Eigen::MatrixXd factor;

  /// From the lower triangle. Returns the stiffness that is left.
  Eigen::MatrixXd eliminate(Eigen::MatrixXd matrix, Eigen::Index count) {
    Eigen::Index const kept = matrix.rows() - count;
    Eigen::Ref<Eigen::MatrixXd> own = matrix.topLeftCorner(count, count);
    if (Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(own).info() != Eigen::Success)
      throw AnalysisFailure(
          "the stiffness around the tunnel is singular; check the moduli of the lining and the ground");
    auto below = matrix.bottomLeftCorner(kept, count);
    own.triangularView<Eigen::Lower>().adjoint().solveInPlace<Eigen::OnTheRight>(below);
    if (kept > 0) matrix.bottomRightCorner(kept, kept).selfadjointView<Eigen::Lower>().rankUpdate(below, -1);
    factor = matrix.leftCols(count);
    return matrix.bottomRightCorner(kept, kept);
  }

  void substitute(Amplitudes& all, bool forwards) const {
    Eigen::VectorXd x(factor.rows());
    for (Eigen::Index i = 0; i < x.size(); ++i) x[i] = all[amplitudes[i]];
    for (Eigen::Index k = 0; k < factor.cols(); ++k) {
      Eigen::Index const j = forwards ? k : factor.cols() - 1 - k, rest = x.size() - j - 1;
      if (!forwards) x[j] -= factor.col(j).tail(rest).dot(x.tail(rest));
      x[j] /= factor(j, j);
      if (forwards) x.tail(rest) -= x[j] * factor.col(j).tail(rest);
    }
    for (Eigen::Index i = 0; i < x.size(); ++i) all[amplitudes[i]] = x[i];
  }
};

}  // namespace highfill::layered

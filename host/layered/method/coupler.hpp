// Assembles one of the tunnel's layers, for one harmonic along and one parity across.
#pragma once

#include <algorithm>
#include <map>

#include "host/layered/method/elimination.hpp"
#include "host/layered/method/ground.hpp"
#include "host/layered/method/layer_stiffness.hpp"

namespace highfill::layered {

class Ground::Coupler {
 public:
  Coupler(Ground const& ground, int along, int parity, int layer)
      : ground_(ground), series_(ground.series_), along_(along), parity_(parity), layer_(layer) {
    for (int across = parity; across < series_.waves[kAcross].count(); across += ground.parities())
      harmonics_.push_back(across);
    std::vector<std::size_t> kept;
    for (std::size_t const across : harmonics_) {
      for (std::size_t k = 0; k < 9; ++k) {
        bool const is_kept = k >= 6 && layer + 1 < ground.end_coupled_;
        if (along > 0 || k % 3 != 1) (is_kept ? kept : amplitudes).push_back(first_of(across) + k);
      }
    }
    Lining const& lining = *ground.lining_;
    for (int strip = 0; strip < lining.count(); ++strip) {
      int const own = ground.layer_of(strip), before = ground.layer_of((strip + lining.count() - 1) % lining.count());
      if (own == layer) strips_.push_back(strip);
      if (own == layer || before == layer)
        (std::max(own, before) > layer ? kept : amplitudes).push_back(ground.rotation(along, parity, strip));
    }
    eliminated = static_cast<Eigen::Index>(amplitudes.size());
    amplitudes.insert(amplitudes.end(), kept.begin(), kept.end());
    for (std::size_t const amplitude : amplitudes) place_.emplace(amplitude, place_.size());
    for (std::size_t const across : harmonics_) {
      for (std::size_t k = 0; k < 9; ++k) places_.push_back(place_of(first_of(across) + k));
    }
    matrix.setZero(static_cast<Eigen::Index>(amplitudes.size()), static_cast<Eigen::Index>(amplitudes.size()));
  }

  std::vector<std::size_t> amplitudes;
  Eigen::Index eliminated = 0;
  Eigen::MatrixXd matrix;  // its lower triangle

  /// The stiffness above and below, harmonic by harmonic, counts where this layer meets it.
  void add_ground(std::vector<std::array<Eigen::Matrix3d, 2>> const& beyond) {
    for (std::size_t i = 0; i < harmonics_.size(); ++i) {
      LayerMatrix own = layer_stiffness(ground_.problem_, series_, along_, harmonics_[i], layer_);
      if (layer_ == ground_.first_coupled_) own.topLeftCorner<3, 3>() += beyond[i][0];
      if (layer_ + 1 == ground_.end_coupled_) own.bottomRightCorner<3, 3>() += beyond[i][1];
      add_block(i, i, own);
    }
  }

  void add_remainder(Front const& above, Eigen::MatrixXd const& left) {
    std::vector<Eigen::Index> places;
    for (std::size_t i = above.factor.cols(); i < above.amplitudes.size(); ++i)
      places.push_back(place_of(above.amplitudes[i]));
    for (Eigen::Index j = 0; j < left.rows(); ++j) {
      for (Eigen::Index i = j; i < left.rows(); ++i) lower(places[i], places[j]) += left(i, j);
    }
  }

  /// Takes away the ground between each strip of one side and its mirror image.
  void dig() {
    Lining const& lining = *ground_.lining_;
    std::size_t const count = harmonics_.size();
    std::vector<std::pair<double, double>> slices;  // half widths and weights
    std::vector<Strains> rows;
    for (int const strip : strips_) {
      SectionPoint const from = lining.lines()[strip], to = lining.lines()[lining.next(strip)];
      for (int i = 0; i < 3 && to.z > from.z; ++i) {
        auto const [at, weight] = kGaussPoints[i];
        slices.emplace_back(from.x + at * (to.x - from.x) - series_.waves[kAcross].box.centre(),
                            weight * (to.z - from.z));
        for (int const across : harmonics_) {
          rows.push_back(energy_rows(series_.strain_matrix(along_, across, layer_, from.z + at * (to.z - from.z)),
                                     moduli_of(ground_.problem_, series_, layer_)));
        }
      }
    }
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        LayerMatrix block = LayerMatrix::Zero();
        for (std::size_t k = 0; k < slices.size(); ++k) {
          auto const overlap = series_.waves[kAcross].overlap(harmonics_[i], harmonics_[j], slices[k].first);
          Strains left = rows[k * count + i];
          for (int row = 0; row < 6; ++row) left.row(row) *= slices[k].second * overlap[kSineOf[kAcross][row] ? 1 : 0];
          block.noalias() += left.transpose().lazyProduct(rows[k * count + j]);
        }
        add_block(i, j, (kLeftInOpening - 1) * block);
      }
    }
  }

  /// L^T K L, with L from the ground's amplitudes to the strips'.
  void line() {
    Eigen::MatrixXd to_strips = Eigen::MatrixXd::Zero(matrix.rows(), 8 * static_cast<Eigen::Index>(strips_.size())),
                    forces = to_strips;
    Eigen::Index first = 0;
    for (int const strip : strips_) {
      std::array<Terms, 8> const terms = ground_.strip_terms(along_, parity_, strip);
      auto const stiffness = ground_.lining_->stiffness(strip, series_.waves[kAlong].wavenumber(along_));
      for (int k = 0; k < 8; ++k) {
        for (auto const& [amplitude, weight] : terms[k]) to_strips(place_of(amplitude), first + k) += weight;
      }
      for (int k = 0; k < 64; ++k) forces.col(first + k / 8) += stiffness[k / 8][k % 8] * to_strips.col(first + k % 8);
      first += 8;
    }
    matrix.triangularView<Eigen::Lower>() += forces * to_strips.transpose();
  }

 private:
  /// The opening keeps this share of the ground's stiffness, which holds the waves inside it.
  static constexpr double kLeftInOpening = 1e-5;

  std::size_t first_of(std::size_t across) const {
    return series_.first_amplitude(along_, static_cast<int>(across), layer_);
  }

  Eigen::Index place_of(std::size_t amplitude) const {
    auto const found = place_.find(amplitude);
    return found == place_.end() ? -1 : found->second;
  }

  double& lower(Eigen::Index a, Eigen::Index b) { return matrix(std::max(a, b), std::min(a, b)); }

  void add_block(std::size_t first, std::size_t second, LayerMatrix const& block) {
    for (int i = 0; i < 9; ++i) {
      for (int j = 0; j < (first == second ? i + 1 : 9); ++j) {
        Eigen::Index const row = places_[9 * first + i], column = places_[9 * second + j];
        if (row >= 0 && column >= 0) lower(row, column) += block(i, j);
      }
    }
  }

  Ground const& ground_;
  Series const& series_;
  int along_, parity_, layer_;
  std::vector<int> harmonics_, strips_;
  std::map<std::size_t, Eigen::Index> place_;
  std::vector<Eigen::Index> places_;  // of each harmonic's nine; -1 for one that is left out
};

}  // namespace highfill::layered

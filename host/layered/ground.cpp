#include "host/layered/ground.hpp"

#include <map>

#include "host/layered/elimination.hpp"

namespace highfill::layered {
namespace {

using Strains = Eigen::Matrix<double, 6, 9, Eigen::RowMajor>;

/// The opening keeps this share of the ground's stiffness, which holds the waves inside it.
constexpr double kLeftInOpening = 1e-5;

/// The strain matrix, turned so that the strain energy is a sum of squares. Rows 3 and 4 still go with a sine across.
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

/// With no opening. Amplitudes that have no wave, and those on the rock, are held by a unit diagonal.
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

}  // namespace

struct Ground::Factors {
  std::vector<std::pair<std::size_t, Link>> links;  // with the first amplitude of each one's layer
  std::vector<Front> fronts;
};

/// Assembles one of the tunnel's layers, for one harmonic along and one parity across.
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

Ground::Ground(Problem const& problem, Series const& series, Threads threads)
    : problem_(problem),
      series_(series),
      threads_(threads),
      first_coupled_(series.layers()),
      end_coupled_(series.layers()),
      factors_(static_cast<std::size_t>(series.waves[kAlong].count()) * parities()) {
  if (problem.tunnel) {
    lining_.emplace(*problem.tunnel, series);
    first_coupled_ = series.layer_at(problem.tunnel->crown());
    end_coupled_ = series.layer_at(problem.tunnel->invert());
  }
  threads_.for_each(static_cast<int>(factors_.size()),
                    [this](int i) { factorise(i / parities(), i % parities(), factors_[i]); });
}

Ground::~Ground() = default;

void Ground::factorise(int along, int parity, Factors& factors) const {
  std::vector<std::array<Eigen::Matrix3d, 2>> beyond;
  for (int across = parity; across < series_.waves[kAcross].count(); across += parities()) {
    auto& sides = beyond.emplace_back(std::array<Eigen::Matrix3d, 2>{Eigen::Matrix3d::Zero(), Eigen::Matrix3d::Zero()});
    auto const eliminate = [&](int layer, bool downwards) {
      factors.links.emplace_back(
          series_.first_amplitude(along, across, layer),
          Link(layer_stiffness(problem_, series_, along, across, layer), downwards, sides[downwards ? 0 : 1]));
    };
    for (int layer = 0; layer < first_coupled_; ++layer) eliminate(layer, true);
    for (int layer = series_.layers() - 1; layer >= end_coupled_; --layer) eliminate(layer, false);
  }
  Eigen::MatrixXd left;
  for (int layer = first_coupled_; layer < end_coupled_; ++layer) {
    Coupler coupler(*this, along, parity, layer);
    coupler.add_ground(beyond);
    if (layer > first_coupled_) coupler.add_remainder(factors.fronts.back(), left);
    coupler.dig();
    coupler.line();
    factors.fronts.push_back({coupler.amplitudes, {}});
    left = factors.fronts.back().eliminate(std::move(coupler.matrix), coupler.eliminated);
  }
}

void Ground::solve(int along, int parity, Factors const& factors, Amplitudes& forces) const {
  for (int across = parity; across < series_.waves[kAcross].count(); across += parities())
    std::fill_n(&forces[series_.first_amplitude(along, across, series_.layers())], 3, 0.0);
  for (auto const& [first, link] : factors.links) link.pass_on(&forces[first]);
  for (Front const& front : factors.fronts) front.substitute(forces, true);
  for (auto front = factors.fronts.rbegin(); front != factors.fronts.rend(); ++front) front->substitute(forces, false);
  for (auto link = factors.links.rbegin(); link != factors.links.rend(); ++link)
    link->second.take_back(&forces[link->first]);
}

Amplitudes Ground::displacement_under(Amplitudes forces) const {
  threads_.for_each(static_cast<int>(factors_.size()),
                    [&](int i) { solve(i / parities(), i % parities(), factors_[i], forces); });
  return forces;
}

int Ground::layer_of(int strip) const {
  double const z = (lining_->lines()[strip].z + lining_->lines()[lining_->next(strip)].z) / 2;
  return std::min(series_.layer_at(z), end_coupled_ - 1);
}

std::size_t Ground::rotation(int along, int parity, int line) const {
  return series_.amplitude_count() +
         static_cast<std::size_t>(along * parities() + parity) * (lining_ ? lining_->count() : 0) + line;
}

std::array<Ground::Terms, 8> Ground::strip_terms(int along, int parity, int strip) const {
  Waves const& waves = series_.waves[kAcross];
  int const layer = layer_of(strip);
  std::array<Terms, 8> terms;
  for (std::size_t end = 0; end < 2; ++end) {
    int const line = end == 0 ? strip : lining_->next(strip);
    auto const [x, z] = lining_->lines()[line];
    std::array<double, 3> const shape = series_.shape(layer, z);
    for (int across = parity; across < waves.count(); across += parities()) {
      double const wave[] = {waves.sine(across, x), waves.cosine(across, x), waves.cosine(across, x)};
      for (std::size_t k = 0; k < 9; ++k) {
        if (along > 0 || k % 3 != 1)
          terms[4 * end + k % 3].emplace_back(series_.first_amplitude(along, across, layer) + k,
                                              shape[k / 3] * wave[k % 3]);
      }
    }
    terms[4 * end + 3].emplace_back(rotation(along, parity, line), 1);
  }
  return terms;
}

Amplitudes Ground::no_forces() const { return Amplitudes(rotation(series_.waves[kAlong].count(), 0, 0)); }

Amplitudes Ground::loads() const {
  Amplitudes forces = no_forces();
  auto const& [in_x, in_y] = series_.waves;
  for (SurfaceLoad const& load : problem_.loads) {
    for (int along = 0; along < in_y.count(); ++along) {
      double const pressure = load.pressure * in_y.share(along, load.spans[kAlong]);
      for (int across = 0; across < in_x.count(); ++across)
        forces[series_.first_amplitude(along, across, 0) + 2] += pressure * in_x.share(across, load.spans[kAcross]);
    }
  }
  for (int strip = 0; lining_ && strip < lining_->count(); ++strip) {
    std::array<Terms, 8> const terms = strip_terms(0, 0, strip);
    StripVector const own = lining_->pressure_forces(strip);
    for (std::size_t k = 0; k < 8; ++k) {
      for (auto const& [amplitude, weight] : terms[k])
        forces[amplitude] += in_y.share(0, std::nullopt) * weight * own[k];
    }
  }
  return forces;
}

double Ground::settlement(Amplitudes const& displacement, double x, double y, double z) const {
  auto const& [in_x, in_y] = series_.waves;
  int const layer = series_.layer_at(z);
  std::array<double, 3> const shape = series_.shape(layer, z);
  double sum = 0;
  for (int across = 0; across < in_x.count(); ++across) {
    for (int along = 0; along < in_y.count(); ++along) {
      double const* const own = &displacement[series_.first_amplitude(along, across, layer)];
      sum +=
          in_x.cosine(across, x) * in_y.cosine(along, y) * (shape[0] * own[2] + shape[1] * own[5] + shape[2] * own[8]);
    }
  }
  return sum;
}

std::array<double, 2> Ground::resultants(Amplitudes const& displacement, int strip, double y) const {
  Waves const& in_y = series_.waves[kAlong];
  std::array<double, 2> sums{};
  for (int along = 0; along < in_y.count(); ++along) {
    StripVector motion{};
    for (int parity = 0; parity < parities(); ++parity) {
      std::array<Terms, 8> const terms = strip_terms(along, parity, strip);
      for (std::size_t k = 0; k < 8; ++k) {
        for (auto const& [amplitude, weight] : terms[k]) motion[k] += weight * displacement[amplitude];
      }
    }
    std::array<double, 2> const own = lining_->resultants(strip, in_y.wavenumber(along), motion);
    for (std::size_t i = 0; i < 2; ++i) sums[i] += in_y.cosine(along, y) * own[i];
  }
  return sums;
}

}  // namespace highfill::layered

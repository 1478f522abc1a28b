#include "host/layered/method/ground.hpp"

#include "host/layered/method/coupler.hpp"
#include "host/layered/method/elimination.hpp"

namespace highfill::layered {

struct Ground::Factors {
  std::vector<std::pair<std::size_t, Link>> links;  // with the first amplitude of each one's layer
  std::vector<Front> fronts;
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

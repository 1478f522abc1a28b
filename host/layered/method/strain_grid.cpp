#include "host/layered/method/strain_grid.hpp"

#include <Eigen/Core>
#include <numeric>

namespace highfill::layered {
namespace {

using Table = Eigen::Map<Eigen::MatrixXd const>;

Table table_of(std::vector<double> const& values, std::size_t points) {
  return {values.data(), static_cast<Eigen::Index>(points), static_cast<Eigen::Index>(values.size() / points)};
}

constexpr double Sym<double>::*kComponents[] = {&Sym<double>::xx, &Sym<double>::yy, &Sym<double>::zz,
                                                &Sym<double>::xy, &Sym<double>::xz, &Sym<double>::yz};

/// The middles of equal cells, over half the box if it is symmetric. They integrate a product of three waves exactly.
std::vector<double> middles(Waves const& waves) {
  int const count = waves.highest == 0 ? 1 : 3 * waves.count() / 2 + 1;
  std::vector<double> points(count);
  for (int i = 0; i < count; ++i)
    points[i] = waves.box.from + (i + 0.5) * waves.box.length() / (waves.stride() * count);
  return points;
}

std::vector<double> gauss_depths(Series const& series) {
  std::vector<double> depths;
  for (int layer = 0; layer < series.layers(); ++layer) {
    for (GaussPoint const& point : kGaussPoints)
      depths.push_back(series.levels[layer] + point.at * (series.levels[layer + 1] - series.levels[layer]));
  }
  return depths;
}

}  // namespace

StrainGrid::StrainGrid(Series const& series, std::vector<double> const& x, std::vector<double> const& y,
                       std::vector<double> z, Threads threads)
    : series_(series), z_(std::move(z)), threads_(threads), points_{x.size(), y.size()} {
  for (Direction const direction : {kAcross, kAlong}) {
    Waves const& waves = series.waves[direction];
    for (int index = 0; index < waves.count(); ++index) {
      for (double const at : direction == kAcross ? x : y) {
        waves_[direction][0].push_back(waves.cosine(index, at));
        waves_[direction][1].push_back(waves.sine(index, at));
      }
    }
  }
}

Tensors StrainGrid::strains(Amplitudes const& displacement) const {
  Tensors strains(size());
  int const in_x = series_.waves[kAcross].count(), in_y = series_.waves[kAlong].count();
  threads_.for_each(static_cast<int>(z_.size()), [&](int plane) {
    int const layer = series_.layer_at(z_[plane]);
    std::vector<Eigen::MatrixXd> amplitudes(6, Eigen::MatrixXd(in_x, in_y));
    for (int i = 0; i < in_x * in_y; ++i) {
      StrainMatrix const matrix = series_.strain_matrix(i / in_x, i % in_x, layer, z_[plane]);
      double const* const own = &displacement[series_.first_amplitude(i / in_x, i % in_x, layer)];
      for (std::size_t k = 0; k < 6; ++k) amplitudes[k](i) = std::inner_product(own, own + 9, matrix[k].begin(), 0.0);
    }
    for (std::size_t k = 0; k < 6; ++k) {
      Eigen::MatrixXd const along =
          amplitudes[k] * table_of(waves_[kAlong][kSineOf[kAlong][k] ? 1 : 0], points_[kAlong]).transpose();
      Eigen::MatrixXd const values = table_of(waves_[kAcross][kSineOf[kAcross][k] ? 1 : 0], points_[kAcross]) * along;
      for (Eigen::Index i = 0; i < values.size(); ++i)
        strains[plane * plane_size() + i].*kComponents[k] = (k < 3 ? 1 : 0.5) * values(i);
    }
  });
  return strains;
}

void StrainGrid::add_forces(Tensors const& stresses, Amplitudes& forces) const {
  int const in_x = series_.waves[kAcross].count(), in_y = series_.waves[kAlong].count();
  auto const add_plane = [&](std::size_t plane, int layer) {
    std::vector<Eigen::MatrixXd> amplitudes;
    Eigen::MatrixXd values(points_[kAcross], points_[kAlong]);
    for (std::size_t k = 0; k < 6; ++k) {
      for (Eigen::Index i = 0; i < values.size(); ++i) values(i) = stresses[plane * plane_size() + i].*kComponents[k];
      Eigen::MatrixXd const across =
          table_of(waves_[kAcross][kSineOf[kAcross][k] ? 1 : 0], points_[kAcross]).transpose() * values;
      amplitudes.emplace_back(across * table_of(waves_[kAlong][kSineOf[kAlong][k] ? 1 : 0], points_[kAlong]));
    }
    for (int i = 0; i < in_x * in_y; ++i) {
      StrainMatrix const matrix = series_.strain_matrix(i / in_x, i % in_x, layer, z_[plane]);
      double* const own = &forces[series_.first_amplitude(i / in_x, i % in_x, layer)];
      for (std::size_t k = 0; k < 6; ++k) {
        for (std::size_t j = 0; j < 9; ++j) own[j] += matrix[k][j] * amplitudes[k](i);
      }
    }
  };
  // Neighbouring layers share a node.
  for (int const first : {0, 1}) {
    threads_.for_each((series_.layers() + 1 - first) / 2, [&](int index) {
      for (std::size_t plane = 0; plane < z_.size(); ++plane) {
        if (series_.layer_at(z_[plane]) == first + 2 * index) add_plane(plane, first + 2 * index);
      }
    });
  }
}

GroundGrid::GroundGrid(Problem const& problem, Series const& series, Threads threads)
    : grid(series, middles(series.waves[kAcross]), middles(series.waves[kAlong]), gauss_depths(series), threads),
      columns_(middles(series.waves[kAcross]).size()) {
  auto const& [in_x, in_y] = series.waves;
  std::vector<double> const x = middles(in_x);
  double const area = in_x.box.length() * in_y.box.length() / static_cast<double>(grid.plane_size());
  double const cell = in_x.box.length() / in_x.stride() / static_cast<double>(columns_);
  for (std::size_t plane = 0; plane < grid.depths().size(); ++plane) {
    double const z = grid.depths()[plane], half_width = problem.tunnel ? problem.tunnel->half_width(z) : 0;
    double const volume =
        area * kGaussPoints[plane % 3].weight * (series.levels[plane / 3 + 1] - series.levels[plane / 3]);
    stratum_of_plane.push_back(problem.stratum_at(z));
    for (double const at : x) {
      // The first point outside the tunnel stands for all the ground up to the lining.
      double const beyond = half_width > 0 ? (std::abs(at - in_x.box.centre()) - half_width) / cell : 1;
      volumes_.push_back(volume * (beyond <= 0 ? 0 : beyond < 1 ? beyond + 0.5 : 1));
    }
  }
}

}  // namespace highfill::layered

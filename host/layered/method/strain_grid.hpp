// Between amplitudes and points: strains on a grid, and the forces of stresses there.
#pragma once

#include "host/layered/method/series.hpp"
#include "host/support/threads.hpp"

namespace highfill::layered {

using Tensors = std::vector<Sym<double>>;

/// The same points in plan at each depth, with x running fastest.
class StrainGrid {
 public:
  /// The series must outlive it.
  StrainGrid(Series const& series, std::vector<double> const& x, std::vector<double> const& y, std::vector<double> z,
             Threads threads);

  std::size_t plane_size() const { return points_[kAcross] * points_[kAlong]; }
  std::size_t size() const { return plane_size() * z_.size(); }
  std::vector<double> const& depths() const { return z_; }

  Tensors strains(Amplitudes const& displacement) const;

  /// Adds B^T times each of these, which are stresses times volumes.
  void add_forces(Tensors const& stresses, Amplitudes& forces) const;

 private:
  Series const& series_;
  std::vector<double> z_;
  Threads threads_;
  std::size_t points_[2];
  std::vector<double> waves_[2][2];  // [direction][cosine or sine][harmonic][point]
};

/// A grid that integrates over the ground.
struct GroundGrid {
  GroundGrid(Problem const& problem, Series const& series, Threads threads);

  StrainGrid grid;
  std::vector<int> stratum_of_plane;

  /// That a point stands for: none in the tunnel.
  double volume(std::size_t point) const { return volumes_[point / grid.plane_size() * columns_ + point % columns_]; }

 private:
  std::size_t columns_;
  std::vector<double> volumes_;  // [depth][x]
};

}  // namespace highfill::layered

// The finite layers. In a box with sides on rollers, each pair of harmonics moves the ground by
//
//   u = U(z) sin(a x) cos(b y),   v = V(z) cos(a x) sin(b y),   w = W(z) cos(a x) cos(b y)
//
// with U, V and W quadratic through each layer. The sines and cosines are scaled to a unit norm over the box.
#pragma once

#include <array>

#include "host/layered/method/problem.hpp"

namespace highfill::layered {

/// The harmonics in one direction.
struct Waves {
  Span box;
  int highest = 0;
  bool symmetric = true;  // about the box's centre, so that the odd ones are left out

  int count() const { return highest / stride() + 1; }
  int stride() const { return symmetric ? 2 : 1; }
  double wavenumber(int index) const { return M_PI * index * stride() / box.length(); }
  double cosine(int index, double x) const;
  double sine(int index, double x) const;

  /// The integral of a cosine over the span. The highest are damped, so that a load's edge does not ring.
  double share(int index, std::optional<Span> const& span) const;

  /// Over so far on either side of the centre: the integrals of the products of two cosines, and of two sines. The two
  /// are both even or both odd.
  std::array<double, 2> overlap(int first, int second, double half_width) const;
};

/// U, V and W, or the forces on them: [harmonic along][harmonic across][node][3]. A lining's rotations follow.
using Amplitudes = std::vector<double>;

/// From the nine amplitudes of a layer, from the top down, to those of the strains xx, yy, zz, xy, xz and yz.
using StrainMatrix = std::array<std::array<double, 9>, 6>;

// Which strains go with a sine across, and along.
constexpr bool kSineOf[2][6] = {{false, false, false, true, true, false}, {false, false, false, true, false, true}};

struct GaussPoint {
  double at, weight;  // on 0 to 1
};

constexpr GaussPoint kGaussPoints[] = {{0.1127016653792583, 5.0 / 18}, {0.5, 8.0 / 18}, {0.8872983346207417, 5.0 / 18}};

struct Series {
  /// Throws a MachineFailure if the wishes would not fit in memory.
  explicit Series(Problem const& problem);

  Waves waves[2];
  std::vector<double> levels;  // between the layers
  double strip_width = 0;
  std::vector<std::string> warnings;

  int layers() const { return static_cast<int>(levels.size()) - 1; }
  int layer_at(double z) const;
  std::size_t first_amplitude(int along, int across, int layer) const {
    return (static_cast<std::size_t>(along * waves[kAcross].count() + across) * (2 * layers() + 1) + 2 * layer) * 3;
  }
  std::size_t amplitude_count() const { return first_amplitude(waves[kAlong].count(), 0, 0); }

  /// The three nodes' shares in the value at a depth.
  std::array<double, 3> shape(int layer, double z) const;

  /// Shear strains are engineering ones.
  StrainMatrix strain_matrix(int along, int across, int layer, double z) const;
};

}  // namespace highfill::layered

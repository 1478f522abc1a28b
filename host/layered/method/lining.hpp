// The finite strips of a lining: flat, linear in stretching and cubic in bending, with the ground's series along the
// tunnel. Its nodal lines lie on its outer face, where they move with the ground, and carry its middle surface on rigid
// arms. Each has U, V and W, and a rotation that turns x towards z.
#pragma once

#include "host/layered/method/series.hpp"

namespace highfill::layered {

/// The four amplitudes of a strip's first line, and of its second.
using StripVector = std::array<double, 8>;

class Lining {
 public:
  /// No strip crosses one of the series' levels.
  Lining(Tunnel const& tunnel, Series const& series);

  /// From the crown, down the side of larger x and round. Strip i runs from line i to the next.
  std::vector<SectionPoint> const& lines() const { return lines_; }
  int count() const { return static_cast<int>(lines_.size()); }
  int next(int line) const { return (line + 1) % count(); }

  /// The middle of a strip's middle surface.
  SectionPoint middle(int strip) const;

  /// For a wavenumber along the tunnel.
  std::array<StripVector, 8> stiffness(int strip, double wavenumber) const;

  /// Of the pressure inside, on a unit length of tunnel.
  StripVector pressure_forces(int strip) const;

  /// At its middle: the thrust, positive in compression, and the moment, positive with tension inside.
  std::array<double, 2> resultants(int strip, double wavenumber, StripVector const& motion) const;

 private:
  /// Stretches across, along and in shear, and then the three curvatures, at this share of its width.
  std::array<StripVector, 6> strains(int strip, double wavenumber, double at) const;
  double width(int strip) const;

  Tunnel tunnel_;
  std::vector<SectionPoint> lines_;
  std::array<std::array<double, 6>, 6> rigidity_{};
};

}  // namespace highfill::layered

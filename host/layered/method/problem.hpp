// Level strata on rigid rock, loads on their surface, and perhaps a lined tunnel along y. Depth z counts down from the
// surface. The ground has no weight.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "materials/elastic.hpp"

namespace highfill::layered {

struct Span {
  double from = 0, to = 0;

  double length() const { return to - from; }
  double centre() const { return (from + to) / 2; }
};

struct Elasticity {
  double young = 0, poisson = 0;

  Moduli<double> moduli() const { return Elastic::from_young(young, poisson); }
};

struct Stratum {
  double thickness = 0;
  Elasticity elasticity;
  double cohesion = 0, friction = 0, dilation = 0;  // in degrees; dilation only for the check by finite elements

  /// In uniaxial compression, by Mohr-Coulomb.
  double strength() const;

  /// Gamma where the deviator reaches sqrt(2/3) of that.
  double yield_strain() const;

  /// The largest Mohr circle over the one that the criterion allows at its centre, so that it is linear in the stress.
  double utilisation(Sym<double> const& stress) const;
};

enum Direction { kAcross, kAlong };  // x and y

struct SurfaceLoad {
  std::optional<Span> spans[2];  // endless where absent
  double pressure = 0;
};

struct SectionPoint {
  double x = 0, z = 0;
};

/// A circle, or a half circle on straight walls and a flat floor.
struct Tunnel {
  SectionPoint centre;
  double radius = 0, wall_height = 0;  // inside the lining; no wall for a circle
  double thickness = 0;
  Elasticity elasticity;
  double pressure = 0;

  bool has_walls() const { return wall_height > 0; }

  // Of the lining's outer face.
  double outer_radius() const { return radius + thickness; }
  double crown() const { return centre.z - outer_radius(); }
  double invert() const { return centre.z + (has_walls() ? wall_height : radius) + thickness; }

  /// On the right, at this angle from the crown.
  SectionPoint on_arc(double angle) const;
  double angle_at(double z) const;
  double half_width(double z) const;

  /// From a point of the outer face, this share of the way through the lining. Corners are mitred.
  SectionPoint inset(SectionPoint const& point, double share) const;
};

/// What the user fixes of the series; 0 where it is to be chosen.
struct SeriesWishes {
  double box[2] = {};
  int harmonics[2] = {};
  double sublayer = 0;
};

struct Problem {
  static constexpr int kMostOrders = 12, kMostTerms = 5;

  std::string title;
  int orders = 2, terms = 2;  // of the perturbation, and of the soil's polynomial
  std::vector<Stratum> strata;
  std::vector<SurfaceLoad> loads;
  std::optional<Tunnel> tunnel;
  SeriesWishes wishes;

  /// The surface, the interfaces and the rock.
  std::vector<double> interfaces() const;
  double depth() const { return interfaces().back(); }
  int stratum_at(double z) const;

  /// Where the settlement is given: the centre of the first load, or else above the tunnel.
  double point(Direction direction) const;

  /// By which the load is named: that of the first load, or else the tunnel's.
  double pressure() const { return !loads.empty() ? loads[0].pressure : tunnel.value_or(Tunnel()).pressure; }

  /// Around the loads that end and the tunnel; nothing if all is the same along this direction.
  std::optional<Span> extent(Direction direction) const;

  /// The middle of that, or the tunnel's axis, and whether the problem is its own mirror image there.
  double centre(Direction direction) const;
  bool is_symmetric(Direction direction) const;

  /// Of the loads that end; infinite if none does.
  double narrowest_load(Direction direction) const;
  /// The least of those, and at most four times the depth: the length over which the loads fade downwards.
  double load_scale() const;
};

}  // namespace highfill::layered

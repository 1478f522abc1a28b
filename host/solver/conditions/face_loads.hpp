// Consistent nodal forces on any face.
#pragma once

#include <vector>

#include "host/model/step.hpp"
#include "kernels/face_rule.hpp"

namespace highfill {

/// In the order of face_shapes().
std::vector<FaceRule> const& face_rules();

/// A face with its nodes where the coordinates have them.
struct PlacedFace {
  PlacedFace(Mesh const& mesh, std::vector<Point> const& coordinates, Face const& face);

  Vector<double> position(int point) const { return rule.position(point, x); }
  Vector<double> area(int point) const { return rule.area(point, x, thickness); }

  /// For each node, the integral of its shape function times what force(point) gives.
  template <class Force>
  auto integrate(Force const& force) const {
    std::vector<decltype(force(0))> sums(rule.nodes);
    for (int point = 0; point < rule.points; ++point) {
      auto const own = force(point);
      for (int a = 0; a < rule.nodes; ++a) sums[a] = sums[a] + rule.values[point][a] * own;
    }
    return sums;
  }

  Side side;
  FaceRule const& rule;
  double thickness;  // 0 around an axis
  Vector<double> x[FaceRule::kMostNodes] = {};
};

/// A uniform pressure on a bilinear face, which has a closed form.
inline bool is_plain(Mesh const& mesh, Load const& load, Face const& face) {
  return load.kind == Load::Kind::kPressure && !load.user && mesh.dimension() == 3 &&
         !mesh.shape_of(face.element).is_quadratic();
}

/// A pressure at a point of a face, over its magnitude. The face is as the deck has it.
double pressure_share(Mesh const& mesh, Load const& load, PlacedFace const& original, int point);

/// On the nodes of the face's side. A pressure acts on the given geometry, and a traction on the deck's.
std::vector<Vector<double>> face_forces(Mesh const& mesh, std::vector<Point> const& geometry, Face const& face,
                                        Load const& load);

}  // namespace highfill

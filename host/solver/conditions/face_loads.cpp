#include "host/solver/conditions/face_loads.hpp"

#include <algorithm>

namespace highfill {

std::vector<FaceRule> const& face_rules() {
  static std::vector<FaceRule> const rules = [] {
    std::vector<FaceRule> all;
    for (FaceShape const& shape : face_shapes()) {
      Quadrature const& table = shape.quadrature;
      FaceRule& rule =
          all.emplace_back(FaceRule{shape.nodes, static_cast<int>(table.weights.size()), shape.corners == 2});
      std::copy(table.weights.begin(), table.weights.end(), rule.weights);
      for (std::size_t i = 0; i < table.values.size(); ++i) {
        rule.values[i / shape.nodes][i % shape.nodes] = table.values[i];
        std::copy_n(&table.gradients[3 * i], 2, rule.gradients[i / shape.nodes][i % shape.nodes]);
      }
    }
    return all;
  }();
  return rules;
}

PlacedFace::PlacedFace(Mesh const& mesh, std::vector<Point> const& coordinates, Face const& face)
    : side(mesh.side_of(face)),
      rule(face_rules()[side.shape]),
      thickness(mesh.space == Space::kAxisymmetric ? 0 : mesh.thickness(face.element)) {
  for (int a = 0; a < rule.nodes; ++a) x[a] = vector_of(coordinates[side.nodes[a]]);
}

double pressure_share(Mesh const& mesh, Load const& load, PlacedFace const& original, int point) {
  if (load.kind != Load::Kind::kHydrostatic) return 1;
  Vector<double> const at = original.position(point);
  return std::max(0.0, (load.surface - (mesh.vertical() == 2 ? at.z : at.y)) / (load.surface - load.level));
}

std::vector<Vector<double>> face_forces(Mesh const& mesh, std::vector<Point> const& geometry, Face const& face,
                                        Load const& load) {
  PlacedFace const original(mesh, mesh.coordinates, face);
  if (load.is_pressure()) {
    PlacedFace const placed(mesh, geometry, face);
    return placed.integrate(
        [&](int point) { return load.vector[0] * pressure_share(mesh, load, original, point) * placed.area(point); });
  }
  Vector<double> const traction = vector_of(load.vector);
  return original.integrate([&](int point) {
    Vector<double> const area = original.area(point);
    Vector<double> const along = traction - (dot(traction, area) / (dot(area, area) + kTiny)) * area;
    double const restored =
        std::sqrt(dot(traction, traction) / (dot(along, along) + 1e-20 * dot(traction, traction) + kTiny));
    return length_of(area) * (load.kind == Load::Kind::kShear ? restored * along : traction);
  });
}

}  // namespace highfill

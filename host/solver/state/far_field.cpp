// The mapped infinite element of Zienkiewicz, Emson and Bettess (1983). Along a ray, s runs from -1 at the inner node
// through 0 at the outer one to 1 at infinity:
//
//   x = (-2 s x_inner + (1 + s) x_outer)/(1 - s)        u = s (s - 1)/2 u_inner + (1 - s^2) u_outer
//
// so u falls as 1/r and 1/r^2 from the pole, which is as far behind the inner node as the outer is beyond it. On a
// quadratic inner face, the part of u that is not linear along the face falls as 1/r, which is (1 - s)/2.
#include "host/solver/state/far_field.hpp"

#include <numeric>
#include "host/solver/conditions/face_loads.hpp"
#include "kernels/infinite_fields.hpp"

namespace highfill {
namespace {

/// The strain that a unit of each degree of freedom makes at a point, and the volume that the point stands for.
struct FarPoint {
  std::vector<Sym<double>> strains;
  double volume;
  Vector<double> position;
};

FarPoint far_point(Mesh const& mesh, int element, PlacedFace const& face, int point, RulePoint const& along) {
  Indices const nodes = mesh.nodes_of_element(element);
  int const inner = InfiniteFields{nodes.count}.inner_corners();
  bool const plane = mesh.dimension() == 2;
  auto const outer_of = [&](int a) { return plane ? 3 - a : a + 4; };
  FaceRule const& linear = face_rules()[face.side.shape - face.side.shape % 2];
  double const s = along.at[0];

  // Each node's shape function, and its derivatives across the face twice and outwards.
  std::vector<double> values(nodes.count);
  std::vector<Vector<double>> slopes(nodes.count);
  auto const add = [&](int node, FaceRule const& rule, int a, double decay, double rate) {
    double const *const slope = rule.gradients[point][a], value = rule.values[point][a];
    values[node] += decay * value;
    slopes[node] = slopes[node] + Vector<double>{decay * slope[0], decay * slope[1], rate * value};
  };
  Tensor<double> tangents{};  // in the same three directions
  Vector<double> position = face.position(point);
  for (int a = 0; a < face.rule.nodes; ++a) {
    Vector<double> const x = face.x[a] - face.x[0];
    tangents =
        tangents + Tensor<double>{face.rule.gradients[point][a][0] * x, face.rule.gradients[point][a][1] * x, {}};
    add(mesh.shape_of(element).sides[0].nodes[a], face.rule, a, (1 - s) / 2, -0.5);
  }
  for (int a = 0; a < inner; ++a) {
    Vector<double> const ray = vector_of(mesh.coordinates[nodes[outer_of(a)]]) - face.x[a], x = (1 + s) / (1 - s) * ray;
    double const *const slope = linear.gradients[point][a], value = linear.values[point][a];
    tangents = tangents + Tensor<double>{slope[0] * x, slope[1] * x, 2 * value / squared(1 - s) * ray};
    position = position + value * x;
    add(a, linear, a, (s * s - 1) / 2, s);
    add(outer_of(a), linear, a, 1 - s * s, -2 * s);
  }
  if (plane) tangents.y = {0, 0, -1};
  Tensor<double> const normals = cofactors(tangents);
  double const jacobian = dot(tangents.x, normals.x),
               axisymmetric = mesh.space == Space::kAxisymmetric ? 2 * M_PI * position.x : 0;
  FarPoint far{
      std::vector<Sym<double>>(std::size_t{3} * nodes.count),
      face.rule.weights[point] * along.weight * jacobian * (face.thickness > 0 ? face.thickness : axisymmetric),
      position};
  for (int node = 0; node < nodes.count; ++node) {
    Vector<double> const n = (1 / jacobian) * apply(transpose(normals), slopes[node]);
    Sym<double>* const own = &far.strains[std::size_t{3} * node];
    own[0] = {n.x, 0, axisymmetric > 0 ? values[node] / position.x : 0, n.y / 2, n.z / 2, 0};
    own[1] = {0, n.y, 0, n.x / 2, 0, n.z / 2};
    if (!plane) own[2] = {0, 0, n.z, 0, n.x / 2, n.y / 2};
  }
  return far;
}

}  // namespace

std::vector<Sym<double>> dashpots_of(Model const& model, int element) {
  Material const& material = model.material_of(element);
  Moduli<double> const moduli = linear_stiffness(material.parameters.elasticity).bound;
  double const normal = std::sqrt(material.density * moduli.constrained_modulus()),
               across = std::sqrt(material.density * moduli.shear);
  PlacedFace const face(model.mesh, model.mesh.coordinates, {element, 0});
  std::vector<Sym<double>> dashpots = face.integrate([&](int point) {
    Vector<double> const area = face.area(point);
    double const size = length_of(area) + kTiny;
    return add_isotropic(((normal - across) / size) * symmetric_part(outer(area, area)), across * size);
  });
  // At the corners of a face of eight nodes those integrals are negative, so the sum is shared as mass would be.
  if (dashpots.size() < 8) return dashpots;
  Sym<double> const total = std::accumulate(dashpots.begin(), dashpots.end(), Sym<double>{});
  for (int a = 0; a < 8; ++a) dashpots[a] = shape_of(Outline::kQuadrilateral, true).mass_shares[a] * total;
  return dashpots;
}

void place_infinite_element(Model const& model, int element, PointLaw const& law, PointStart start, bool stressed,
                            Fields<double> const& fields) {
  Mesh const& mesh = model.mesh;
  Material const& material = model.material_of(element);
  InfiniteFields const at{mesh.shape_of(element).nodes};
  PlacedFace const face(mesh, mesh.coordinates, {element, 0});
  Anisotropic const elastic = linear_stiffness(material.parameters.elasticity);
  for (RulePoint const& along : gauss_rule(1, 3)) {
    for (int point = 0; point < face.rule.points; ++point) {
      FarPoint const far = far_point(mesh, element, face, point, along);
      Tensor<double> const axes = material.orientation.axes_at(far.position);
      for (int j = 0; j < 3 * at.nodes; ++j) {
        Sym<double> const stress = rotated(transpose(axes), elastic.stress_of(rotated(axes, far.strains[j])));
        for (int i = 0; i <= j; ++i)
          fields.set(at.stiffness(i, j),
                     fields.get(at.stiffness(i, j)) + far.volume * contract(stress, far.strains[i]));
      }
    }
  }
  std::vector<Sym<double>> const dashpots = dashpots_of(model, element);
  PointState state;
  std::vector<Vector<double>> const held = face.integrate([&](int point) {
    if (!stressed) return Vector<double>{};
    start.position = face.position(point);
    start.stress = model.initial_stress_at(element, mesh.vertical() == 2 ? start.position.z : start.position.y);
    law.start(start, state);
    return -1.0 * apply(full(state.stress), face.area(point));
  });
  for (int a = 0; a < face.rule.nodes; ++a) {
    int const node = mesh.shape_of(element).sides[0].nodes[a];
    fields.set_vector(InfiniteFields::force(3 * node), held[a]);
    fields.set_vector(at.dashpot(node), {dashpots[a].xy, dashpots[a].xz, dashpots[a].yz});
  }
}

}  // namespace highfill

// The mapped infinite element of Zienkiewicz, Emson and Bettess (1983). Along a ray, s runs from -1 at the inner node
// through 0 at the outer one to 1 at infinity:
//
//   x = (-2 s x_inner + (1 + s) x_outer)/(1 - s)        u = s (s - 1)/2 u_inner + (1 - s^2) u_outer
//
// so u falls as 1/r and 1/r^2 from the pole, which is as far behind the inner node as the outer is beyond it.
#include "host/planning/far_field.hpp"

#include "host/planning/face_loads.hpp"
#include "kernels/infinite_fields.hpp"
#include "materials/make_law.hpp"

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
  int const inner = nodes.count / 2;
  bool const plane = mesh.dimension() == 2;
  auto const outer_of = [&](int a) { return plane ? 3 - a : a + 4; };
  double const s = along.at[0];
  Tensor<double> tangents{};  // across the face twice, and outwards
  Vector<double> position{};
  for (int a = 0; a < inner; ++a) {
    Vector<double> const ray = vector_of(mesh.coordinates[nodes[outer_of(a)]]) - face.x[a],
                         x = face.x[a] - face.x[0] + (1 + s) / (1 - s) * ray;
    double const *const slope = face.rule.gradients[point][a], value = face.rule.values[point][a];
    tangents = tangents + Tensor<double>{slope[0] * x, slope[1] * x, 2 * value / squared(1 - s) * ray};
    position = position + value * (x + face.x[0]);
  }
  if (plane) tangents.y = {0, 0, -1};
  Tensor<double> const normals = cofactors(tangents);
  double const jacobian = dot(tangents.x, normals.x),
               ring = mesh.space == Space::kAxisymmetric ? 2 * M_PI * position.x : 0;
  FarPoint far{std::vector<Sym<double>>(std::size_t{3} * nodes.count),
               face.rule.weights[point] * along.weight * jacobian * (face.thickness > 0 ? face.thickness : ring),
               position};
  for (int k = 0; k < nodes.count; ++k) {
    int const a = k % inner, node = k < inner ? a : outer_of(a);
    double const decay = k < inner ? s * (s - 1) / 2 : 1 - s * s, rate = k < inner ? s - 0.5 : -2 * s;
    double const *const slope = face.rule.gradients[point][a], value = face.rule.values[point][a];
    Vector<double> const n =
        (1 / jacobian) * (decay * slope[0] * normals.x + decay * slope[1] * normals.y + rate * value * normals.z);
    Sym<double>* const own = &far.strains[std::size_t{3} * node];
    own[0] = {n.x, 0, ring > 0 ? decay * value / position.x : 0, n.y / 2, n.z / 2, 0};
    own[1] = {0, n.y, 0, n.x / 2, 0, n.z / 2};
    if (!plane) own[2] = {0, 0, n.z, 0, n.x / 2, n.y / 2};
  }
  return far;
}

}  // namespace

std::vector<Sym<double>> dashpots_of(Model const& model, int element) {
  Material const& material = model.material_of(element);
  Moduli<double> const moduli = make_anisotropic(material.recipe).bound;
  double const normal = std::sqrt(material.density * moduli.constrained_modulus()),
               across = std::sqrt(material.density * moduli.shear);
  PlacedFace const face(model.mesh, model.mesh.coordinates, {element, 0});
  return face.integrate([&](int point) {
    Vector<double> const area = face.area(point);
    double const size = length_of(area) + kTiny;
    return add_isotropic(((normal - across) / size) * symmetric_part(outer(area, area)), across * size);
  });
}

void place_infinite_element(Model const& model, int element, PointLaw const& law, PointStart start, bool stressed,
                            Fields<double> const& fields) {
  Mesh const& mesh = model.mesh;
  Material const& material = model.material_of(element);
  InfiniteFields const at{mesh.shape_of(element).nodes};
  PlacedFace const face(mesh, mesh.coordinates, {element, 0});
  Anisotropic const elastic = make_anisotropic(material.recipe);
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
  for (int a = 0; a < at.nodes / 2; ++a) {
    fields.set_vector(InfiniteFields::force(3 * a), held[a]);
    fields.set_vector(at.dashpot(a), {dashpots[a].xy, dashpots[a].xz, dashpots[a].yz});
  }
}

}  // namespace highfill

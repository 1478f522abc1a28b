#include "host/solver/conditions/omitted_stress.hpp"

#include <algorithm>

#include "host/parallel/ranks.hpp"
#include "host/solver/conditions/face_loads.hpp"
#include "host/solver/state/initial_bending.hpp"
#include "kernels/point_map.hpp"
#include "mesh/geometry.hpp"

namespace highfill {
namespace {

/// The gradient of the initial stress that the element's forces leave out.
Sym<double> omitted_gradient(Model const& model, int element) {
  if (model.stress_field_of_element.empty() || model.stress_field_of_element[element] < 0) return {};
  StressField const& field = model.stress_fields[model.stress_field_of_element[element]];
  ElementKind const& kind = model.mesh.kind_at(element);
  if (kind.infinite) return field.omitted_gradient;
  if (kind.b_bar) return field.gradient - deviator(field.gradient);
  return kind.one_point && !starts_hourglass_stress(model, element) ? field.gradient : Sym<double>{};
}

/// Of the stress gradient times the height above the element's centroid.
template <bool Plane, class Add>
void add_finite_forces(Mesh const& mesh, int element, Sym<double> const& gradient, Add const& add) {
  Quadrature const& rule = mesh.shape_of(element).quadrature;
  Indices const nodes = mesh.nodes_of_element(element);
  ElementVolume const volume = element_volume(mesh, element);
  auto const height = [&](int a) { return mesh.coordinates[nodes[a]][mesh.vertical()]; };
  Vector<double> x[kMostElementNodes];
  for (int a = 0; a < nodes.count; ++a) x[a] = vector_of(mesh.coordinates[nodes[a]]);
  for (std::size_t point = 0; point < rule.weights.size(); ++point) {
    double const* const values = &rule.values[point * nodes.count];
    PointMap<double, Plane> const map(values, &rule.gradients[3 * point * nodes.count], nodes.count, x,
                                      mesh.space == Space::kAxisymmetric, mesh.thickness(element));
    double above = 0;
    for (int a = 0; a < nodes.count; ++a)
      above += (values[a] - volume.of_node[a] / volume.total) * (height(a) - height(0));
    Sym<double> const stress = (rule.weights[point] * map.size * above) * gradient;
    for (int a = 0; a < nodes.count; ++a) {
      Vector<double> const n = map.shape_gradient(a);
      add(nodes[a], Plane ? apply(full(stress), Vector<double>{n.x, n.y, 0}) + Vector<double>{stress.zz * n.z, 0, 0}
                          : apply(full(stress), n));
    }
  }
}

template <class Add>
void add_infinite_forces(Model const& model, int element, Sym<double> const& gradient, Add const& add) {
  PlacedFace const face(model.mesh, model.mesh.coordinates, {element, 0});
  double const level = model.stress_fields[model.stress_field_of_element[element]].level;
  std::vector<Vector<double>> const forces = face.integrate([&](int point) {
    Vector<double> const x = face.position(point);
    return (level - (model.mesh.vertical() == 2 ? x.z : x.y)) * apply(full(gradient), face.area(point));
  });
  for (int a = 0; a < face.rule.nodes; ++a) add(face.side.nodes[a], forces[a]);
}

}  // namespace

std::vector<double> load_of_omitted_stress(Body const& body) {
  Model const& model = body.model;
  if (!body.restores_omitted_stress) return {};
  std::vector<bool> absent(model.mesh.element_count());
  for (int const element : model.steps.front().removed) absent[element] = true;
  std::vector<double> load;
  auto const add = [&](int node, Vector<double> const& internal) {
    Dof const dof = body.layout.dof_of(node);
    if (body.node_active(node)) NodeAccess<double>::add(load.data(), &dof, -1.0 * internal);
  };
  for (int element = 0; element < model.mesh.element_count(); ++element) {
    Sym<double> const gradient = omitted_gradient(model, element);
    if (absent[element] || contract(gradient, gradient) == 0) continue;
    load.resize(body.layout.dof_count());
    if (model.mesh.kind_at(element).infinite) {
      add_infinite_forces(model, element, gradient, add);
    } else if (model.mesh.dimension() == 2) {
      add_finite_forces<true>(model.mesh, element, gradient, add);
    } else {
      add_finite_forces<false>(model.mesh, element, gradient, add);
    }
  }
  if (!ranks::any(!load.empty())) return {};
  load.resize(body.layout.dof_count());
  body.exchange.sum(load);
  return load;
}

}  // namespace highfill

#include "host/user/point_starts.hpp"

#include <algorithm>
#include <cmath>

#include "host/model/nodal_fields.hpp"
#include "mesh/geometry.hpp"

namespace highfill {

namespace {

constexpr int kCentre = -1;

/// CELENT, as the kernels find it.
double characteristic_length(Mesh const& mesh, int element) {
  double const volume = element_volume(mesh, element).total, share = mesh.shape_of(element).is_quadratic() ? 0.5 : 1;
  if (mesh.dimension() == 3) return share * std::cbrt(volume);
  if (mesh.space != Space::kAxisymmetric) return share * std::sqrt(volume / mesh.thickness(element));
  Indices const nodes = mesh.nodes_of_element(element);
  double circle = 0;
  for (int const node : nodes) circle += 2 * M_PI / nodes.count * mesh.coordinates[node][0];
  return share * std::sqrt(volume / circle);
}

}  // namespace

PointStarts::PointStarts(Model const& model, int step) : model_(model), step_(step) {
  if (model.field_count > 0 || model.has_temperature) fields_ = NodalFields(model, std::max(step, 0)).at_start();
  if (step != kBeforeTheSteps) {
    never_present_.resize(model.mesh.element_count());
    for (int const element : model.steps[0].removed) never_present_[element] = true;
    for (int earlier = 0; earlier < step; ++earlier) {
      for (int const element : model.steps[earlier].added) never_present_[element] = false;
    }
  }
  if (!model.initial_solutions.empty()) solution_of_element_.assign(model.mesh.element_count(), -1);
  for (int i = 0; i < static_cast<int>(model.initial_solutions.size()); ++i) {
    for (int const element : *model.initial_solutions[i].elements) solution_of_element_[element] = i;
  }
}

Sym<double> PointStarts::placed_stress(int element) const {
  std::vector<LiftStress> const& lift_stresses = model_.steps[step_].lift_stresses;
  auto const own = std::lower_bound(lift_stresses.begin(), lift_stresses.end(), element,
                                    [](LiftStress const& a, int b) { return a.element < b; });
  if (own == lift_stresses.end() || own->element != element) return {};
  Vector<double> const weight = vector_of(own->weight_above);
  double const vertical = length_of(weight), k0 = model_.material_of(element).traits.at_rest_coefficient;
  return add_isotropic(((k0 - 1) / vertical) * symmetric_part(outer(weight, weight)), -k0 * vertical);
}

/// At a point, or with kCentre at the middle of a linear element.
double PointStarts::interpolated(double const* values, std::size_t stride, int element, int point) const {
  Indices const nodes = model_.mesh.nodes_of_element(element);
  ElementKind const& kind = model_.mesh.kind_at(element);
  bool const at_centre = point == kCentre || kind.points() == 1;
  double const first = values[nodes[0] * stride];
  double value = first;
  for (int a = 1; a < nodes.count; ++a)
    value += (at_centre ? 1.0 / nodes.count : kind.rule->values[point * nodes.count + a]) *
             (values[nodes[a] * stride] - first);
  return value;
}

PointStart PointStarts::at(int element, int point) const {
  Material const& material = model_.material_of(element);
  bool const initial = is_initial(element);
  PointStart start;
  if (initial) start.stress = model_.initial_stress(element, point);
  start.in_material_axes = step_ == kBeforeTheSteps || contract(start.stress, start.stress) > 0;
  if (!start.in_material_axes) start.stress = placed_stress(element);
  if (initial && !model_.peeq_of_element.empty()) start.peeq = model_.peeq_of_element[element];
  start.stress_by_routine = initial && model_.stress_by_routine;
  start.solution_by_routine = model_.solution_by_routine;
  start.void_ratio_by_routine = model_.void_ratio_by_routine;
  if (!solution_of_element_.empty() && solution_of_element_[element] >= 0)
    start.solution = &model_.initial_solutions[solution_of_element_[element]].values;
  if (material.is_oriented() || material.user.calls_any() || start.stress_by_routine || start.void_ratio_by_routine) {
    start.position = vector_of(integration_point(model_.mesh, element, point));
    start.element = model_.element_number(element);
    start.number = point + 1;
  }
  if (material.user.calls_any()) start.length = characteristic_length(model_.mesh, element);

  std::size_t const width = model_.field_count + 1;
  if (model_.has_temperature) start.temperature = interpolated(fields_.data(), width, element, point);
  for (int i = 0; i < std::min(model_.field_count, material.map.numbered_fields()); ++i)
    start.fields[i] = interpolated(&fields_[i + 1], width, element, point);
  std::vector<double> const& ratios = model_.void_ratio_of_node;
  Indices const nodes = model_.mesh.nodes_of_element(element);
  if (!ratios.empty() && std::all_of(nodes.begin(), nodes.end(), [&ratios](int node) { return ratios[node] > 0; }))
    start.void_ratio =
        interpolated(ratios.data(), 1, element, model_.mesh.shape_of(element).is_quadratic() ? point : kCentre);
  return start;
}

}  // namespace highfill

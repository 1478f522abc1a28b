#include "host/user/point_starts.hpp"

#include <algorithm>

#include "host/model/nodal_fields.hpp"
#include "mesh/geometry.hpp"

namespace highfill {

PointStarts::PointStarts(Model const& model, int step) : model_(model), step_(step) {
  if (model.field_count > 0) fields_ = NodalFields(model, std::max(step, 0)).at_start();
  if (!model.initial_solutions.empty()) solution_of_element_.assign(model.mesh.element_count(), -1);
  for (int i = 0; i < static_cast<int>(model.initial_solutions.size()); ++i) {
    for (int const element : *model.initial_solutions[i].elements) solution_of_element_[element] = i;
  }
}

Sym<double> PointStarts::placed_stress(int element) const {
  std::vector<Placing> const& placings = model_.steps[step_].placings;
  auto const own = std::lower_bound(placings.begin(), placings.end(), element,
                                    [](Placing const& a, int b) { return a.element < b; });
  if (own == placings.end() || own->element != element) return {};
  Vector<double> const weight = vector_of(own->weight_above);
  double const vertical = length_of(weight), k0 = at_rest_coefficient(model_.material_of(element).recipe);
  return add_isotropic(((k0 - 1) / vertical) * symmetric_part(outer(weight, weight)), -k0 * vertical);
}

PointStart PointStarts::at(int element, int point) const {
  Material const& material = model_.material_of(element);
  bool const initial = step_ == kBeforeTheSteps;
  PointStart start;
  start.stress = initial ? model_.initial_stress(element, point) : placed_stress(element);
  start.in_material_axes = initial;
  start.stress_by_routine = initial && model_.stress_by_routine;
  start.solution_by_routine = model_.solution_by_routine;
  if (!solution_of_element_.empty() && solution_of_element_[element] >= 0)
    start.solution = &model_.initial_solutions[solution_of_element_[element]].values;
  if (material.is_oriented() || material.user.calls_any() || start.stress_by_routine) {
    start.position = vector_of(integration_point(model_.mesh, element, point));
    start.element = model_.mesh.element_labels[element];
    start.number = point + 1;
  }

  Indices const nodes = model_.mesh.nodes_of_element(element);
  auto const interpolated = [&](double const* values, std::size_t stride) {
    ElementKind const& kind = kind_of(model_.mesh.types[element]);
    double const first = values[nodes[0] * stride];
    double value = first;
    for (int a = 1; a < nodes.count; ++a)
      value += (kind.points() == 1 ? 1.0 / nodes.count : kind.rule->values[point * nodes.count + a]) *
               (values[nodes[a] * stride] - first);
    return value;
  };
  for (int i = 0; i < std::min(model_.field_count, material.map.field_count); ++i)
    start.fields[i] = interpolated(&fields_[i], model_.field_count);
  std::vector<double> const& ratios = model_.void_ratio_of_node;
  if (!ratios.empty() && std::all_of(nodes.begin(), nodes.end(), [&ratios](int node) { return ratios[node] > 0; }))
    start.void_ratio = interpolated(ratios.data(), 1);
  return start;
}

}  // namespace highfill

#include "host/model/model.hpp"

#include "mesh/geometry.hpp"

namespace highfill {

Sym<double> Model::initial_stress(int element, int point) const {
  if (stress_field_of_element.empty() || stress_field_of_element[element] < 0) return {};
  StressField const& field = stress_fields[stress_field_of_element[element]];
  if (contract(field.gradient, field.gradient) == 0) return field.stress;
  return field.stress + (integration_point(mesh, element, point)[2] - field.level) * field.gradient;
}

}  // namespace highfill

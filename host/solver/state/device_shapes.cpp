#include "host/solver/state/device_shapes.hpp"

#include <algorithm>

namespace highfill {

void DeviceShapes::describe(Model const& model, int element, ElementBlock& block) {
  using Kernel = Formulation::Kernel;
  ElementKind const& kind = model.mesh.kind_at(element);
  if (tables_.count(kind.type) == 0) {
    std::vector<double> masses = kind.shape->mass_shares;
    for (double& mass : masses)
      mass /= *std::min_element(kind.shape->mass_shares.begin(), kind.shape->mass_shares.end());
    tables_[kind.type] = {uploaded("highfill::weights", kind.rule->weights),
                          uploaded("highfill::shape_values", kind.rule->values),
                          uploaded("highfill::shape_gradients", kind.rule->gradients),
                          uploaded("highfill::mass_shares", masses), kind.natural_bounds()};
  }
  Tables const& tables = tables_.at(kind.type);
  Moduli<double> const& moduli = block.material.moduli;
  block.nodes = kind.shape->nodes;
  block.weights = tables.weights.data();
  block.shape_values = tables.values.data();
  block.shape_gradients = tables.gradients.data();
  block.form = {
      kind.infinite                      ? Kernel::kInfinite
      : kind.space != Space::kSolid      ? Kernel::kPlane
      : kind.type == ElementType::kC3D8R ? Kernel::kOnePointBrick
      : kind.type == ElementType::kC3D8  ? Kernel::kFullBrick
                                         : Kernel::kSolid,
      static_cast<int>(kind.rule->weights.size()),
      kind.b_bar,
      kind.space == Space::kAxisymmetric,
      model.mesh.thickness(element),
      kind.space == Space::kPlaneStress && block.material.map.current_moduli == kAbsent ? moduli.thinning() : 0,
      Formulation::kHourglassFactor * model.material_of(element).hourglass_scale,
      kind.shape->is_quadratic() ? tables.masses.data() : nullptr,
      tables.bounds.divergence,
      tables.bounds.gradient,
      tables.bounds.value,
      kind.space == Space::kPlaneStress,
      model.has_assumed_strain(element)};
}

}  // namespace highfill

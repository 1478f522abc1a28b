// An initial stress that grows with depth varies within an element. One point cannot hold that variation, and without
// it the forces of trapezoidal elements do not balance the weight.
#pragma once

#include <vector>

#include "host/model/model.hpp"
#include "kernels/element_block.hpp"

namespace highfill {

/// Whether that is done for an element. Around an axis the hourglass mode cannot take it all, because of the hoop
/// stress.
inline bool starts_hourglass_stress(Model const& model, int element) {
  return model.has_assumed_strain(element) && model.mesh.space != Space::kAxisymmetric;
}

/// Sets the hourglass stresses of assumed strain, so that the element's forces are those of exact integration.
void start_hourglass_stress(Model const& model, std::vector<Point> const& coordinates, int element,
                            Fields<double> const& fields);

}  // namespace highfill

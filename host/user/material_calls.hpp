// One call of UMAT or VUMAT, with Abaqus's arguments and conventions.
#pragma once

#include "host/model/material.hpp"
#include "materials/host_law.hpp"

namespace highfill {

/// Advances the point's stress, state variables and history. Returns false if the routine wants a shorter increment.
/// A UMAT also leaves the moduli of its tangent in the point. It may throw a UserStop.
bool call_material(Material const& material, HostPoint& point, Clock const& clock);

}  // namespace highfill

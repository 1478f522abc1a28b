// One call of each user subroutine, with Abaqus's arguments and conventions. Any may throw a UserStop.
#pragma once

#include "host/model/material.hpp"
#include "materials/host_law.hpp"

namespace highfill {

/// Advances the point's stress, state variables and history. Returns false if the routine wants a shorter increment.
/// A UMAT also leaves the moduli of its tangent in the point.
bool call_material(Material const& material, HostPoint& point, Clock const& clock);

/// Sets the point's next fields, from its state at the start of the increment. Returns as call_material() does.
bool call_usdfld(Material const& material, HostPoint& point, Clock const& clock);

/// For a material that only USDFLD touches: adds the increment to the point's history.
void advance_history(Material const& material, HostPoint& point);

void call_sdvini(Material const& material, HostPoint& point);

/// In the material's axes.
Sym<double> call_sigini(Material const& material, HostPoint const& point);

}  // namespace highfill

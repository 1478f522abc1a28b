// Materials as strength reduction takes them.
#pragma once

#include "host/model/material.hpp"

namespace highfill {

bool has_strength(Material const& material);

/// The cap, clay and UH models harden to a critical state. A perfectly plastic law with that strength stands in for
/// them.
bool needs_substitute_law(Material const& material);

/// With its shear strength divided by the factor, and no creep or rate. Its states lie where they did. A substitute law
/// has these moduli.
Material reduced(Material material, double factor, Moduli<double> const& moduli);

}  // namespace highfill

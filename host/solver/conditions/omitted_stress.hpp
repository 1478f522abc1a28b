// An initial stress that grows with depth varies within an element, and a linear element cannot hold all of that: B-bar
// takes the mean pressure, and one point the mean stress. On a regular mesh what the elements omit cancels between
// neighbours. On trapezoids it does not, so it acts as a steady load, and ground in equilibrium stays at rest.
#pragma once

#include <vector>

#include "host/solver/state/body.hpp"

namespace highfill {

/// That load at each DOF, from the elements of the first step. It is empty if there is none. All ranks together.
std::vector<double> load_of_omitted_stress(Body const& body);

}  // namespace highfill

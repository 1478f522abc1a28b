// The ways of solving a step. Each starts from the body as the last step left it.
#pragma once

#include "host/solver/step_context.hpp"

namespace highfill {

void solve_static_step(StepContext const& context);
void solve_dynamic_step(StepContext const& context);
void find_safety_factor(StepContext const& context);

}  // namespace highfill

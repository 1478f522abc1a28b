// What a user is told of an initial stress that does not suit its law.
#pragma once

#include <string>

#include "host/model/material.hpp"

namespace highfill {

/// What follows "the stress in element 7 " in a message.
std::string describe(InitialFit fit, Material const& material);

}  // namespace highfill

// A part as bytes, to be sent to another rank of the same program.
#pragma once

#include <vector>

#include "host/parallel/part.hpp"

namespace highfill {

std::vector<char> serialize_part(Part part);
Part deserialize_part(std::vector<char> const& bytes);

}  // namespace highfill

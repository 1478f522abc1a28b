// Ties nodes to the edges of plane elements or to quadratic faces, by the main face's own shape functions.
#pragma once

#include "mesh/tie.hpp"

namespace highfill {

/// Node to surface, whatever the request asks for.
std::vector<TiedNode> tie_by_shape(Mesh& mesh, TieRequest const& request);

}  // namespace highfill

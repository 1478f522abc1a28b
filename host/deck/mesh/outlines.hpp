// Meshers such as Gmsh name a boundary by covering it with lines or plane elements. These have no section, and serve
// only to find nodes and faces.
#pragma once

#include "host/deck/reading.hpp"

namespace highfill {

/// The elements may be outlines. A node comes once for each of them that it belongs to.
std::vector<int> nodes_of_elements(Reading const& reading, std::vector<int> const& elements);

/// The faces that these outlines cover.
std::vector<Face> outlined_faces(Reading const& reading, std::vector<int> const& outlines, Row const& row);

/// Takes them out of the element sets. A set of outlines alone becomes a node set, if its name is free.
void set_outlines_aside(Reading& reading);

}  // namespace highfill

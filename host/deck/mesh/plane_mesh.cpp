// Lays a mesh of plane elements in the x-y plane, and turns Gmsh's clockwise ones over.
#include <fmt/format.h>

#include <algorithm>

#include "host/deck/reading.hpp"
#include "host/support/text.hpp"
#include "mesh/geometry.hpp"

namespace highfill {
namespace {

void flatten(Reading& reading) {
  Mesh& mesh = reading.model.mesh;
  Box const box = bounding_box(mesh);
  if (box.high[2] - box.low[2] > 1e-6 * box.diagonal()) {
    reading.diagnostics.warning({{},
                                 "",
                                 fmt::format("the nodes' z runs from {:g} to {:g} and is not used, since the elements "
                                             "are plane; they should lie in the x-y plane",
                                             box.low[2], box.high[2])});
  }
  bool const rings = mesh.space == Space::kAxisymmetric;
  for (Point& x : mesh.coordinates) {
    x[2] = 0;
    if (rings && x[0] < 0 && x[0] > -1e-6 * box.diagonal()) x[0] = 0;
  }
  for (int element = 0; element < mesh.element_count(); ++element) {
    if ((mesh.kind_at(element).space == Space::kAxisymmetric) != rings)
      throw reading.problem_with(element,
                                 fmt::format("is a {}, and plane and axisymmetric elements do not mix; use one kind",
                                             mesh.kind_at(element).name));
    if (rings && element_box(mesh, element).low[0] < 0)
      throw reading.problem_with(element,
                                 "has a negative radius; the axis is x = 0, so move the mesh to the right of it");
  }
}

/// Gmsh lists all the elements of a surface the way its outline was drawn, in a set named Surface1 or the like.
void turn_gmsh_surfaces(Reading& reading) {
  Mesh& mesh = reading.model.mesh;
  auto const clockwise = [&mesh](int element) {
    return element < kFirstOutline && !mesh.kind_at(element).infinite && element_volume(mesh, element).total < 0;
  };
  for (auto const& [name, set] : reading.names.elements.sets) {
    std::string_view const own = std::string_view(name).substr(name.rfind('.') + 1);
    if (!starts_with(own, "SURFACE") || !parse_integer(own.substr(7)) ||
        !std::all_of(set->begin(), set->end(), clockwise))
      continue;
    reading.names.reversed.resize(mesh.element_count());
    for (int const element : *set) {
      int const corners = mesh.shape_of(element).corners;
      std::vector<int> order(mesh.shape_of(element).nodes);
      for (int a = 0; a < static_cast<int>(order.size()); ++a)
        order[a] = a < corners ? (corners - a) % corners : 3 * corners - 1 - a;
      mesh.reorder_nodes(element, order);
      reading.names.reversed[element] = true;
    }
  }
}

}  // namespace

void settle_plane_mesh(Reading& reading) {
  if (reading.model.mesh.dimension() == 2 && reading.diagnostics.attempt([&] { flatten(reading); }))
    turn_gmsh_surfaces(reading);
}

}  // namespace highfill

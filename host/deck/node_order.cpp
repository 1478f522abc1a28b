// Flattens a plane mesh, and puts the nodes of infinite elements and of Gmsh's clockwise ones in order.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "host/deck/reading.hpp"
#include "host/support/text.hpp"
#include "mesh/geometry.hpp"

namespace highfill {
namespace {

Problem problem_with(Reading const& reading, int element, std::string const& text) {
  return {reading.element_lines[element], "*ELEMENT",
          fmt::format("element {} {}", reading.model.mesh.element_name(element), text)};
}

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
      throw problem_with(reading, element,
                         fmt::format("is a {}, and plane and axisymmetric elements do not mix; use one kind",
                                     mesh.kind_at(element).name));
    if (rings && element_box(mesh, element).low[0] < 0)
      throw problem_with(reading, element,
                         "has a negative radius; the axis is x = 0, so move the mesh to the right of it");
  }
}

void reorder(Mesh& mesh, int element, std::vector<int> const& order) {
  Indices const old = mesh.nodes_of_element(element);
  std::vector<int> const nodes(old.begin(), old.end());
  for (std::size_t a = 0; a < nodes.size(); ++a) mesh.corners[mesh.first_corner[element] + a] = nodes[order[a]];
}

/// Gmsh lists all the elements of a surface the way its outline was drawn, in a set named Surface1 or the like.
void turn_gmsh_surfaces(Reading& reading) {
  Mesh& mesh = reading.model.mesh;
  auto const clockwise = [&mesh](int element) {
    return element < kFirstOutline && element_volume(mesh, element).total < 0;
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
      reorder(mesh, element, order);
      reading.names.reversed[element] = true;
    }
  }
}

/// For each infinite element, the sides that it shares with finite ones.
std::map<int, std::vector<int>> shared_sides(Mesh const& mesh) {
  std::map<int, std::vector<int>> shared;
  std::multimap<FaceNodes, Face> sides;
  std::vector<bool> touched(mesh.node_count());
  for (int element = 0; element < mesh.element_count(); ++element) {
    if (!mesh.kind_at(element).infinite) continue;
    shared[element];
    for (int side = 0; side < 2 * mesh.dimension(); ++side)
      sides.emplace(face_key(mesh.nodes_of_face({element, side})), Face{element, side});
    for (int const node : mesh.nodes_of_element(element)) touched[node] = true;
  }
  for (int element = 0; element < mesh.element_count() && !sides.empty(); ++element) {
    for (int side = 0; side < static_cast<int>(mesh.shape_of(element).faces.size()) && !mesh.kind_at(element).infinite;
         ++side) {
      FaceNodes const nodes = mesh.nodes_of_face({element, side});
      if (!touched[nodes[0]] || face_key(nodes)[mesh.dimension() - 1] < 0) continue;
      for (auto [match, last] = sides.equal_range(face_key(nodes)); match != last; ++match)
        shared[match->second.element].push_back(match->second.side);
    }
  }
  return shared;
}

void put_side_first(Mesh& mesh, int element, int side) {
  std::vector<FaceNodes> const& faces = mesh.shape_of(element).faces;
  FaceNodes const& inner = faces[side];
  std::vector<int> order{side, (side + 1) % 4, (side + 2) % 4, (side + 3) % 4};
  if (mesh.dimension() == 3) {
    order.assign(inner.begin(), inner.end());
    for (int const node : inner) {
      for (int i = 0; i < 24; ++i) {  // each edge is run along once each way
        int const next = faces[i / 4][(i + 1) % 4];
        if (faces[i / 4][i % 4] == node && std::count(inner.begin(), inner.end(), next) == 0) order.push_back(next);
      }
    }
  }
  reorder(mesh, element, order);
  if (element_volume(mesh, element).total < 0)
    reorder(mesh, element, mesh.dimension() == 3 ? std::vector{0, 3, 2, 1, 4, 7, 6, 5} : std::vector{1, 0, 3, 2});
}

/// Whether its edges stay apart well beyond its farthest integration point.
bool opens_outwards(Mesh const& mesh, int element) {
  Indices const nodes = mesh.nodes_of_element(element);
  Mesh far;
  far.space = mesh.space;
  for (int a = 0; a < nodes.count; ++a) {
    Point x = mesh.coordinates[nodes[a]];
    for (int i = 0; i < 3 && 2 * a >= nodes.count; ++i)
      x[i] += 20 * (x[i] - far.coordinates[nodes.count == 4 ? 3 - a : a - 4][i]);
    far.add_node(a, x);
  }
  constexpr int kInOrder[] = {0, 1, 2, 3, 4, 5, 6, 7};
  return element_volume(far, far.add_element(1, mesh.types[element], kInOrder)).least_jacobian > 0;
}

void face_the_mesh(Reading& reading, int element, std::vector<int> const& sides) {
  Mesh& mesh = reading.model.mesh;
  if (sides.empty())
    reading.diagnostics.warning(
        problem_with(reading, element,
                     "is infinite and shares no face with a finite one, so its first face is taken as the inner one"));
  if (sides.size() > 1)
    throw problem_with(
        reading, element,
        "is infinite and shares more than one face with finite ones; it should only touch the edge of the mesh");
  put_side_first(mesh, element, sides.empty() ? 0 : sides[0]);
  if (!opens_outwards(mesh, element))
    throw problem_with(
        reading, element,
        "is infinite and its edges meet on their way out; move its outer nodes so that they are parallel or spread");
}

}  // namespace

void settle_geometry(Reading& reading) {
  Mesh const& mesh = reading.model.mesh;
  if (mesh.dimension() == 2 && reading.diagnostics.attempt([&] { flatten(reading); })) turn_gmsh_surfaces(reading);
  for (auto const& entry : shared_sides(mesh))
    reading.diagnostics.attempt([&] { face_the_mesh(reading, entry.first, entry.second); });
}

}  // namespace highfill

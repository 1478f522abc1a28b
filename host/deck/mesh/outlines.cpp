#include "host/deck/mesh/outlines.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/support/text.hpp"

namespace highfill {

std::vector<int> nodes_of_elements(Reading const& reading, std::vector<int> const& elements) {
  std::vector<int> nodes;
  for (int const element : elements) {
    Indices const own =
        (element < kFirstOutline ? reading.model.mesh : reading.outlines).nodes_of_element(element % kFirstOutline);
    nodes.insert(nodes.end(), own.begin(), own.end());
  }
  return nodes;
}

std::vector<Face> outlined_faces(Reading const& reading, std::vector<int> const& outlines, Row const& row) {
  Mesh const &mesh = reading.model.mesh, &covers = reading.outlines;
  if (outlines[0] < kFirstOutline)
    throw row.problem(fmt::format("set {} has both elements and outlines; give them apart", row.text(0)));
  std::map<FaceNodes, std::vector<Face>> covered;
  std::vector<bool> touched(mesh.node_count());
  for (int const index : outlines) {
    Indices const nodes = covers.nodes_of_element(index - kFirstOutline);
    Shape const& shape = covers.shape_of(index - kFirstOutline);
    int const last = nodes[(shape.dimension == 1 ? shape.nodes : shape.corners) - 1];  // a line's middle node is second
    covered[face_key(shape.dimension == 1 ? FaceNodes{nodes[0], last, last, last}
                                          : FaceNodes{nodes[0], nodes[1], nodes[2], last})];
    for (int const node : nodes) touched[node] = true;
  }
  for (int element = 0; element < mesh.element_count(); ++element) {
    for (int side = 0; side < static_cast<int>(mesh.shape_of(element).faces.size()); ++side) {
      FaceNodes const nodes = mesh.nodes_of_face({element, side});
      auto const match = touched[nodes[0]] ? covered.find(face_key(nodes)) : covered.end();
      if (match != covered.end()) match->second.push_back({element, side});
    }
  }
  std::vector<Face> faces;
  for (auto const& [key, own] : covered) {
    if (own.size() != 1) {
      throw row.problem(fmt::format(
          "at node {}, {} lies {}; give the elements and their faces instead", mesh.node_name(key[0]), row.text(0),
          own.empty() ? "on no face of the mesh" : "between two elements, so its side is not known"));
    }
    faces.push_back(own[0]);
  }
  return faces;
}

void set_outlines_aside(Reading& reading) {
  if (reading.outline_lines.empty()) return;
  reading.diagnostics.note(
      {reading.outline_lines[0], "*ELEMENT",
       fmt::format("{} elements have fewer dimensions than the model, and serve only to name its nodes and faces",
                   grouped(reading.outlines.element_count()))});
  Catalogue& elements = reading.names.elements;
  elements.outlines[""] = nullptr;  // marks that they are set aside, even if no set has any
  for (auto entry = elements.sets.begin(); entry != elements.sets.end();) {
    auto& [name, set] = *entry;
    auto const first = std::lower_bound(set->begin(), set->end(), kFirstOutline);
    bool const has_some = first != set->end(), has_only = has_some && first == set->begin();
    if (has_only && reading.names.nodes.sets.count(name) == 0)
      reading.names.nodes.extend(name, nodes_of_elements(reading, *set));
    if (has_some) {
      elements.outlines[name] = std::make_shared<std::vector<int> const>(first, set->end());
      set = std::make_shared<std::vector<int>>(set->begin(), first);
    }
    entry = has_only ? elements.sets.erase(entry) : std::next(entry);
  }
}

}  // namespace highfill

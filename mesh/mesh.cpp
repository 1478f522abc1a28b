#include "mesh/mesh.hpp"

#include <algorithm>
#include <map>

namespace highfill {
namespace {

int instance_holding(std::vector<Instance> const& instances, int Instance::*first, int index) {
  auto const after = std::upper_bound(instances.begin(), instances.end(), index,
                                      [first](int value, Instance const& instance) { return value < instance.*first; });
  return static_cast<int>(after - instances.begin()) - 1;
}

std::string qualified(std::vector<Instance> const& instances, int instance, int label) {
  bool const named = instance >= 0 && !instances[instance].name.empty();
  return (named ? instances[instance].name + "." : "") + std::to_string(label);
}

}  // namespace

FaceNodes face_key(FaceNodes nodes) {
  std::sort(nodes.begin(), nodes.end());
  std::fill(std::unique(nodes.begin(), nodes.end()), nodes.end(), -1);
  return nodes;
}

Side Mesh::side_of(Face const& face) const {
  Side side = shape_of(face.element).sides[face.side];
  for (int& node : side.nodes) node = nodes_of_element(face.element)[node];
  return side;
}

FaceNodes Mesh::nodes_of_face(Face const& face) const {
  FaceNodes nodes = shape_of(face.element).faces[face.side];
  for (int& node : nodes) node = nodes_of_element(face.element)[node];
  return nodes;
}

int Mesh::add_node(int label, Point const& position) {
  node_labels.push_back(label);
  coordinates.push_back(position);
  return node_count() - 1;
}

int Mesh::add_element(int label, ElementType type, int const* nodes) {
  element_labels.push_back(label);
  types.push_back(type);
  corners.insert(corners.end(), nodes, nodes + kind_of(type).shape->nodes);
  first_corner.push_back(static_cast<std::int64_t>(corners.size()));
  return element_count() - 1;
}

void Mesh::reorder_nodes(int element, std::vector<int> const& order) {
  Indices const old = nodes_of_element(element);
  std::vector<int> const nodes(old.begin(), old.end());
  for (std::size_t a = 0; a < nodes.size(); ++a) corners[first_corner[element] + a] = nodes[order[a]];
}

int Mesh::instance_of_node(int node) const { return instance_holding(instances, &Instance::first_node, node); }

int Mesh::instance_of_element(int element) const {
  return instance_holding(instances, &Instance::first_element, element);
}

std::string Mesh::node_name(int node) const { return qualified(instances, instance_of_node(node), node_labels[node]); }

std::string Mesh::element_name(int element) const {
  return qualified(instances, instance_of_element(element), element_labels[element]);
}

std::vector<Face> free_faces(Mesh const& mesh, std::vector<int> const& elements) {
  std::map<FaceNodes, Face> unmatched;
  for (int element = 0; element < mesh.element_count(); ++element) {
    for (int side = 0; side < static_cast<int>(mesh.shape_of(element).faces.size()); ++side) {
      FaceNodes const key = face_key(mesh.nodes_of_face({element, side}));
      if (key[mesh.dimension() - 1] < 0) continue;  // collapsed
      auto const [place, is_new] = unmatched.emplace(key, Face{element, side});
      if (!is_new) unmatched.erase(place);
    }
  }
  std::vector<bool> wanted(mesh.element_count());
  for (int const element : elements) wanted[element] = true;
  std::vector<Face> faces;
  for (auto const& [key, face] : unmatched) {
    if (wanted[face.element]) faces.push_back(face);
  }
  std::sort(faces.begin(), faces.end());
  return faces;
}

}  // namespace highfill

// Nodes and elements. An index counts from 0 in the order read; a label is the user's number.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "materials/members.hpp"
#include "mesh/element_kind.hpp"
#include "mesh/vectors.hpp"

namespace highfill {

/// A read-only range of indices.
struct Indices {
  int const* first = nullptr;
  int count = 0;

  int const* begin() const { return first; }
  int const* end() const { return first + count; }
  int operator[](int i) const { return first[i]; }
};

/// Labels are unique within an instance, whose nodes and elements are consecutive.
struct Instance {
  std::string name;  // empty for a flat deck or the assembly itself
  int first_node = 0, first_element = 0;

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Instance;
    visit_members(visit, member("name", &Self::name), member("first_node", &Self::first_node),
                  member("first_element", &Self::first_element));
  }
};

struct Face {
  int element = 0;
  int side = 0;  // 0 for S1

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Face;
    visit_members(visit, member("element", &Self::element, kElements), member("side", &Self::side));
  }

  bool operator<(Face const& other) const {
    return element != other.element ? element < other.element : side < other.side;
  }
  bool operator==(Face const& other) const { return element == other.element && side == other.side; }
};

struct Mesh {
  std::vector<Point> coordinates;
  std::vector<int> node_labels;
  std::vector<ElementType> types;
  std::vector<int> element_labels;
  std::vector<std::int64_t> first_corner{0};  // of each element in corners, and one past the last
  std::vector<int> corners;
  std::vector<Instance> instances;
  std::vector<double> thicknesses;  // of plane elements; empty if all are 1
  Space space = Space::kSolid;      // plane stress counts as plane strain here

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Mesh;
    visit_members(visit, member("coordinates", &Self::coordinates, kPerNode | kNoPrint),
                  member("node_labels", &Self::node_labels, kPerNode), member("types", &Self::types, kPerElement),
                  member("element_labels", &Self::element_labels, kPerElement),
                  member("first_corner", &Self::first_corner, kConnectivity | kNoPrint),
                  member("corners", &Self::corners, kConnectivity), member("instances", &Self::instances, kNoPrint),
                  member("thicknesses", &Self::thicknesses, kPerElement), member("space", &Self::space));
  }

  int node_count() const { return static_cast<int>(coordinates.size()); }
  int element_count() const { return static_cast<int>(types.size()); }
  ElementKind const& kind_at(int element) const { return kind_of(types[element]); }
  Shape const& shape_of(int element) const { return *kind_at(element).shape; }
  double thickness(int element) const { return thicknesses.empty() ? 1 : thicknesses[element]; }
  int dimension() const { return space == Space::kSolid ? 3 : 2; }
  int vertical() const { return dimension() - 1; }

  Indices nodes_of_element(int element) const {
    return {corners.data() + first_corner[element],
            static_cast<int>(first_corner[element + 1] - first_corner[element])};
  }

  FaceNodes nodes_of_face(Face const& face) const;
  Side side_of(Face const& face) const;  // with the mesh's nodes

  int add_node(int label, Point const& position);
  int add_element(int label, ElementType type, int const* nodes);

  /// Its node a becomes the one that was at order[a].
  void reorder_nodes(int element, std::vector<int> const& order);

  int instance_of_node(int node) const;
  int instance_of_element(int element) const;

  /// As the deck would write it: 12, or SOIL-1.12.
  std::string node_name(int node) const;
  std::string element_name(int element) const;
};

/// The distinct nodes in ascending order, padded with -1.
FaceNodes face_key(FaceNodes nodes);

/// The faces of these elements that no other element of the mesh shares.
std::vector<Face> free_faces(Mesh const& mesh, std::vector<int> const& elements);

}  // namespace highfill

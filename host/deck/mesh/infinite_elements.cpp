// Joins infinite elements to the finite ones beside them.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "host/deck/reading.hpp"
#include "mesh/geometry.hpp"

namespace highfill {
namespace {

struct Joint {
  int side = 0;  // of the infinite element
  Face neighbour;
};

/// For each infinite element.
std::map<int, std::vector<Joint>> find_joints(Mesh const& mesh) {
  std::map<int, std::vector<Joint>> joints;
  std::multimap<FaceNodes, Face> sides;
  std::vector<bool> touched(mesh.node_count());
  for (int element = 0; element < mesh.element_count(); ++element) {
    if (!mesh.kind_at(element).infinite) continue;
    joints[element];
    for (int side = 0; side < 2 * mesh.dimension(); ++side)
      sides.emplace(face_key(mesh.nodes_of_face({element, side})), Face{element, side});
    for (int const node : mesh.nodes_of_element(element)) touched[node] = true;
  }
  for (int element = 0; element < mesh.element_count() && !sides.empty(); ++element) {
    if (mesh.kind_at(element).infinite) continue;
    for (int side = 0; side < static_cast<int>(mesh.shape_of(element).faces.size()); ++side) {
      FaceNodes const nodes = mesh.nodes_of_face({element, side});
      if (!touched[nodes[0]] || face_key(nodes)[mesh.dimension() - 1] < 0) continue;
      for (auto [match, last] = sides.equal_range(face_key(nodes)); match != last; ++match)
        joints[match->second.element].push_back({match->second.side, {element, side}});
    }
  }
  return joints;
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
  if (side != 0) mesh.reorder_nodes(element, order);
  std::vector<int> const mirrored =
      mesh.dimension() == 3 ? std::vector{0, 3, 2, 1, 4, 7, 6, 5, 11, 10, 9, 8} : std::vector{1, 0, 3, 2, 4};
  if (element_volume(mesh, element).total < 0) mesh.reorder_nodes(element, mirrored);
}

/// Whether its edges stay apart well beyond its farthest integration point.
bool opens_outwards(Mesh const& mesh, int element) {
  Indices const nodes = mesh.nodes_of_element(element);
  Mesh far;
  far.space = mesh.space;
  int const corners = mesh.shape_of(element).corners;
  for (int a = 0; a < nodes.count; ++a) {
    Point x = mesh.coordinates[nodes[a]];
    for (int i = 0; i < 3 && 2 * a >= corners && a < corners; ++i)
      x[i] += 20 * (x[i] - far.coordinates[corners == 4 ? 3 - a : a - 4][i]);
    far.add_node(a, x);
  }
  constexpr int kInOrder[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  return element_volume(far, far.add_element(1, mesh.types[element], kInOrder)).least_jacobian > 0;
}

/// Where a quadratic face meets a linear one, its middle nodes follow its corners.
void tie_middle_nodes(Model& model, Face const& face, std::set<int>& tied) {
  Side const side = model.mesh.side_of(face);
  std::size_t const corners = face_shapes()[side.shape].corners;
  for (std::size_t i = 0; corners + i < side.nodes.size(); ++i) {
    int const from = side.nodes[i], to = side.nodes[(i + 1) % corners], middle = side.nodes[corners + i];
    if (from != to && tied.insert(middle).second) model.ties.push_back({middle, {{from, 0.5}, {to, 0.5}}, {}});
  }
}

/// The force that it holds has to meet that of its neighbour, whose stress or pressure may be one value throughout.
void match_stress(Reading& reading, int element, Face const& neighbour) {
  Model& model = reading.model;
  int const given = model.stress_fields.empty() ? -1 : model.stress_field_of_element[element];
  ElementKind const& kind = model.mesh.kind_at(neighbour.element);
  if (given < 0 || (kind.points() > 1 && !kind.b_bar)) return;
  double level = 0;
  Side const side = model.mesh.side_of({element, 0});
  for (int const node : side.nodes)
    level += model.mesh.coordinates[node][model.mesh.vertical()] / static_cast<double>(side.nodes.size());
  Sym<double> const gradient = model.stress_fields[given].gradient,
                    kept = kind.b_bar ? deviator(gradient) : Sym<double>{};
  StressField const matched{model.initial_stress_at(element, level), kept, level, gradient - kept};
  model.stress_field_of_element[element] = static_cast<int>(model.stress_fields.size());
  model.stress_fields.push_back(matched);
  reading.stress_lines.push_back(reading.stress_lines[given]);
}

void join(Reading& reading, int element, std::vector<Joint> const& joints, std::set<int>& tied) {
  Mesh& mesh = reading.model.mesh;
  if (joints.empty())
    reading.diagnostics.warning(reading.problem_with(
        element, "is infinite and shares no face with a finite one, so its first face is taken as the inner one"));
  if (joints.size() > 1)
    throw reading.problem_with(
        element,
        "is infinite and shares more than one face with finite ones; it should only touch the edge of the mesh");
  bool const quadratic = mesh.shape_of(element).is_quadratic();
  if (quadratic && !joints.empty() && joints[0].side != 0)
    throw reading.problem_with(element,
                               "is infinite and does not join the mesh by its first face; list that one first");
  put_side_first(mesh, element, joints.empty() ? 0 : joints[0].side);
  if (!opens_outwards(mesh, element))
    throw reading.problem_with(
        element,
        "is infinite and its edges meet on their way out; move its outer nodes so that they are parallel or spread");
  if (joints.empty()) return;
  Face const own{element, 0}, neighbour = joints[0].neighbour;
  std::vector<int> const near = mesh.side_of(neighbour).nodes, far = mesh.side_of(own).nodes;
  if (quadratic != mesh.shape_of(neighbour.element).is_quadratic()) {
    tie_middle_nodes(reading.model, quadratic ? own : neighbour, tied);
  } else if (std::set(near.begin(), near.end()) != std::set(far.begin(), far.end()) && quadratic) {
    throw reading.problem_with(
        element, fmt::format("is infinite and has other middle nodes than element {} beside it; correct them",
                             mesh.element_name(neighbour.element)));
  }
  match_stress(reading, element, neighbour);
}

}  // namespace

void join_far_field(Reading& reading) {
  std::set<int> tied;
  for (auto const& entry : find_joints(reading.model.mesh))
    reading.diagnostics.attempt([&] { join(reading, entry.first, entry.second, tied); });
}

}  // namespace highfill

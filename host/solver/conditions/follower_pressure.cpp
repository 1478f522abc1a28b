#include "host/solver/conditions/follower_pressure.hpp"

#include <algorithm>

#include "host/solver/conditions/face_loads.hpp"

namespace highfill {
namespace {

PressureOnFaces::WholeFace whole_face(Mesh const& mesh, Layout const& layout, Load const& load, Face const& face) {
  PlacedFace const placed(mesh, mesh.coordinates, face);
  PressureOnFaces::WholeFace whole{placed.side.shape, placed.thickness, {}, {}};
  for (int a = 0; a < placed.rule.nodes; ++a) whole.nodes[a] = layout.dof_of(placed.side.nodes[a]);
  for (int point = 0; point < placed.rule.points; ++point)
    whole.shares[point] = pressure_share(mesh, load, placed, point);
  return whole;
}

}  // namespace

FollowerPressure::FollowerPressure(Body const& body, std::vector<PressedFace> const& pressed, std::size_t timings,
                                   bool follows)
    : body_(body), follows_(follows) {
  Layout const& layout = body.layout;
  Mesh const& mesh = body.model.mesh;
  std::vector<std::pair<Dof, PressureOnFaces::Corner>> entries;
  std::vector<PressureOnFaces::WholeFace> faces;
  for (auto const& [face, load, timing] : pressed) {
    if (!is_plain(mesh, *load, face)) {
      if (load->user) user_faces_.push_back(faces.size());
      auto const& whole = faces.emplace_back(whole_face(mesh, layout, *load, face));
      for (int a = 0; a < face_rules()[whole.rule].nodes; ++a)
        entries.push_back({whole.nodes[a], {{}, timing, load->vector[0], static_cast<int>(faces.size()) - 1, a}});
      continue;
    }
    FaceNodes const nodes = mesh.nodes_of_face(face);
    auto const dof = [&](int corner) { return layout.dof_of(nodes[corner % 4]); };
    for (int a = 0; a < 4; ++a)
      entries.push_back({dof(a), {{dof(a + 1), dof(a + 2), dof(a + 3)}, timing, load->vector[0]}});
  }
  std::stable_sort(entries.begin(), entries.end(), [](auto const& a, auto const& b) { return a.first < b.first; });
  std::vector<Dof> nodes;
  std::vector<int> first_corner;
  std::vector<PressureOnFaces::Corner> corners;
  for (auto const& [node, corner] : entries) {
    if (nodes.empty() || nodes.back() != node) {
      nodes.push_back(node);
      first_corner.push_back(static_cast<int>(corners.size()));
    }
    corners.push_back(corner);
  }
  first_corner.push_back(static_cast<int>(corners.size()));
  pressure_ = {uploaded("highfill::follower_nodes", nodes),     uploaded("highfill::first_corner", first_corner),
               uploaded("highfill::follower_corners", corners), Field("highfill::follower_factors", timings),
               uploaded("highfill::follower_faces", faces),     uploaded("highfill::face_rules", face_rules())};
  if (!user_faces_.empty()) faces_ = std::move(faces);
}

void FollowerPressure::set_user_pressures(std::vector<double> const& pressures) {
  if (user_faces_.empty()) return;
  auto next = pressures.begin();
  for (std::size_t const face : user_faces_) {
    for (int point = 0; point < face_rules()[faces_[face].rule].points; ++point) faces_[face].shares[point] = *next++;
  }
  upload(faces_, pressure_.faces);
}

void FollowerPressure::add_forces(Field const& increment, Field const& forces) const {
  add_follower_pressure(pressure_, body_.position, follows_ ? increment : Field(), forces);
}

}  // namespace highfill

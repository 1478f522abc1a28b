#include "host/solver/conditions/follower_loads.hpp"

#include <algorithm>

#include "host/solver/conditions/face_loads.hpp"

namespace highfill {
namespace {

FollowerPressure::WholeFace whole_face(Mesh const& mesh, Layout const& layout, Load const& load, Face const& face) {
  PlacedFace const placed(mesh, mesh.coordinates, face);
  FollowerPressure::WholeFace whole{placed.side.shape, placed.thickness, {}, {}};
  for (int a = 0; a < placed.rule.nodes; ++a) whole.nodes[a] = layout.dof_of(placed.side.nodes[a]);
  for (int point = 0; point < placed.rule.points; ++point)
    whole.shares[point] = pressure_share(mesh, load, placed, point);
  return whole;
}

}  // namespace

FollowerLoads::FollowerLoads(Body const& body, std::vector<PressedFace> const& pressed, std::size_t timings)
    : body_(body) {
  Layout const& layout = body.layout;
  Mesh const& mesh = body.model.mesh;
  std::vector<std::pair<Dof, FollowerPressure::Corner>> entries;
  std::vector<FollowerPressure::WholeFace> faces;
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
  std::vector<Dof> nodes, dofs;
  std::vector<int> first_corner;
  std::vector<FollowerPressure::Corner> corners;
  for (auto const& [node, corner] : entries) {
    if (nodes.empty() || nodes.back() != node) {
      nodes.push_back(node);
      if (node < layout.whole().first_shared) dofs.insert(dofs.end(), {node, node + 1, node + 2});
      first_corner.push_back(static_cast<int>(corners.size()));
    }
    corners.push_back(corner);
  }
  first_corner.push_back(static_cast<int>(corners.size()));
  for (Dof dof = layout.whole().first_shared; dof < layout.whole().end_dof; ++dof) dofs.push_back(dof);
  pressure_ = {uploaded("highfill::follower_nodes", nodes),     uploaded("highfill::first_corner", first_corner),
               uploaded("highfill::follower_corners", corners), Field("highfill::follower_factors", timings),
               uploaded("highfill::follower_faces", faces),     uploaded("highfill::face_rules", face_rules())};
  under_ = {uploaded("highfill::follower_slots", dofs), Field("highfill::under_followers", dofs.size())};
  if (!user_faces_.empty()) faces_ = std::move(faces);
}

void FollowerLoads::set_user_pressures(std::vector<double> const& pressures) {
  if (user_faces_.empty()) return;
  auto next = pressures.begin();
  for (std::size_t const face : user_faces_) {
    for (int point = 0; point < face_rules()[faces_[face].rule].points; ++point) faces_[face].shares[point] = *next++;
  }
  upload(faces_, pressure_.faces);
}

void FollowerLoads::start(std::vector<double> const& factors) const {
  set_values(factors, pressure_.factors);
  read_sparse(under_, body_.external);
}

void FollowerLoads::follow(Field const& increment) const {
  write_sparse(under_, body_.external);
  body_.exchange.clear_foreign(body_.external);  // so that the other loads count once
  add_follower_pressure(pressure_, body_.position, increment, body_.external);
  body_.exchange.sum(body_.external);
}

}  // namespace highfill

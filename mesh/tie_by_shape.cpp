#include "mesh/tie_by_shape.hpp"

#include <Eigen/Dense>
#include <algorithm>

#include "mesh/nearest_face.hpp"

namespace highfill {
namespace {

using Eigen::Vector3d;

struct MainFace {
  Side side;
  Eigen::AlignedBox3d box;  // with all that is within reach
  double reach;
};

/// Gauss-Newton steps that are kept within the face. Returns the shape functions there, and the way to there.
std::pair<std::vector<double>, Vector3d> nearest(Mesh const& mesh, Side const& side, Vector3d const& point) {
  FaceShape const& shape = face_shapes()[side.shape];
  bool const triangle = shape.corners == 3;
  Eigen::Vector2d at = Eigen::Vector2d::Constant(triangle ? 1.0 / 3 : 0);
  for (int round = 0;; ++round) {
    Quadrature const table = shape.interpolation.at({{{at[0], at[1], 0}, 1}});
    Vector3d gap = Vector3d::Zero();
    Eigen::Matrix<double, 3, 2> tangents = Eigen::Matrix<double, 3, 2>::Zero();
    for (std::size_t a = 0; a < side.nodes.size(); ++a) {
      Vector3d const x = Vector3d(mesh.coordinates[side.nodes[a]].data()) - point;
      gap += table.values[a] * x;
      for (int k = 0; k < 2; ++k) tangents.col(k) += table.gradients[3 * a + k] * x;
    }
    if (round == 12) return {table.values, gap};
    Eigen::Matrix2d metric = tangents.transpose() * tangents;
    metric.diagonal().array() += 1e-14 * metric.trace();  // an edge has one direction
    at = (at - metric.inverse() * (tangents.transpose() * gap)).cwiseMax(triangle ? 0.0 : -1.0).cwiseMin(1.0);
    if (triangle && at.sum() > 1) at.array() -= (at.sum() - 1) / 2;
  }
}

}  // namespace

std::vector<TiedNode> tie_by_shape(Mesh& mesh, TieRequest const& request) {
  std::vector<MainFace> faces;
  for (Face const& face : request.main_faces) {
    MainFace& own = faces.emplace_back(MainFace{mesh.side_of(face), {}, 0});
    for (int const node : own.side.nodes) own.box.extend(Vector3d(mesh.coordinates[node].data()));
    double const size = own.box.diagonal().norm();
    own.reach = request.reach(size);
    own.box = {own.box.min().array() - own.reach - 0.1 * size, own.box.max().array() + own.reach + 0.1 * size};
  }
  std::vector<TiedNode> tied;
  for (int const node : request.secondary_nodes) {
    Vector3d const point(mesh.coordinates[node].data());
    NearestFace best;
    for (MainFace const& face : faces) {
      if (!face.box.contains(point)) continue;
      auto const [shares, offset] = nearest(mesh, face.side, point);
      best.consider(face.side.nodes, shares, offset, face.reach);
    }
    best.tie(node, request, mesh, tied);
  }
  return tied;
}

}  // namespace highfill

#include "mesh/tie.hpp"

#include <Eigen/Dense>
#include <algorithm>
#include <unsupported/Eigen/BVH>

#include "mesh/face_map.hpp"
#include "mesh/nearest_face.hpp"

namespace highfill {
namespace {

using Eigen::AlignedBox3d;
using Eigen::Vector3d;
using Eigen::Vector4d;
using Polygon = std::vector<Vector3d>;

AlignedBox3d box_of(FaceMap const& face, double margin) {
  AlignedBox3d box;
  for (int a = 0; a < 4; ++a) box.extend(face.corner(a));
  return {box.min().array() - margin, box.max().array() + margin};
}

class MainSurface {
 public:
  MainSurface(Mesh const& mesh, TieRequest const& request, Point const& origin) : request_(request) {
    std::vector<int> indices;
    std::vector<AlignedBox3d> boxes;
    for (Face const& face : request.main_faces) {
      FaceMap const map(mesh, mesh.nodes_of_face(face), origin);
      if (map.area().norm() == 0) continue;  // the edge of a collapsed brick
      indices.push_back(static_cast<int>(faces_.size()));
      boxes.push_back(box_of(map, reach(map)));
      faces_.push_back(map);
    }
    tree_.init(indices.begin(), indices.end(), boxes.begin(), boxes.end());
  }

  double reach(FaceMap const& face) const { return request_.reach(face.size()); }

  /// The faces that may be within reach of the box, in their given order.
  std::vector<FaceMap const*> near(AlignedBox3d const& box) const {
    struct Search {
      AlignedBox3d const& box;
      std::vector<int> found;
      bool intersectVolume(AlignedBox3d const& volume) const { return volume.intersects(box); }
      bool intersectObject(int index) {
        found.push_back(index);
        return false;
      }
    } search{box, {}};
    Eigen::BVIntersect(tree_, search);
    std::sort(search.found.begin(), search.found.end());
    std::vector<FaceMap const*> faces;
    for (int const index : search.found) {
      if (box_of(faces_[index], reach(faces_[index])).intersects(box)) faces.push_back(&faces_[index]);
    }
    return faces;
  }

 private:
  TieRequest const& request_;
  std::vector<FaceMap> faces_;
  Eigen::KdBVH<double, 3, int> tree_;
};

/// The part of the main face that lies over the secondary one, seen along the normal (Sutherland and Hodgman).
Polygon overlap(FaceMap const& secondary, FaceMap const& main, Vector3d const& normal) {
  Polygon polygon{main.corner(0), main.corner(1), main.corner(2), main.corner(3)};
  for (int a = 0; a < 4; ++a) {
    Vector3d const inward = normal.cross(secondary.corner((a + 1) % 4) - secondary.corner(a));
    Polygon kept;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      Vector3d const &from = polygon[i], &to = polygon[(i + 1) % polygon.size()];
      double const here = inward.dot(from - secondary.corner(a)), there = inward.dot(to - secondary.corner(a));
      if (here >= 0) kept.push_back(from);
      if ((here >= 0) != (there >= 0)) kept.emplace_back(from + here / (here - there) * (to - from));
    }
    polygon = kept;
  }
  return polygon;
}

/// Calls visit(point, area) with Radon's seven-point rule, of degree five, on each triangle of a fan.
template <class Visit>
void integrate(Polygon const& polygon, Vector3d const& normal, Visit const& visit) {
  for (std::size_t i = 2; i < polygon.size(); ++i) {
    Vector3d const corners[] = {polygon[0], polygon[i - 1], polygon[i]}, sum = corners[0] + corners[1] + corners[2];
    double const area = std::abs(normal.dot((corners[1] - corners[0]).cross(corners[2] - corners[0]))) / 2;
    visit(sum / 3, 0.225 * area);
    for (double const root : {-std::sqrt(15.0), std::sqrt(15.0)}) {
      double const share = (6 + root) / 21;
      for (Vector3d const& corner : corners) visit(share * sum + (1 - 3 * share) * corner, (155 + root) / 1200 * area);
    }
  }
}

/// Adds this face's part of the integral of each secondary node's dual function times each main shape function.
void add_mortar(FaceMap const& face, MainSurface const& surface, std::map<int, Weights>& integrals) {
  if (face.area().norm() == 0) return;
  Vector3d const normal = face.area().normalized();
  Eigen::Matrix4d own = Eigen::Matrix4d::Zero();
  std::map<int, Vector4d> mixed;
  for (FaceMap const* main : surface.near(box_of(face, 0))) {
    if (main->area().normalized().dot(normal) > -0.5) continue;  // it does not face this one
    integrate(overlap(face, *main, normal), normal, [&](Vector3d const& point, double area) {
      Vector4d const secondary = face.weights_along(point, normal), across = main->weights_along(point, normal);
      own += area * secondary * secondary.transpose();
      for (int b = 0; b < 4; ++b)
        mixed.try_emplace(main->nodes()[b], Vector4d::Zero()).first->second += area * across[b] * secondary;
    });
  }
  if (own.sum() < 0.01 * face.area().norm()) return;  // on a sliver the dual functions are ill-conditioned
  Vector4d const lumped = own.rowwise().sum();
  for (int a = 0; a < 4; ++a) own(a, a) += own(a, a) == 0 ? 1 : 0;  // a triangle's spare corner
  Eigen::Matrix4d const to_dual = lumped.asDiagonal() * own.inverse();
  for (auto const& [node, integral] : mixed) {
    for (int a = 0; a < 4; ++a) {
      if (lumped[a] != 0) integrals[face.nodes()[a]][node] += to_dual.row(a).dot(integral);
    }
  }
}

}  // namespace

void normalise(Weights& weights) {
  double sum = 0;
  for (auto const& entry : weights) sum += entry.second;
  double const least = 1e-10 * std::abs(sum);
  sum = 0;
  for (auto entry = weights.begin(); entry != weights.end();) {
    bool const kept = std::abs(entry->second) > least;
    sum += kept ? entry->second : 0;
    entry = kept ? std::next(entry) : weights.erase(entry);
  }
  for (auto& entry : weights) entry.second /= sum;
}

std::vector<TiedNode> tie_surfaces(Mesh& mesh, TieRequest const& request) {
  if (request.secondary_nodes.empty() || request.main_faces.empty()) return {};
  Point const origin = mesh.coordinates[request.secondary_nodes[0]];
  MainSurface const surface(mesh, request, origin);
  std::vector<TiedNode> tied;
  for (int const node : request.secondary_nodes) {
    Vector3d const point = Vector3d(mesh.coordinates[node].data()) - Vector3d(origin.data());
    NearestFace best;
    for (FaceMap const* face : surface.near({point, point})) {
      Vector4d const shares = face->nearest(point);
      best.consider(face->nodes(), shares, face->at(shares) - point, surface.reach(*face));
    }
    best.tie(node, request, mesh, tied);
  }

  std::map<int, Weights> integrals;
  for (Face const& face : request.secondary_faces)
    add_mortar(FaceMap(mesh, mesh.nodes_of_face(face), origin), surface, integrals);
  for (TiedNode& node : tied) {
    node.over_area = std::move(integrals[node.node]);
    normalise(node.over_area);
  }
  return tied;
}

}  // namespace highfill

#include "mesh/face_map.hpp"

#include <Eigen/Geometry>
#include <Eigen/LU>
#include <algorithm>

namespace highfill {

using Eigen::Vector3d;
using Eigen::Vector4d;

FaceMap::FaceMap(Mesh const& mesh, FaceNodes const& nodes, Point const& origin) : nodes_(nodes) {
  for (int a = 0; a < 4; ++a) {
    corners_.col(a) = Vector3d(mesh.coordinates[nodes[a]].data()) - Vector3d(origin.data());
    if (nodes[a] == nodes[(a + 1) % 4]) repeated_ = a;
  }
}

Vector3d FaceMap::area() const { return (corner(2) - corner(0)).cross(corner(3) - corner(1)) / 2; }

double FaceMap::size() const { return std::max((corner(2) - corner(0)).norm(), (corner(3) - corner(1)).norm()); }

Vector4d FaceMap::weights_along(Vector3d const& point, Vector3d const& direction) const {
  Eigen::Matrix3d tangents;
  Vector4d weights = Vector4d::Zero();
  if (repeated_ >= 0) {  // the bilinear map is singular at the repeated corner, and the triangle's is linear
    int const a = (repeated_ + 1) % 4, b = (a + 1) % 4, c = (a + 2) % 4;
    tangents << corner(b) - corner(a), corner(c) - corner(a), direction;
    Vector3d const shares = tangents.inverse() * (point - corner(a));
    weights[a] = 1 - shares[0] - shares[1];
    weights[b] = shares[0];
    weights[c] = shares[1];
    return weights;
  }
  Eigen::Array4d const xi_sign(-1, 1, 1, -1), eta_sign(-1, -1, 1, 1);
  Vector3d natural = Vector3d::Zero();
  for (int iteration = 0; iteration < 20; ++iteration) {
    Eigen::Array4d const along_xi = 1 + natural[0] * xi_sign, along_eta = 1 + natural[1] * eta_sign;
    weights = along_xi * along_eta / 4;
    tangents << at(xi_sign * along_eta / 4), at(eta_sign * along_xi / 4), direction;
    Vector3d const step = tangents.inverse() * (point - at(weights));
    if (!(step.head<2>().norm() > 1e-14)) break;
    natural += step;
  }
  return weights;
}

Vector4d FaceMap::nearest(Vector3d const& point) const {
  Vector4d best = weights_along(point, area().normalized());
  if (best.minCoeff() >= 0) return best;
  double least = 1e300;
  for (int a = 0; a < 4; ++a) {
    if (a == repeated_) continue;
    Vector3d const edge = corner((a + 1) % 4) - corner(a);
    double const share = std::clamp(edge.dot(point - corner(a)) / edge.squaredNorm(), 0.0, 1.0);
    double const distance = (corner(a) + share * edge - point).norm();
    if (distance >= least) continue;
    least = distance;
    best = (1 - share) * Vector4d::Unit(a) + share * Vector4d::Unit((a + 1) % 4);
  }
  return best;
}

}  // namespace highfill

// A face as a bilinear map from the square [-1, 1]^2. A triangle repeats a corner.
#pragma once

#include <Eigen/Core>
#include <array>

#include "mesh/mesh.hpp"

namespace highfill {

class FaceMap {
 public:
  /// Positions are taken from the origin, since survey coordinates run to millions.
  FaceMap(Mesh const& mesh, FaceNodes const& nodes, Point const& origin);

  FaceNodes const& nodes() const { return nodes_; }
  Eigen::Vector3d corner(int a) const { return corners_.col(a); }
  Eigen::Vector3d at(Eigen::Vector4d const& weights) const { return corners_ * weights; }

  /// Along the right-hand normal, and as long as the face's area.
  Eigen::Vector3d area() const;
  double size() const;  // the longer diagonal

  /// The shape functions where the line through the point, along the direction, meets the face or its extension.
  Eigen::Vector4d weights_along(Eigen::Vector3d const& point, Eigen::Vector3d const& direction) const;

  /// The shape functions at the point of the face that is nearest.
  Eigen::Vector4d nearest(Eigen::Vector3d const& point) const;

 private:
  FaceNodes nodes_;
  Eigen::Matrix<double, 3, 4> corners_;
  int repeated_ = -1;  // a corner that is the same node as the next
};

}  // namespace highfill

#include "host/model/orientation.hpp"
#include "mesh/vectors.hpp"

namespace highfill {

Tensor<double> Orientation::axes_at(Vector<double> const& position) const {
  Vector<double> axes[3];
  if (system == System::kCylindrical) {
    axes[2] = unit_along(b - a);
    Vector<double> around = cross(axes[2], position - a);
    if (!(dot(around, around) > 1e-24 * dot(b - a, b - a)))  // on the axis, any radius will do
      around = cross(axes[2], std::abs(axes[2].x) < 0.9 ? Vector<double>{1, 0, 0} : Vector<double>{0, 1, 0});
    axes[1] = unit_along(around);
    axes[0] = cross(axes[1], axes[2]);
  } else {
    axes[0] = unit_along(a - origin);
    axes[2] = unit_along(cross(axes[0], b - origin));
    axes[1] = cross(axes[2], axes[0]);
  }
  Vector<double>&next = axes[(turned_about + 1) % 3], &last = axes[(turned_about + 2) % 3];
  next = std::cos(angle) * next + std::sin(angle) * last;
  last = cross(axes[turned_about], next);
  return {axes[0], axes[1], axes[2]};
}

}  // namespace highfill

// A material's own axes, as *ORIENTATION gives them.
#pragma once

#include "materials/members.hpp"
#include "materials/tensor.hpp"

namespace highfill {

struct Orientation {
  enum class System { kNone, kRectangular, kCylindrical };

  System system = System::kNone;
  Vector<double> a{1, 0, 0}, b{0, 1, 0}, origin{};  // for a cylinder, a and b lie on its axis
  int turned_about = 0;                             // one of its own axes
  double angle = 0;

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Orientation;
    visit_members(visit, member("system", &Self::system), member("a", &Self::a), member("b", &Self::b),
                  member("origin", &Self::origin), member("turned_about", &Self::turned_about),
                  member("angle", &Self::angle));
  }

  /// By rows. A cylinder's are radial, tangential and axial.
  Tensor<double> axes_at(Vector<double> const& position) const;
};

}  // namespace highfill

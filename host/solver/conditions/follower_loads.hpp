// Pressure that follows the faces as they move, on top of a step's other loads.
#pragma once

#include <vector>

#include "host/solver/state/body.hpp"
#include "kernels/loads.hpp"

namespace highfill {

class FollowerLoads {
 public:
  struct PressedFace {
    Face face;
    Load const* load;
    int timing;  // which of the factors it takes
  };

  FollowerLoads(Body const& body, std::vector<PressedFace> const& pressed, std::size_t timings);

  /// Those of body.external that it changes.
  DeviceArray<Dof> const& dofs() const { return under_.dofs; }

  /// Those of DLOAD: at each point of each of its faces, in the order in which they were given.
  void set_user_pressures(std::vector<double> const& pressures);

  /// When body.external holds the other loads alone.
  void start(std::vector<double> const& factors) const;
  /// Brings body.external up to date, with the faces displaced by the increment. That may be empty.
  void follow(Field const& increment) const;

 private:
  Body const& body_;
  FollowerPressure pressure_;
  std::vector<FollowerPressure::WholeFace> faces_;  // a copy, if any are DLOAD's
  std::vector<std::size_t> user_faces_;
  SparseField under_;  // the other loads, on those DOFs
};

}  // namespace highfill

// Pressure that follows the faces as they move, on top of a step's other loads.
#pragma once

#include <vector>

#include "host/solver/conditions/force_terms.hpp"

namespace highfill {

class FollowerPressure : public ForceTerm {
 public:
  struct PressedFace {
    Face face;
    Load const* load;
    int timing;  // which of the factors it takes
  };

  /// DLOAD's pressure comes this way in small strain too, and does not follow the faces then.
  FollowerPressure(Body const& body, std::vector<PressedFace> const& pressed, std::size_t timings, bool follows);

  /// Its load stiffness is the pressure, which is far below any modulus, so it adds no bound.
  Acts acts() const override { return {true, follows_}; }
  std::vector<Dof> nodes() const override { return downloaded(pressure_.nodes); }
  void add_forces(Field const& increment, Field const& forces) const override;

  /// Those of DLOAD: at each point of each of its faces, in the order in which they were given.
  void set_user_pressures(std::vector<double> const& pressures);

  /// One for each timing.
  void set_factors(std::vector<double> const& factors) const { set_values(factors, pressure_.factors); }

 private:
  Body const& body_;
  PressureOnFaces pressure_;
  std::vector<PressureOnFaces::WholeFace> faces_;  // a copy, if any are DLOAD's
  std::vector<std::size_t> user_faces_;
  bool follows_;
};

}  // namespace highfill

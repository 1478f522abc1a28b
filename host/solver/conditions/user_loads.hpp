// The pressures and body forces whose magnitudes the subroutine DLOAD gives. All ranks make these calls together.
#pragma once

#include <utility>
#include <vector>

#include "host/solver/conditions/follower_pressure.hpp"
#include "host/solver/step_context.hpp"

namespace highfill {

class UserLoads {
 public:
  /// A face, or for a body force an element.
  struct Target {
    Load const* load;
    Face face;
    bool just_added;
  };

  UserLoads(StepContext const& context, std::vector<Target> targets);

  bool has_body_force() const { return body_force_.size() > 0; }
  bool differ(LoadTime const& a, LoadTime const& b) const;

  /// Adds the body forces to body.external, and hands the pressures on.
  void apply(LoadTime const& load_time, FollowerPressure* pressures) const;

 private:
  std::pair<double, double> shares(Target const& target, LoadTime const& load_time) const;

  /// At each point of each target of one of the two kinds.
  std::vector<double> magnitudes(LoadTime const& load_time, bool of_faces) const;
  std::vector<Vector<double>> points_of(Target const& target, std::vector<Point> const& coordinates) const;
  void add_body_forces(std::vector<double> const& magnitudes) const;

  StepContext context_;
  std::vector<Target> targets_;
  Field body_force_;  // empty if no rank has any
};

}  // namespace highfill

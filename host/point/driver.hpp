// Drives one material point under mixed control of stress and strain, in small strain, with time real throughout.
#pragma once

#include <string>
#include <vector>

#include "host/point/legs.hpp"
#include "host/user/point_law.hpp"

namespace highfill {

struct PointPath {
  std::vector<std::string> names;
  std::vector<std::vector<double>> rows;
  std::vector<std::string> warnings;
  std::string failure;  // why it ended early

  /// Empty if there is none of that name.
  std::vector<double> column(std::string const& name) const;
};

/// Fifty to a leg, and the start. Where a leg holds, they are even in the logarithm of time.
std::vector<double> usual_times(std::vector<Leg> const& legs);

/// Gives a row at each of the times, which ascend. Throws an InputError if the material cannot start so.
PointPath drive_point(Material const& material, PointStart const& start, std::vector<Leg> const& legs,
                      std::vector<double> const& times);

}  // namespace highfill

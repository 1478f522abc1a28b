// How a test of a material point starts and when it is read, as the user gives that.
#pragma once

#include <filesystem>
#include <optional>

#include "host/point/driver.hpp"

namespace highfill {

/// Each has the meaning of the flag of `highfill point` with its name, and is empty or 0 where that is not given.
struct PointConditions {
  std::vector<double> stress;
  double void_ratio = 0;
  std::vector<double> fields, state, times;
  std::optional<double> temperature{};
};

/// Throws an InputError if they do not suit the material or the legs.
PointPath test_point(Material material, std::filesystem::path const& file, PointConditions conditions,
                     std::vector<Leg> const& legs);

}  // namespace highfill

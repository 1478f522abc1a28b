// What a laboratory reports of a test, with compression positive: from a file of its data, or from a driven point.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "host/point/driver.hpp"

namespace highfill {

enum class Quantity {
  kTime,
  kAxialStrain,
  kShearStrain,
  kVolumeStrain,
  kQ,
  kP,
  kAxialStress,
  kShearStress,
  kVoidRatio
};

char const* label_of(Quantity quantity);

struct Readings {
  std::string name;
  std::map<Quantity, std::vector<double>> columns;  // strains in per cent; NaN where there is no reading
  std::vector<std::string> unused;                  // the names of other columns
};

/// The least and the greatest of a column; the first is the greater if it has no reading.
std::pair<double, double> range_of(std::vector<double> const& column);

Readings readings_of(PointPath const& path, std::string const& name);

/// `renamed` is empty, or as "e22=U2@TOP,q=MISES@SOIL".
Readings read_readings(std::filesystem::path const& file, std::string const& renamed);

}  // namespace highfill

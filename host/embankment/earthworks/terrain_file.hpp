// Terrain from an ESRI ASCII grid or from survey points.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "host/embankment/earthworks/terrain.hpp"

namespace highfill {

/// The columns are those of x, y and z, from 1; if empty, the header tells. Throws InputError.
Terrain read_terrain(std::filesystem::path const& path, std::vector<int> columns, std::vector<std::string>& warnings);

}  // namespace highfill

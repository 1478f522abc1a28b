// A site file, in m, kPa, t/m3 and days, becomes an ordinary deck.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace highfill {

constexpr char const* kSiteDeck = "embankment.inp";
constexpr char const* kSiteMesh = "mesh.inp";

/// The mesh is made only when the files are written.
struct SiteDeck {
  std::vector<std::string> files;  // their names, with the deck's first

  /// To a path for each name. It returns a line that sums the mesh up, and then any warnings.
  std::function<std::vector<std::string>(std::vector<std::filesystem::path> const&)> write;
};

/// A mesh size of 0 leaves it to the file. Throws an InputError that lists every problem.
SiteDeck read_site(std::filesystem::path const& path, double mesh_size);

}  // namespace highfill

// A site file: an embankment as its designer describes it, in m, kPa and t/m3.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "mesh/valley.hpp"

namespace highfill {

struct EmbankmentSite {
  std::string title;
  Valley valley;
  std::vector<std::string> stratum_materials;
  std::string fill_material;
  double pavement_load = 0;
  bool finite_strain = false;
  std::map<std::string, std::string> materials;  // those in use, with their keywords
};

/// Throws an InputError that lists every problem.
EmbankmentSite read_site(std::filesystem::path const& path);

constexpr char const* kSiteDeck = "embankment.inp";
constexpr char const* kSiteMesh = "mesh.inp";

/// Writes those two files.
void write_site_deck(EmbankmentSite const& site, ValleyMesh const& mesh, std::filesystem::path const& deck,
                     std::filesystem::path const& mesh_file);

}  // namespace highfill


#include "host/embankment/site_parts.hpp"

namespace highfill {

SiteDeck read_site(std::filesystem::path const& path, double mesh_size) {
  SiteFile file(path);
  return file.table.contains("valley") ? read_valley_site(file, mesh_size) : read_terrain_site(file, mesh_size);
}

}  // namespace highfill

#include <algorithm>

#include "host/site/site_parts.hpp"
#include "host/support/errors.hpp"
#include "host/support/machine.hpp"
#include "host/support/text.hpp"

namespace highfill {

SiteDeck read_site(std::filesystem::path const& path, double mesh_size) {
  SiteFile file(path);
  return file.table.contains("valley") ? read_valley_site(file, mesh_size) : read_terrain_site(file, mesh_size);
}

void expect_meshable(std::filesystem::path const& site, double size, double count) {
  constexpr double kMostElements = 1e9, kMeshBytesPerElement = 150;
  std::string const text =
      fmt::format("{}: a mesh size of {:g} m gives up to {:.3g} elements", site.string(), size, count);
  if (!(count <= kMostElements)) throw InputError(text + "; use a larger size");
  if (count * kMeshBytesPerElement > static_cast<double>(available_memory_bytes())) {
    throw MachineFailure(fmt::format("{}, which need {} just to mesh; use a larger size or machine", text,
                                     bytes_text(count * kMeshBytesPerElement)));
  }
}

std::string as_remark(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r' || c == '*'; }, ' ');
  return text;
}

void start_deck(OutputFile& file, std::string const& title, std::string const& comment,
                std::map<std::string, SiteMaterial> const& materials) {
  file.print("*HEADING\n{}\n** {}\n*INCLUDE, INPUT={}\n**\n", as_remark(title), comment, kSiteMesh);
  for (auto const& [name, own] : materials)
    file.print("*MATERIAL, NAME=\"{}\"\n{}{}", name, own.keywords, own.keywords.back() == '\n' ? "" : "\n");
}

}  // namespace highfill

#include "host/embankment/site_parts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/support/errors.hpp"
#include "host/support/machine.hpp"
#include "host/support/text.hpp"

namespace highfill {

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

void write_section(OutputFile& file, std::string const& set, std::string const& material) {
  file.print("*SOLID SECTION, ELSET={}, MATERIAL=\"{}\"\n", set, material);
}

std::string stratum_set(std::size_t index) { return fmt::format("STRATUM-{}", index + 1); }

std::string lift_set(std::size_t index) { return fmt::format("LIFT-{:02}", index + 1); }

}  // namespace highfill

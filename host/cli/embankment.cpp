// highfill embankment.
#include <fmt/format.h>

#include "host/cli/commands.hpp"
#include "host/site/site.hpp"
#include "host/support/errors.hpp"
#include "host/support/machine.hpp"
#include "host/support/text.hpp"

namespace highfill {

void embankment_command(EmbankmentOptions const& options) {
  constexpr double kMostElements = 1e9, kMeshBytesPerElement = 150;
  EmbankmentSite site = read_site(options.site);
  if (options.mesh_size > 0) site.valley.element_size = options.mesh_size;
  double const count = valley_element_count(site.valley);
  std::string const size = fmt::format("{}: a mesh size of {:g} m gives up to {:.3g} elements", options.site.string(),
                                       site.valley.element_size, count);
  if (count > kMostElements) throw InputError(size + "; use a larger size");
  if (count * kMeshBytesPerElement > static_cast<double>(available_memory_bytes())) {
    throw MachineFailure(fmt::format("{}, which need {} just to mesh; use a larger size or machine", size,
                                     bytes_text(count * kMeshBytesPerElement)));
  }

  OutputFolder const folder(options.out, options.site, options.force, {kSiteDeck, kSiteMesh});
  folder.clear();
  {
    ValleyMesh const mesh = mesh_valley(site.valley);
    write_site_deck(site, mesh, folder.path());
    fmt::print("wrote {}: {} elements\n", (folder.path() / kSiteDeck).string(), grouped(mesh.mesh.element_count()));
  }
  release_free_memory();
  if (!options.deck_only) run_command(folder.path() / kSiteDeck, folder);
}

}  // namespace highfill

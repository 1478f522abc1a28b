// highfill embankment.
#include <fmt/format.h>

#include "host/cli/commands.hpp"
#include "host/parallel/ranks.hpp"
#include "host/site/site.hpp"
#include "host/storage/checksum.hpp"
#include "host/support/errors.hpp"
#include "host/support/machine.hpp"
#include "host/support/text.hpp"

namespace highfill {

namespace {

namespace fs = std::filesystem;

EmbankmentSite site_that_fits(fs::path const& path, double mesh_size) {
  constexpr double kMostElements = 1e9, kMeshBytesPerElement = 150;
  EmbankmentSite site = read_site(path);
  if (mesh_size > 0) site.valley.element_size = mesh_size;
  double const count = valley_element_count(site.valley);
  std::string const size = fmt::format("{}: a mesh size of {:g} m gives up to {:.3g} elements", path.string(),
                                       site.valley.element_size, count);
  if (count > kMostElements) throw InputError(size + "; use a larger size");
  if (count * kMeshBytesPerElement > static_cast<double>(available_memory_bytes())) {
    throw MachineFailure(fmt::format("{}, which need {} just to mesh; use a larger size or machine", size,
                                     bytes_text(count * kMeshBytesPerElement)));
  }
  return site;
}

std::uint64_t checksum_of(fs::path const& path) {
  return Checksum().add(BinaryFile(path, BinaryFile::Mode::kRead)).value();
}

/// With `keep`, a deck that is there already has to be the one that the site gives.
void write_deck(EmbankmentSite const& site, fs::path const& folder, bool keep) {
  ValleyMesh const mesh = mesh_valley(site.valley);
  Replacement deck(folder / kSiteDeck), mesh_file(folder / kSiteMesh);
  write_site_deck(site, mesh, deck.path(), mesh_file.path());
  for (fs::path const& file : {folder / kSiteDeck, folder / kSiteMesh}) {
    if (!keep || !fs::exists(file) || checksum_of(file) == checksum_of(Replacement::partial_of(file))) continue;
    throw InputError(
        fmt::format("{}: is not what the site file gives; resume the deck itself with highfill run {} --out {} "
                    "--resume, or start again with --force in place of --resume",
                    file.string(), (folder / kSiteDeck).string(), folder.string()));
  }
  mesh_file.commit();
  deck.commit();
  fmt::print("wrote {}: {} elements\n", (folder / kSiteDeck).string(), grouped(mesh.mesh.element_count()));
}

}  // namespace

void embankment_command(RunOptions const& run, EmbankmentOptions const& options) {
  std::unique_ptr<OutputFolder> folder;
  ranks::together([&] {
    if (!ranks::first()) return;
    EmbankmentSite const site = site_that_fits(run.input, options.mesh_size);
    folder = std::make_unique<OutputFolder>(run.folder, run.input, std::vector<std::string>{kSiteDeck, kSiteMesh});
    if (!folder->resumes()) folder->claim();
    write_deck(site, folder->path(), folder->resumes() || !run.folder.force);
    release_free_memory();
  });
  if (!options.deck_only) run_deck(folder ? folder->path() / kSiteDeck : "", folder.get(), run.checkpoint_every);
}

}  // namespace highfill

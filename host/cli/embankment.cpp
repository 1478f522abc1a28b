// highfill embankment.
#include <fmt/format.h>

#include <deque>

#include "host/cli/commands.hpp"
#include "host/embankment/site.hpp"
#include "host/parallel/ranks.hpp"
#include "host/run/run.hpp"
#include "host/storage/checksum.hpp"
#include "host/support/errors.hpp"
#include "host/support/machine.hpp"

namespace highfill {

namespace {

namespace fs = std::filesystem;

std::uint64_t checksum_of(fs::path const& path) {
  return Checksum().add(BinaryFile(path, BinaryFile::Mode::kRead)).value();
}

/// With `keep`, a deck that is there already has to be the one that the site gives.
void write_deck(SiteDeck const& site, fs::path const& folder, bool keep) {
  std::deque<Replacement> files;
  std::vector<fs::path> partial;
  partial.reserve(site.files.size());
  for (std::string const& name : site.files) partial.push_back(files.emplace_back(folder / name).path());
  std::vector<std::string> const lines = site.write(partial);
  for (fs::path const& file : {folder / kSiteDeck, folder / kSiteMesh}) {
    if (!keep || !fs::exists(file) || checksum_of(file) == checksum_of(Replacement::partial_of(file))) continue;
    throw InputError(
        fmt::format("{}: is not what the site file gives; resume the deck itself with highfill run {} --out {} "
                    "--resume, or start again with --force in place of --resume",
                    file.string(), (folder / kSiteDeck).string(), folder.string()));
  }
  for (auto file = files.rbegin(); file != files.rend(); ++file) file->commit();
  fmt::print("wrote {}: {}\n", (folder / kSiteDeck).string(), lines[0]);
  for (std::size_t i = 1; i < lines.size(); ++i) fmt::print(stderr, "warning: {}\n", lines[i]);
}

}  // namespace

void embankment_command(RunOptions const& run, EmbankmentOptions const& options) {
  std::unique_ptr<OutputFolder> folder;
  ranks::together([&] {
    if (!ranks::first()) return;
    SiteDeck const site = read_site(run.input, options.mesh_size);
    folder = std::make_unique<OutputFolder>(run.folder, run.input, site.files);
    if (!folder->resumes()) folder->claim();
    write_deck(site, folder->path(), folder->resumes() || !run.folder.force);
    release_free_memory();
  });
  if (!options.deck_only) run_deck({folder ? folder->path() / kSiteDeck : "", run.checkpoint_every}, folder.get());
}

}  // namespace highfill

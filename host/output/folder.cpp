#include "host/output/folder.hpp"

#include <fmt/format.h>

#include "host/support/errors.hpp"

namespace highfill {

namespace fs = std::filesystem;

OutputFolder::OutputFolder(fs::path const& chosen, fs::path const& input, bool force,
                           std::vector<std::string> const& inputs)
    : path_(chosen.empty() ? fs::path(input.stem().string() + ".out") : chosen) {
  std::error_code error;
  if (fs::exists(path_, error) && !fs::is_directory(path_, error)) {
    throw InputError(fmt::format("{}: is a file; name a folder with --out", path_.string()));
  }
  std::vector<fs::path> written = results();
  for (std::string const& name : inputs) written.push_back(path_ / name);
  for (fs::path const& file : written) {
    if (force || !fs::exists(file, error)) continue;
    throw InputError(fmt::format("{}: already holds {}; use --force to replace it, or --out to name another folder",
                                 path_.string(), file.filename().string()));
  }
}

void OutputFolder::clear() const {
  std::error_code error;
  fs::create_directories(path_, error);
  for (fs::path const& file : results()) {
    if (!error) fs::remove(file, error);
  }
  if (error) throw MachineFailure(fmt::format("{}: cannot be written: {}", path_.string(), error.message()));
}

}  // namespace highfill

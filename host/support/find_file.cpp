#include "host/support/find_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "host/support/errors.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

namespace fs = std::filesystem;

/// The entry of a folder that has this name, in any case or code page, as Windows would find it.
std::optional<fs::path> entry_named(fs::path const& folder, fs::path const& name) {
  std::error_code error;
  if (fs::exists(folder / name, error)) return folder / name;
  std::vector<fs::path> matches;
  for (auto const& entry : fs::directory_iterator(folder.empty() ? "." : folder, error)) {
    if (upper_case(as_utf8(entry.path().filename().string())) == upper_case(name.string())) {
      matches.push_back(folder / entry.path().filename());
    }
  }
  if (matches.size() > 1) {
    throw InputError(fmt::format("both {} and {} match; spell the name as the one you mean",
                                 as_utf8(matches[0].string()), as_utf8(matches[1].string())));
  }
  return matches.empty() ? std::nullopt : std::optional(matches[0]);
}

}  // namespace

std::optional<fs::path> find_file(fs::path const& folder, std::string name) {
  std::replace(name.begin(), name.end(), '\\', '/');
  std::optional<fs::path> found = folder;
  for (fs::path const& part : fs::path(name)) found = found ? entry_named(*found, part) : found;
  return found;
}

}  // namespace highfill

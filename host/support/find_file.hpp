#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace highfill {

/// As Windows would find it: with either kind of slash, and in any case. Throws InputError if two files match.
std::optional<std::filesystem::path> find_file(std::filesystem::path const& folder, std::string name);

}  // namespace highfill

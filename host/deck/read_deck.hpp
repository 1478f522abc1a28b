// An Abaqus input deck becomes a checked Model. Throws an InputError that lists every problem.
#pragma once

#include <filesystem>
#include <string>

#include "host/model/model.hpp"

namespace highfill {

Model read_deck(std::filesystem::path const& path);

/// The same for text in memory, which messages call `name`.
Model read_deck_text(std::string const& text, std::filesystem::path const& name);

}  // namespace highfill

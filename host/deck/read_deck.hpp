// An Abaqus input deck becomes a checked Model. Throws an InputError that lists every problem.
#pragma once

#include <filesystem>
#include <string>

#include "host/model/model.hpp"

namespace highfill {

Model read_deck(std::filesystem::path const& path);

/// The same for text in memory, which messages call `name`.
Model read_deck_text(std::string const& text, std::filesystem::path const& name);

struct MaterialFile {
  Material material;
  std::vector<std::string> warnings, notes;
};

/// One material of a deck, or of a file that has only its options. The name may be empty where there is just one.
MaterialFile read_material_file(std::filesystem::path const& path, std::string const& wanted);

/// The options of one material, which stand in the named file from first_line on.
Material read_material_text(std::string const& material_name, std::string const& options,
                            std::filesystem::path const& file, int first_line);

}  // namespace highfill

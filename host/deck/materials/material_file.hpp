// One material, read without a deck around it. Each throws an InputError that lists every problem.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "host/model/material.hpp"

namespace highfill {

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

// Puts a file of user subroutines where a compiler on Linux can take it: as UTF-8, with the files that it includes.
#pragma once

#include <filesystem>
#include <string>

namespace highfill {

enum class Language { kFortran, kC, kCpp };

struct StagedSource {
  std::filesystem::path original, path;
  Language language = Language::kFortran;
  bool free_form = false, preprocessed = false;
  std::string text;  // with that of its includes, as the user wrote them
};

/// Makes the folder. Throws an InputError if the file cannot be read, or is not named as source code.
StagedSource stage_source(std::filesystem::path const& file, std::filesystem::path const& folder);

}  // namespace highfill

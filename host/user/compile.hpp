// Turns a file of user subroutines, as written for Abaqus, into a shared library.
#pragma once

#include <filesystem>
#include <string>

namespace highfill {

/// The library's array of pointers, through which it calls the utilities.
constexpr char const* kUtilityTable = "highfill_utilities";

struct Compiled {
  std::filesystem::path library;
  std::string text;  // of the source, whatever its line ends
};

/// Works in the folder. Throws an InputError with the compiler's words if the source is at fault.
Compiled compile_routines(std::filesystem::path const& source, std::filesystem::path const& folder, bool for_threads);

}  // namespace highfill

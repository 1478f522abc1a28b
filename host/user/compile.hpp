// Turns files of user subroutines, as written for Abaqus, into a shared library.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

namespace highfill {

/// The library's array of pointers, through which it calls the utilities.
constexpr char const* kUtilityTable = "highfill_utilities";

struct Compiled {
  std::filesystem::path library;
  std::string text;                // of the source, whatever its line ends
  std::set<std::string> uncalled;  // the subroutines that it defines and does not use itself, in capitals
};

/// Works in the folder. Throws an InputError with the compiler's words if the source is at fault.
Compiled compile_routines(std::vector<std::filesystem::path> const& files, std::filesystem::path const& folder,
                          bool for_threads);

/// For messages.
std::string names_of(std::vector<std::filesystem::path> const& files);

}  // namespace highfill

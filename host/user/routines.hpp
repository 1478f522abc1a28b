// The user's subroutines, compiled and loaded into this process.
#pragma once

#include <filesystem>
#include <mutex>
#include <string>
#include <vector>

namespace highfill {

/// Each routine is null unless a file defines it.
struct UserRoutines {
  void *umat = nullptr, *vumat = nullptr, *usdfld = nullptr, *vusdfld = nullptr, *creep = nullptr, *uvarm = nullptr;
  void *sdvini = nullptr, *sigini = nullptr, *voidri = nullptr;
  void *dload = nullptr, *disp = nullptr, *uexternaldb = nullptr, *vexternaldb = nullptr;
  bool bear_threads = false;
  bool read_inelastic_strain = false;  // the source names a variable of GETVRM that needs it
  int rank = 0, ranks = 1;
  std::string file, checksum;  // empty if none was given. Several files are listed with commas

  bool follow_analysis() const { return uexternaldb != nullptr || vexternaldb != nullptr; }
};

struct UserSources {
  std::vector<std::filesystem::path> files;
  bool bear_threads = false;
  int rank = 0, ranks = 1;  // of this process
};

/// Before a deck is read. Files that do not compile, or that define a subroutine of Abaqus's which nothing would call,
/// are an InputError.
void load_user_routines(UserSources const& sources);

UserRoutines const& user_routines();

/// Keeps other threads out of them, unless they bear threads.
std::unique_lock<std::mutex> turn_with_routines();

/// What a message says of a routine that a deck needs and that is not there.
std::string missing_routine(std::string const& name);

/// Fortran takes everything by reference, and the lengths of strings by value at the end.
template <class... Arguments>
void call(void* routine, Arguments... arguments) {
  reinterpret_cast<void (*)(Arguments...)>(routine)(arguments...);
}

}  // namespace highfill

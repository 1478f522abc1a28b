// The user's subroutines, compiled and loaded into this process.
#pragma once

#include <filesystem>
#include <mutex>
#include <string>

namespace highfill {

/// Each is null unless the file defines it.
struct UserRoutines {
  void *umat = nullptr, *vumat = nullptr, *usdfld = nullptr, *sdvini = nullptr, *sigini = nullptr;
  bool bear_threads = false;
  std::string file, checksum;  // empty if none was given
};

/// Before a deck is read. A file that does not compile is an InputError.
void load_user_routines(std::filesystem::path const& source, bool bear_threads);

UserRoutines const& user_routines();

/// Keeps other threads out of them, unless they bear threads.
std::unique_lock<std::mutex> turn_with_routines();

/// What a message says of a routine that a deck needs and that is not there.
std::string missing_routine(std::string const& name);

}  // namespace highfill

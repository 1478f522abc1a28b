#include "host/user/routines.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>

#include "host/storage/checksum.hpp"
#include "host/support/scratch_folder.hpp"
#include "host/support/text.hpp"
#include "host/user/compile.hpp"
#include "host/user/utilities.hpp"

namespace highfill {
namespace {

UserRoutines& loaded() {
  static UserRoutines routines;
  return routines;
}

void* find_routine(void* library, std::string const& name) {
  for (std::string const& symbol : {name + "_", name, upper_case(name)}) {
    if (void* const found = dlsym(library, symbol.c_str())) return found;
  }
  return nullptr;
}

}  // namespace

void load_user_routines(std::filesystem::path const& source, bool bear_threads) {
  ScratchFolder const scratch;
  Compiled const compiled = compile_routines(source, scratch.path(), bear_threads);
  std::string const file = as_utf8(source.string());
  void* const library = dlopen(compiled.library.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr)
    throw MachineFailure(fmt::format(
        "{}: was compiled, but cannot be loaded: {}; set TMPDIR to a folder that allows programs", file, dlerror()));
  auto* const table = static_cast<void**>(dlsym(library, kUtilityTable));
  std::transform(utilities().begin(), utilities().end(), table,
                 [](Utility const& utility) { return utility.function; });
  loaded() = {find_routine(library, "umat"),
              find_routine(library, "vumat"),
              find_routine(library, "usdfld"),
              find_routine(library, "sdvini"),
              find_routine(library, "sigini"),
              bear_threads,
              file,
              Checksum().add(compiled.text).hex()};
}

UserRoutines const& user_routines() { return loaded(); }

std::unique_lock<std::mutex> turn_with_routines() {
  static std::mutex one_at_a_time;
  return loaded().bear_threads ? std::unique_lock<std::mutex>() : std::unique_lock(one_at_a_time);
}

std::string missing_routine(std::string const& name) {
  if (loaded().file.empty()) return fmt::format("it needs the subroutine {}; give its source with --user FILE", name);
  return fmt::format("it needs the subroutine {}, which {} does not define; add it{}", name, loaded().file,
                     loaded().file.find(".c") != std::string::npos ? ", as extern \"C\" in C++" : "");
}

}  // namespace highfill

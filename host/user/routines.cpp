#include "host/user/routines.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <fmt/ranges.h>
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

/// Abaqus's other user subroutines for stress analysis.
constexpr std::string_view kNeverCalled =
    "CFLUX, DFLOW, DFLUX, FILM, FLOW, FRIC, FRIC_COEF, GAPCON, HARDINI, HETVAL, MPC, ORIENT, RSURFU, UAMP, "
    "UANISOHYPER_INV, UANISOHYPER_STRAIN, UCREEPNETWORK, UDMGINI, UEL, UELMAT, UEPACTIVATIONVOL, UEXPAN, UFIELD, "
    "UFLUID, "
    "UGENS, UHARD, UHYPEL, UHYPER, UINTER, UMASFL, UMATHT, UMESHMOTION, UMOTION, UMULLINS, UPOREP, UPRESS, URDFIL, "
    "UTEMP, UTRACLOAD, UTRS, UWAVE, VDFLUX, VDISP, VDLOAD, VFABRIC, VFRIC, VFRIC_COEF, VFRICTION, VHETVAL, VUAMP, "
    "VUCHARLENGTH, VUCREEPNETWORK, VUEL, VUEOS, VUEXPAN, VUFIELD, VUHARD, VUINTER, VUINTERACTION, VUMATHT, VUMULLINS, "
    "VUTRS, VUVISCOSITY, VWAVE";

/// The user's own code may call one of them, as many a UMAT calls UHARD.
void refuse_idle_routines(Compiled const& compiled, std::string const& file) {
  std::vector<std::string_view> idle;
  for (std::string_view const name : between_commas(kNeverCalled)) {
    if (compiled.uncalled.count(std::string(name)) > 0) idle.push_back(name);
  }
  if (idle.empty()) return;
  throw InputError(
      fmt::format("{}: defines {}, which highfill would never call; remove it, or rename it if the analysis can do "
                  "without it. docs/user-subroutines.md lists those that are called",
                  file, fmt::join(idle, ", ")));
}

bool names_inelastic_strain(std::string const& text) {
  std::string const upper = upper_case(text);
  for (std::string_view const name : {"PE", "PEP", "PEMAG", "EE", "EEP", "IE", "IEP", "CE", "CEP"}) {
    for (std::string_view const quote : {"'", "\""}) {
      if (upper.find(fmt::format("{0}{1}{0}", quote, name)) != std::string::npos) return true;
    }
  }
  return false;
}

}  // namespace

void load_user_routines(UserSources const& sources) {
  ScratchFolder const scratch;
  Compiled const compiled = compile_routines(sources.files, scratch.path(), sources.bear_threads);
  std::string const file = names_of(sources.files);
  refuse_idle_routines(compiled, file);
  void* const library = dlopen(compiled.library.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr)
    throw MachineFailure(fmt::format(
        "{}: was compiled, but cannot be loaded: {}; set TMPDIR to a folder that allows programs", file, dlerror()));
  auto* const table = static_cast<void**>(dlsym(library, kUtilityTable));
  std::transform(utilities().begin(), utilities().end(), table,
                 [](Utility const& utility) { return utility.function; });
  UserRoutines& own = loaded();
  for (auto const& [routine, name] : {std::pair(&own.umat, "umat"),
                                      {&own.vumat, "vumat"},
                                      {&own.usdfld, "usdfld"},
                                      {&own.vusdfld, "vusdfld"},
                                      {&own.creep, "creep"},
                                      {&own.uvarm, "uvarm"},
                                      {&own.sdvini, "sdvini"},
                                      {&own.sigini, "sigini"},
                                      {&own.voidri, "voidri"},
                                      {&own.dload, "dload"},
                                      {&own.disp, "disp"},
                                      {&own.uexternaldb, "uexternaldb"},
                                      {&own.vexternaldb, "vexternaldb"}})
    *routine = find_routine(library, name);
  own.bear_threads = sources.bear_threads;
  own.read_inelastic_strain = names_inelastic_strain(compiled.text);
  own.rank = sources.rank;
  own.ranks = sources.ranks;
  own.file = file;
  own.checksum = Checksum().add(compiled.text).hex();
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

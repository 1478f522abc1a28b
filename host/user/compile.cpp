#include "host/user/compile.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <regex>
#include <set>
#include <system_error>

#include "abaqus_includes.hpp"
#include "host/support/errors.hpp"
#include "host/support/find_file.hpp"
#include "host/support/output_file.hpp"
#include "host/support/text.hpp"
#include "host/support/text_file.hpp"
#include "host/user/utilities.hpp"

namespace highfill {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

struct Source {
  std::string text;
  bool free_form = false, preprocessed = false;
};

/// Reads a file, and puts it and all that it includes from beside it in the folder, under the names that are used.
class Stager {
 public:
  Stager(fs::path home, fs::path folder) : home_(std::move(home)), folder_(std::move(folder)) {}

  void stage(fs::path const& path, std::string const& name) {
    static std::regex const include(R"re(#?\s*include\s*['"<]([^'">]+)['">].*)re", std::regex::icase);
    TextFile file(path);
    std::string own;
    for (std::string_view view; file.next(view);) {
      own.append(view).push_back('\n');
      std::string const line(trimmed(view).substr(0, 300)), upper = upper_case(line);
      source.preprocessed = source.preprocessed || starts_with(view, "#");
      bool const directive = upper.find("DIR$") == 1 || upper.find("DEC$") == 1;
      if (directive && upper.find(" FREEFORM") != std::string::npos) source.free_form = true;
      if (std::smatch match; std::regex_match(line, match, include)) supply(match[1]);
    }
    write_text(folder_ / name, own);
    source.text += own;
  }

  Source source;

 private:
  void supply(std::string const& name) {
    if (name.find('/') != std::string::npos || !supplied_.insert(name).second) return;
    std::string const upper = upper_case(name);
    if (starts_with(upper, "ABA_PARAM")) return write_text(folder_ / name, kStandardInclude);
    if (starts_with(upper, "VABA_PARAM")) return write_text(folder_ / name, kExplicitInclude);
    if (upper == "ABA_FOR_C.H" || upper == "OMI_FOR_C.H") return write_text(folder_ / name, kCInclude);
    if (auto const found = find_file(home_, name)) stage(*found, name);
  }

  fs::path home_, folder_;
  std::set<std::string> supplied_;
};

/// Each utility is weak, so that a routine of the user's own with its name takes its place.
std::string bridge_source() {
  std::string text = fmt::format("void* {}[{}];\n", kUtilityTable, utilities().size());
  int index = 0;
  for (Utility const& utility : utilities()) {
    Words declared, passed;
    for (int i = 0; i < utility.arguments; ++i) {
      declared.push_back(fmt::format("void* a{}", i));
      passed.push_back(fmt::format("a{}", i));
    }
    text += fmt::format("__attribute__((weak)) void {0}({1}) {{ ((void (*)({1})){2}[{3}])({4}); }}\n", utility.symbol,
                        fmt::join(declared, ", "), kUtilityTable, index++, fmt::join(passed, ", "));
  }
  return text;
}

/// Returns whether it succeeded. All that it says goes to the log.
bool run(Words words, fs::path const& log, char const* variable) {
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  int const error = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw MachineFailure(fmt::format("{}: cannot be run: {}; install it, or name the compiler in {}", words[0],
                                     std::generic_category().message(error), variable));
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

/// With the user's own paths, and without the linker's names for what is missing.
[[noreturn]] void refuse(fs::path const& source, fs::path const& staged, fs::path const& log) {
  constexpr int kMostLines = 40;
  std::regex const undefined("undefined reference to .(\\w+?)_?'");
  std::string const name = as_utf8(source.string()), from = staged.string() + "/";
  std::string said;
  std::set<std::string> missing;
  TextFile file(log);
  int count = 0;
  for (std::string_view view; file.next(view);) {
    std::string line = as_utf8(view.substr(0, 400));
    if (std::smatch match; std::regex_search(line, match, undefined)) missing.insert(upper_case(match.str(1)));
    if (std::size_t const at = line.find(from); at != std::string::npos)
      line.replace(at, from.size(), as_utf8((source.parent_path() / "").string()));
    if (!line.empty() && ++count <= kMostLines) said += "\n  " + line;
  }
  if (missing.empty()) throw InputError(name + ": does not compile; the compiler says:" + said);
  throw InputError(fmt::format("{}: calls {}, which neither it nor highfill defines; add that to the file", name,
                               fmt::join(missing, ", ")));
}

}  // namespace

Compiled compile_routines(fs::path const& source, fs::path const& folder, bool for_threads) {
  std::string const extension = upper_case(source.extension().string());
  auto const among = [&extension](std::set<std::string> const& list) { return list.count(extension) > 0; };
  bool const free_form = among({".F90", ".F95", ".F03", ".F08"}),
             fortran = free_form || among({".F", ".FOR", ".F77", ".FTN"});
  bool const c = source.extension() == ".c";
  if (!fortran && !among({".C", ".CC", ".CPP", ".CXX"}))
    throw InputError(as_utf8(source.string()) +
                     ": is not named as source code; give a file that ends in .f, .for, .f90, .c or .cpp");

  fs::path const home = fs::absolute(source).parent_path(), staged = folder / "source", log = folder / "log";
  fs::create_directory(staged);
  Stager stager(home, staged);
  stager.stage(source, source.filename().string());
  write_text(folder / "bridge.c", bridge_source());

  char const* const variable = fortran ? "FC" : c ? "CC" : "CXX";
  char const* const chosen = std::getenv(variable);
  std::string const compiler = chosen != nullptr && *chosen != 0 ? chosen : fortran ? "gfortran" : c ? "gcc" : "g++";
  fs::path const bridge = folder / "bridge.o", library = folder / "routines.so";
  if (!run({compiler, "-c", "-fPIC", "-fexceptions", "-x", "c", folder / "bridge.c", "-o", bridge}, log, variable))
    throw MachineFailure(fmt::format("{}: cannot compile C; name one of GCC's compilers in {}", compiler, variable));

  // Nothing may end the process as if the run had finished, so exits are wrapped.
  Words words{compiler, "-O2", "-w", "-shared", "-fPIC", "-fexceptions", "-I",
              staged,   "-I",  home, "-o",      library, bridge,         "-Wl,--no-undefined,-Bsymbolic"};
  for (Utility const& utility : utilities()) {
    if (starts_with(utility.symbol, "__wrap_")) words.push_back("-Wl,--wrap=" + std::string(utility.symbol + 7));
  }
  if (fortran) {
    words.insert(words.end(), {"-std=legacy", "-fdefault-real-8", "-fdefault-double-8", "-ffixed-line-length-132",
                               "-ffree-line-length-none", "-fcray-pointer", "-fdollar-ok", "-fno-range-check", "-J",
                               folder, free_form || stager.source.free_form ? "-ffree-form" : "-ffixed-form"});
    if (for_threads) words.emplace_back("-frecursive");
    words.insert(words.end(), {"-x", stager.source.preprocessed ? "f95-cpp-input" : "f95"});
  }
  words.insert(words.end(), {staged / source.filename(), "-lm"});
  if (!run(words, log, variable)) refuse(source, staged, log);
  return {library, stager.source.text};
}

}  // namespace highfill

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

#include "host/support/errors.hpp"
#include "host/support/output_file.hpp"
#include "host/support/text.hpp"
#include "host/support/text_file.hpp"
#include "host/user/intel_fortran.hpp"
#include "host/user/staging.hpp"
#include "host/user/utilities.hpp"

namespace highfill {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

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
[[noreturn]] void refuse(std::vector<StagedSource> const& sources, fs::path const& log) {
  constexpr int kMostLines = 40;
  std::regex const undefined("undefined reference to .(\\w+?)_?'");
  std::string said;
  std::set<std::string> missing;
  TextFile file(log);
  int count = 0;
  for (std::string_view view; file.next(view);) {
    std::string line = as_utf8(view.substr(0, 400));
    if (std::smatch match; std::regex_search(line, match, undefined)) missing.insert(upper_case(match.str(1)));
    for (StagedSource const& source : sources) {
      std::string const from = source.path.parent_path().string() + "/";
      if (std::size_t const at = line.find(from); at != std::string::npos)
        line.replace(at, from.size(), as_utf8((source.original.parent_path() / "").string()));
    }
    if (!line.empty() && ++count <= kMostLines) said += "\n  " + line;
  }
  std::vector<fs::path> files(sources.size());
  std::transform(sources.begin(), sources.end(), files.begin(), [](auto const& source) { return source.original; });
  if (missing.empty()) throw InputError(names_of(files) + ": does not compile; the compiler says:" + said);
  throw InputError(fmt::format(
      "{}: calls {}, which neither it nor highfill defines; add that to the file, or give its own file with "
      "another --user",
      names_of(files), fmt::join(missing, ", ")));
}

struct Compiler {
  explicit Compiler(Language language)
      : variable(language == Language::kFortran ? "FC"
                 : language == Language::kC     ? "CC"
                                                : "CXX"),
        program(language == Language::kFortran ? "gfortran"
                : language == Language::kC     ? "gcc"
                                               : "g++") {
    if (char const* const chosen = std::getenv(variable); chosen != nullptr && *chosen != 0) program = chosen;
  }

  char const* variable;
  std::string program;
};

fs::path object_of(StagedSource const& source) { return source.path.string() + ".o"; }

/// Returns whether it succeeded. Modules go to the folder, where the other files find them.
bool compile(StagedSource const& source, fs::path const& folder, bool for_threads) {
  constexpr int kMostRounds = 200;  // gfortran gives up after 25 errors
  Compiler const compiler(source.language);
  // Old code declares arrays of any length as X(1), and GCC would cut its loops short.
  Words words{compiler.program,
              "-c",
              "-O2",
              "-w",
              "-fPIC",
              "-fexceptions",
              "-fno-aggressive-loop-optimizations",
              "-I",
              source.path.parent_path(),
              "-I",
              fs::absolute(source.original).parent_path(),
              "-o",
              object_of(source)};
  if (source.language == Language::kFortran) {
    // Routines that forget to clear a local variable have often been lucky in Abaqus.
    words.insert(words.end(), {"-std=legacy", "-fdec", "-fallow-invalid-boz", "-fdefault-real-8", "-fdefault-double-8",
                               "-finit-local-zero", "-finit-derived",
                               fmt::format("-ffixed-line-length-{}", kFixedFormColumns), "-ffree-line-length-none",
                               "-fno-range-check", "-J", folder, source.free_form ? "-ffree-form" : "-ffixed-form"});
    if (for_threads) words.emplace_back("-frecursive");
    words.insert(words.end(), {"-x", source.preprocessed ? "f95-cpp-input" : "f95"});
  }
  words.push_back(source.path);
  for (int round = 0; round < kMostRounds; ++round) {
    if (run(words, folder / "log", compiler.variable)) return true;
    if (source.language != Language::kFortran || !adapt_to_gfortran(source, folder / "log")) break;
  }
  return false;
}

/// A file may use a module of a later one, so those that fail are tried again while others succeed.
void compile_all(std::vector<StagedSource> left, fs::path const& folder, bool for_threads) {
  while (!left.empty()) {
    std::vector<StagedSource> failed;
    std::copy_if(left.begin(), left.end(), std::back_inserter(failed),
                 [&](StagedSource const& source) { return !compile(source, folder, for_threads); });
    if (failed.size() == left.size()) break;
    left = failed;
  }
  for (StagedSource const& source : left) {  // the cause is in one that waits for no module
    compile(source, folder, for_threads);
    bool waits = false;
    TextFile log(folder / "log");
    for (std::string_view line; log.next(line);) waits = waits || line.find("Cannot open module") != std::string::npos;
    if (!waits || &source == &left.back()) refuse({source}, folder / "log");
  }
}

/// Nothing may end the process as if the run had finished, so exits are wrapped.
void link(std::vector<StagedSource> const& sources, fs::path const& folder, fs::path const& library) {
  auto const has = [&sources](Language language) {
    return std::any_of(sources.begin(), sources.end(), [=](auto const& source) { return source.language == language; });
  };
  Compiler const linker(has(Language::kFortran) ? Language::kFortran
                        : has(Language::kCpp)   ? Language::kCpp
                                                : Language::kC);
  fs::path const bridge = folder / "bridge.o", log = folder / "log";
  write_text(folder / "bridge.c", bridge_source());
  if (!run({linker.program, "-c", "-fPIC", "-fexceptions", "-x", "c", folder / "bridge.c", "-o", bridge}, log,
           linker.variable))
    throw MachineFailure(
        fmt::format("{}: cannot compile C; name one of GCC's compilers in {}", linker.program, linker.variable));
  Words words{linker.program, "-shared", "-o", library, bridge, "-Wl,--no-undefined,-Bsymbolic"};
  for (Utility const& utility : utilities()) {
    if (starts_with(utility.symbol, "__wrap_")) words.push_back("-Wl,--wrap=" + std::string(utility.symbol + 7));
  }
  for (StagedSource const& source : sources) words.push_back(object_of(source));
  if (has(Language::kCpp)) words.emplace_back("-lstdc++");
  words.emplace_back("-lm");
  if (!run(words, log, linker.variable)) refuse(sources, log);
}

/// By their text: the compiler may have inlined a call.
std::set<std::string> uncalled_routines(std::vector<StagedSource> const& sources) {
  static std::regex const in_fortran(R"(^\s*(RECURSIVE\s+)?(SUBROUTINE)\s*(\w+)|\b(CALL|EXTERNAL)\s*(\w+))");
  static std::regex const in_c(R"(\b(VOID\s+)(FOR_NAME\s*\(\s*)?(\w+?)_?\s*[(,]|()\b(?!VOID\b)(\w+?)_?\s*\()");
  std::set<std::string> defined, used;
  for (StagedSource const& source : sources) {
    bool const fortran = source.language == Language::kFortran;
    TextFile file = TextFile::holding(source.text);
    for (std::string_view view; file.next(view);) {
      std::string const line = upper_case(view.substr(0, std::min<std::size_t>(view.find(fortran ? "!" : "//"), 300)));
      if (fortran && !source.free_form && (starts_with(line, "C") || starts_with(line, "*"))) continue;
      for (std::sregex_iterator match(line.begin(), line.end(), fortran ? in_fortran : in_c), end; match != end;
           ++match)
        ((*match)[3].matched ? defined : used).insert(match->str((*match)[3].matched ? 3 : 5));
    }
  }
  for (std::string const& name : used) defined.erase(name);
  return defined;
}

}  // namespace

std::string names_of(std::vector<fs::path> const& files) {
  std::string names;
  for (fs::path const& file : files) names += (names.empty() ? "" : ", ") + as_utf8(file.string());
  return names;
}

Compiled compile_routines(std::vector<fs::path> const& files, fs::path const& folder, bool for_threads) {
  Compiled compiled{folder / "routines.so", "", {}};
  std::vector<StagedSource> sources;
  for (fs::path const& file : files) {
    sources.push_back(stage_source(file, folder / fmt::format("source-{}", sources.size())));
    compiled.text += sources.back().text;
  }
  compile_all(sources, folder, for_threads);
  link(sources, folder, compiled.library);
  compiled.uncalled = uncalled_routines(sources);
  return compiled;
}

}  // namespace highfill

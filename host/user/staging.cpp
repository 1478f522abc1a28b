#include "host/user/staging.hpp"

#include <regex>
#include <set>

#include "abaqus_includes.hpp"
#include "host/support/errors.hpp"
#include "host/support/find_file.hpp"
#include "host/support/output_file.hpp"
#include "host/support/text.hpp"
#include "host/support/text_file.hpp"

namespace highfill {

namespace {

namespace fs = std::filesystem;

/// Reads a file, and puts it and all that it includes from beside it in the folder, under the names that are used.
class Stager {
 public:
  Stager(StagedSource& source, fs::path folder)
      : source_(source), home_(fs::absolute(source.original).parent_path()), folder_(std::move(folder)) {}

  void stage(fs::path const& path, std::string const& name) {
    static std::regex const include(R"re(#?\s*include\s*['"<]([^'">]+)['">].*)re", std::regex::icase);
    // gfortran has the usual contents of Intel's own modules built in.
    static std::regex const intel_module(R"(use\s+(ifport|ifcore|dfport|dflib)\s*(,[^&]*|!.*)?)", std::regex::icase);
    TextFile file(path);
    std::string own, staged;
    for (std::string_view view; file.next(view);) {
      own.append(view).push_back('\n');
      std::string const line(trimmed(view).substr(0, 300)), upper = upper_case(line);
      staged.append(std::regex_match(line, intel_module) ? "" : view).push_back('\n');
      source_.preprocessed = source_.preprocessed || starts_with(view, "#");
      bool const directive = upper.find("DIR$") == 1 || upper.find("DEC$") == 1;
      if (directive && upper.find(" FREEFORM") != std::string::npos) source_.free_form = true;
      if (std::smatch match; std::regex_match(line, match, include)) supply(match[1]);
    }
    write_text(folder_ / name, staged);
    source_.text += own;
  }

 private:
  void supply(std::string const& name) {
    if (name.find('/') != std::string::npos || !supplied_.insert(name).second) return;
    std::string const upper = upper_case(name);
    if (starts_with(upper, "ABA_PARAM")) return write_text(folder_ / name, kStandardInclude);
    if (starts_with(upper, "VABA_PARAM")) return write_text(folder_ / name, kExplicitInclude);
    if (upper == "ABA_FOR_C.H" || upper == "OMI_FOR_C.H") return write_text(folder_ / name, kCInclude);
    if (auto const found = find_file(home_, name)) stage(*found, name);
  }

  StagedSource& source_;
  fs::path home_, folder_;
  std::set<std::string> supplied_;
};

}  // namespace

StagedSource stage_source(fs::path const& file, fs::path const& folder) {
  std::string const extension = upper_case(file.extension().string());
  auto const among = [&extension](std::set<std::string> const& list) { return list.count(extension) > 0; };
  bool const free_form = among({".F90", ".F95", ".F03", ".F08"});
  bool const fortran = free_form || among({".F", ".FOR", ".F77", ".FTN"});
  if (!fortran && !among({".C", ".CC", ".CPP", ".CXX"}))
    throw InputError(as_utf8(file.string()) +
                     ": is not named as source code; give a file that ends in .f, .for, .f90, .c or .cpp");
  Language const language = fortran ? Language::kFortran : file.extension() == ".c" ? Language::kC : Language::kCpp;
  StagedSource source{file, folder / file.filename(), language, free_form, false, ""};
  fs::create_directory(folder);
  Stager(source, folder).stage(file, file.filename().string());
  return source;
}

}  // namespace highfill

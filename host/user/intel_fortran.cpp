#include "host/user/intel_fortran.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <regex>
#include <set>
#include <tuple>
#include <vector>

#include "host/support/output_file.hpp"
#include "host/support/text.hpp"
#include "host/support/text_file.hpp"

namespace highfill {

namespace {

using Lines = std::vector<std::string>;

struct CompilerError {
  std::string file;
  int line, column;  // from 0
  std::string message;

  /// The last in a file comes first, so that mending it moves no other.
  bool operator<(CompilerError const& other) const {
    return std::tie(other.file, other.line, other.column) < std::tie(file, line, column);
  }
};

Lines lines_of(std::filesystem::path const& path) {
  Lines lines;
  TextFile file(path);
  for (std::string_view line; file.next(line);) lines.emplace_back(line);
  return lines;
}

std::set<CompilerError> errors_in(std::filesystem::path const& log) {
  static std::regex const place(R"((.+):(\d{1,9}):(\d{1,9})(-\d+)?:)");
  std::set<CompilerError> errors;
  CompilerError last{};
  for (std::string const& whole : lines_of(log)) {
    std::string const line = whole.substr(0, 1000);
    if (std::smatch match; std::regex_match(line, match, place))
      last = {match[1], std::stoi(match[2]) - 1, std::stoi(match[3]) - 1, ""};
    if (starts_with(line, "Error: ") && !last.file.empty()) errors.insert({last.file, last.line, last.column, line});
  }
  return errors;
}

bool is_comment(std::string const& line, bool free_form) {
  return starts_with(trimmed(line), "!") ||
         (!free_form && !line.empty() && std::string("cC*").find(line[0]) != std::string::npos);
}

/// Gives a type to the array constructor around the error: (/1, 0.5/) becomes (/real(8)::1, 0.5/).
bool give_type(Lines& lines, CompilerError const& error, std::string const& type, bool free_form) {
  int depth = 0;
  for (int row = error.line; row >= 0; --row) {
    std::string& line = lines[row];
    if (is_comment(line, free_form)) continue;
    int const tab = !free_form && starts_with(line, "\t") ? 5 : 0;  // which stands for six columns
    int const last = static_cast<int>(std::min(line.find('!'), line.size())) - 1;
    for (int i = row == error.line ? std::min(error.column - tab, last) : last; i >= 0; --i) {
      bool const is_pair = line.compare(i, 2, "(/") == 0;
      if (line.compare(i, 2, "/)") == 0 || line[i] == ']') ++depth;
      if ((!is_pair && line[i] != '[') || depth-- > 0) continue;
      std::size_t const inside = i + (is_pair ? 2 : 1);
      if (line.compare(inside, type.size(), type) == 0) return false;
      if (!free_form) line.resize(std::min<std::size_t>(line.size(), kFixedFormColumns - tab));
      bool const fits = free_form || line.size() + tab + type.size() <= kFixedFormColumns;
      line.insert(inside, fits ? type : "\n     &" + type + "\n     &");
      return true;
    }
  }
  return false;
}

/// A .EQ. B for logicals. .EQV. binds less tightly, so only a whole condition with no other operator is changed.
bool compare_logicals(std::string& line, bool free_form) {
  static std::regex const condition(
      R"((\s*(else\s*if|if|do\s*while)\s*\(\s*([\w%]+(\([\w\s,]*\))?|\.true\.|\.false\.)\s*))"
      R"((\.eq\.|==|\.ne\.|/=)(\s*([\w%]+(\([\w\s,]*\))?|\.true\.|\.false\.)\s*\).*))",
      std::regex::icase);
  std::smatch match;
  if (line.size() > (free_form ? 1000 : kFixedFormColumns - 10) || !std::regex_match(line, match, condition))
    return false;
  bool const equal = match.str(5) == "==" || upper_case(match.str(5)) == ".EQ.";
  line = match.str(1) + (equal ? ".eqv." : ".neqv.") + match.str(6);
  return true;
}

bool mend(Lines& lines, CompilerError const& error, bool free_form) {
  static std::regex const mixed(R"(.*Element in (INTEGER|REAL)\(\d+\) array constructor at \(1\) is (INTEGER|REAL).*)");
  if (error.line < 0 || error.line >= static_cast<int>(lines.size())) return false;
  if (std::regex_match(error.message, mixed)) return give_type(lines, error, "real(8)::", free_form);
  if (error.message.find("Different CHARACTER lengths") != std::string::npos)
    return give_type(lines, error, "character(256)::", free_form);
  if (error.message.find("Logicals at (1) must be compared with") != std::string::npos)
    return compare_logicals(lines[error.line], free_form);
  return false;
}

}  // namespace

bool adapt_to_gfortran(StagedSource const& source, std::filesystem::path const& log) {
  bool changed = false;
  for (CompilerError const& error : errors_in(log)) {
    std::filesystem::path const folder = source.path.parent_path(), file = folder / error.file;
    if (file.parent_path() != folder || !std::filesystem::is_regular_file(file)) continue;  // never the user's own
    Lines lines = lines_of(file);
    if (!mend(lines, error, source.free_form)) continue;
    write_text(file, fmt::format("{}\n", fmt::join(lines, "\n")));
    changed = true;
  }
  return changed;
}

}  // namespace highfill

#include "host/deck/syntax/line_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "host/support/errors.hpp"
#include "host/support/find_file.hpp"
#include "host/support/machine.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kDeepestInclude = 64;

/// Reading a mesh takes more memory than its file has bytes, and solving it several times more.
void expect_room_to_read(fs::path const& path) {
  constexpr double kSmall = 1e7, kToRead = 1.5, kToSolve = 6;
  std::error_code error;
  auto const size = static_cast<double>(fs::file_size(path, error));
  if (error || size < kSmall) return;
  auto const free = static_cast<double>(available_memory_bytes());
  if (kToRead * size <= free) return;
  throw MachineFailure(
      fmt::format("{}: a mesh of {} needs over {} of memory to read and roughly {} to solve, and {} is free; use a "
                  "coarser mesh or a larger machine",
                  as_utf8(path.string()), bytes_text(size), bytes_text(kToRead * size), bytes_text(kToSolve * size),
                  bytes_text(free)));
}

}  // namespace

LineSource::LineSource(TextFile file, fs::path const& path, int first_line, Diagnostics& diagnostics)
    : diagnostics_(diagnostics), main_folder_(path.parent_path()) {
  expect_room_to_read(path);
  open_.push_back({std::move(file), path, {diagnostics.add_file(as_utf8(path.string())), first_line - 1}, {}});
}

bool LineSource::next(std::string_view& line) {
  while (!open_.empty()) {
    if (!open_.back().waiting.empty()) {
      line = converted_ = std::exchange(open_.back().waiting, {});
      where_ = open_.back().at;
      return true;
    }
    if (!open_.back().text.next(line)) {
      open_.pop_back();
      continue;
    }
    ++open_.back().at.line;
    where_ = open_.back().at;
    line = trimmed(line);
    if (!starts_with(line, "**") && !is_ascii(line)) line = trimmed(plain(line));
    if (!line.empty() && !starts_with(line, "**")) return true;
  }
  return false;
}

/// Outside quotes, the punctuation of a Chinese keyboard and the spaces of a word processor become ASCII.
std::string_view LineSource::plain(std::string_view line) {
  constexpr std::pair<std::string_view, std::string_view> kPlain[] = {
      {"\uFF0C", ","}, {"\uFF1D", "="}, {"\uFF0A", "*"}, {"\u3000", " "},
      {"\u00A0", " "}, {"\u2212", "-"}, {"\uFEFF", ""},  {"\u200B", ""},
  };
  std::string const text = as_utf8(line);
  converted_.clear();
  bool quoted = false;
  for (std::string_view rest = text; !rest.empty();) {
    if (rest[0] == '"') quoted = !quoted;
    auto const* const match = std::find_if(std::begin(kPlain), std::end(kPlain),
                                           [&](auto const& pair) { return !quoted && starts_with(rest, pair.first); });
    if (match == std::begin(kPlain)) diagnostics_.warning({where_, "", "a full-width comma was read as a comma"});
    converted_ += match == std::end(kPlain) ? rest.substr(0, 1) : match->second;
    rest.remove_prefix(match == std::end(kPlain) ? 1 : match->first.size());
  }
  return converted_;
}

void LineSource::include(std::string const& name, Location from, std::string const& subject) try {
  std::optional<fs::path> path = find_file(main_folder_, name);
  if (!path && !open_.empty()) path = find_file(open_.back().path.parent_path(), name);
  if (!path) {
    throw InputError(fmt::format("cannot find \"{}\"; give its path from the folder of the main deck", name));
  }
  std::error_code error;
  if (std::any_of(open_.begin(), open_.end(),
                  [&](Open const& open) { return fs::equivalent(open.path, *path, error); })) {
    throw InputError(fmt::format("\"{}\" includes itself; remove this line", name));
  }
  if (open_.size() >= kDeepestInclude) throw InputError("files are nested over 64 deep; flatten them");
  expect_room_to_read(*path);
  open_.push_back({TextFile(*path), *path, {diagnostics_.add_file(as_utf8(path->string())), 0}, {}});
} catch (InputError const& error) {
  throw Problem(from, subject, error.what());
}

}  // namespace highfill

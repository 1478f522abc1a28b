#include "host/support/diagnostics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "host/support/errors.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

constexpr std::size_t kMostOfOneKind = 10;

/// The message without its numbers and quoted values.
std::string kind_of_message(Problem const& problem) {
  std::string kind = problem.subject;
  bool quoted = false;
  for (char const c : std::string_view(problem.what())) {
    if (c == '"') quoted = !quoted;
    if (!quoted && std::string_view("0123456789+-.e").find(c) == std::string_view::npos) kind += c;
  }
  return kind;
}

}  // namespace

int Diagnostics::add_file(std::string name) {
  files_.push_back(std::move(name));
  return static_cast<int>(files_.size()) - 1;
}

std::string Diagnostics::place(Location where) const {
  return where.line > 0 ? fmt::format("{}:{}", files_[where.file], where.line) : files_[where.file];
}

void Diagnostics::error(Problem const& problem) { add(errors_, problem); }

void Diagnostics::add(List& list, Problem const& problem) {
  std::vector<std::size_t>& alike = list.of_kind[kind_of_message(problem)];
  if (alike.size() == kMostOfOneKind) {
    ++list.entries[alike.back()].more;
    return;
  }
  std::string text =
      place(problem.where) + ": " + (problem.subject.empty() ? "" : problem.subject + ": ") + problem.what();
  // A part's lines are read once for each of its instances.
  if (std::any_of(alike.begin(), alike.end(), [&](std::size_t i) { return list.entries[i].text == text; })) return;
  alike.push_back(list.entries.size());
  list.entries.push_back({problem.where, std::move(text)});
}

std::vector<std::string> Diagnostics::lines(List const& list) {
  std::vector<List::Entry> entries = list.entries;
  std::stable_sort(entries.begin(), entries.end(), [](List::Entry const& a, List::Entry const& b) {
    return std::tie(a.where.file, a.where.line) < std::tie(b.where.file, b.where.line);
  });
  std::vector<std::string> texts;
  texts.reserve(entries.size());
  for (List::Entry const& entry : entries) {
    texts.push_back(entry.more > 0 ? fmt::format("{} (and {} more like it)", entry.text, grouped(entry.more))
                                   : entry.text);
  }
  return texts;
}

void Diagnostics::throw_errors() const {
  if (has_errors()) throw InputError(fmt::format("{}", fmt::join(lines(errors_), "\n")));
}

}  // namespace highfill

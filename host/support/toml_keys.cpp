#include "host/support/toml_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "host/support/errors.hpp"
#include "host/support/text.hpp"
#include "host/support/text_file.hpp"

namespace highfill {
namespace {

std::optional<PlanPoint> point_in(toml::node const& node) {
  toml::array const* const pair = node.as_array();
  if (pair == nullptr || pair->size() != 2 || !(*pair)[0].is_number() || !(*pair)[1].is_number()) return std::nullopt;
  PlanPoint const point{(*pair)[0].value_or(0.0), (*pair)[1].value_or(0.0)};
  return point.length() < 1e9 ? std::optional(point) : std::nullopt;
}

}  // namespace

toml::table parse_toml(std::filesystem::path const& path) {
  TextFile file(path);
  std::string text;
  for (std::string_view line; file.next(line);) text += as_utf8(line) + "\n";
  try {
    return toml::parse(text);
  } catch (toml::parse_error const& error) {
    throw InputError(fmt::format("{}:{}: not valid TOML, at column {}: {}", path.string(), error.source().begin.line,
                                 error.source().begin.column, error.description()));
  }
}

toml::node const* Keys::find(std::string const& key, bool required, std::string_view what) {
  if (std::find(known_.begin(), known_.end(), key) == known_.end()) known_.push_back(key);
  toml::node const* const node = table_ == nullptr ? nullptr : table_->get(key);
  if (node == nullptr && required && table_ != nullptr) error(key, fmt::format("it is missing; add {}", what));
  return node;
}

double Keys::number(std::string const& key, std::string_view what, Range range) {
  toml::node const* const node = find(key, true, what);
  double const value = node == nullptr ? 1 : node->is_number() ? node->value_or(HUGE_VAL) : HUGE_VAL;
  if (std::abs(value) < 1e12 && (value > 0 || range == Range::kAny || (range == Range::kNotNegative && value == 0)))
    return value;
  refuse(key, fmt::format("{}: a number{}, without quotes", what,
                          range == Range::kPositive ? " above 0"
                          : range == Range::kAny    ? ""
                                                    : " of 0 or more"));
  return 1;
}

bool Keys::flag_or(std::string const& key, bool otherwise) {
  toml::node const* const node = find(key, false, "");
  if (node != nullptr && !node->is_boolean()) refuse(key, "true or false");
  return node == nullptr ? otherwise : node->value_or(otherwise);
}

std::string Keys::text(std::string const& key, bool required, std::string_view what) {
  toml::node const* const node = find(key, required, what);
  if (node != nullptr && !node->is_string()) refuse(key, fmt::format("{} in quotes", what));
  return node == nullptr ? "" : node->value_or(std::string());
}

int Keys::choice(std::string const& key, bool required, std::vector<std::string> const& choices) {
  std::string const what = fmt::format("one of \"{}\"", fmt::join(choices, "\", \""));
  toml::node const* const node = find(key, required, what);
  if (node == nullptr) return 0;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (upper_case(choices[i]) == upper_case(node->value_or(std::string()))) return static_cast<int>(i);
  }
  refuse(key, what);
  return 0;
}

PlanPoint Keys::point(std::string const& key, std::string_view what) {
  toml::node const* const node = find(key, true, fmt::format("{} as [x, y]", what));
  if (node != nullptr && !point_in(*node)) refuse(key, fmt::format("{} as [x, y]", what));
  return node == nullptr ? PlanPoint() : point_in(*node).value_or(PlanPoint());
}

Polygon Keys::points(std::string const& key, std::size_t least, std::string_view what) {
  std::string const wanted = fmt::format("{} as [[x, y], [x, y], ...]", what);
  toml::node const* const node = find(key, true, wanted);
  toml::array const* const list = node == nullptr ? nullptr : node->as_array();
  Polygon all;
  for (std::size_t i = 0; list != nullptr && i < list->size(); ++i) {
    if (auto const own = point_in((*list)[i])) all.push_back(*own);
  }
  if (node != nullptr && (list == nullptr || all.size() < std::max(least, list->size()))) refuse(key, wanted);
  all.resize(std::max(least, all.size()));
  return all;
}

void Keys::section(std::string const& key, bool required, Read const& read) {
  std::string const what = fmt::format("a [{}] table", full_name(key));
  toml::node const* const node = find(key, required, what);
  if (node != nullptr && !node->is_table()) refuse(key, what);
  Keys inner(node == nullptr ? nullptr : node->as_table(), full_name(key), diagnostics_);
  read(inner);
  inner.refuse_unknown();
}

void Keys::sections(std::string const& key, bool required, Read const& read) {
  std::string const what = fmt::format("a [[{}]] table, in double brackets, for each", full_name(key));
  toml::node const* const node = find(key, required, what);
  if (node == nullptr) return;
  if (!node->is_array_of_tables()) return refuse(key, what);
  for (toml::node const& entry : *node->as_array()) {
    Keys inner(entry.as_table(), full_name(key), diagnostics_);
    read(inner);
    inner.refuse_unknown();
  }
}

void Keys::refuse_unknown() const {
  if (table_ == nullptr) return;
  for (auto const& entry : *table_) {
    std::string const key(entry.first.str());
    if (std::find(known_.begin(), known_.end(), key) != known_.end()) continue;
    std::string const hint = suggestion(key, known_);
    error(key, "there is no such key" + (hint.empty() ? fmt::format("; use {}", fmt::join(known_, ", ")) : hint));
  }
}

void Keys::refuse(std::string const& key, std::string const& wanted) const {
  toml::node const* const node = table_ == nullptr ? nullptr : table_->get(key);
  if (node == nullptr) return;
  std::ostringstream value;
  node->visit([&value](auto const& held) { value << held; });
  error(key, fmt::format("it is {}; give {}", node->is_value() ? value.str() : "a table or a list", wanted));
}

Problem Keys::problem(std::string const& key, std::string const& message) const {
  toml::node const* const node = table_ == nullptr || table_->get(key) == nullptr ? table_ : table_->get(key);
  return {{0, node == nullptr ? 0 : static_cast<int>(node->source().begin.line)}, full_name(key), message};
}

}  // namespace highfill

#include "host/deck/syntax/card.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/support/text.hpp"

namespace highfill {
namespace {

Keyword const kUnknown{"", Role::kAnywhere, false, "*", ""};

/// Splits at the commas that are outside quotes.
void split_fields(std::string_view line, std::vector<std::string_view>& fields) {
  fields.clear();
  bool quoted = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '"') quoted = !quoted;
    if (line[i] != ',' || quoted) continue;
    fields.push_back(trimmed(line.substr(start, i - start)));
    start = i + 1;
  }
  fields.push_back(trimmed(line.substr(start)));
}

/// Cut short for a message, but not within a character.
std::string excerpt(std::string_view text) {
  std::size_t length = 60;
  if (text.size() <= length) return std::string(text);
  while (length > 0 && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) --length;
  return std::string(text.substr(0, length)) + "...";
}

}  // namespace

void Row::read(std::string_view line, Location where) {
  where_ = where;
  split_fields(line, fields_);
  continues_ = fields_.size() > 1 && fields_.back().empty();
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
}

void Row::refuse(int field, char const* what, char const* expected) const {
  if (!has(field)) throw problem(fmt::format("{} is missing; give it as field {} of the line", what, field + 1));
  bool const unseparated = text(field).find_first_of(" \t;") != std::string_view::npos;
  throw problem(fmt::format("{} is \"{}\", which is not {}; {}", what, excerpt(text(field)), expected,
                            unseparated ? "separate values with commas" : "correct it"));
}

double Row::real(int field, char const* what) const {
  auto const value = parse_real(text(field));
  if (!value) refuse(field, what, "a number");
  return *value;
}

int Row::integer(int field, char const* what) const {
  if (auto const value = parse_integer(text(field))) return *value;
  auto const value = parse_real(text(field));
  if (!value || *value != std::floor(*value) || std::abs(*value) > 2e9) {
    refuse(field, what, "a whole number below 2,000,000,000");
  }
  return static_cast<int>(*value);
}

void Row::expect_at_most(int fields, std::string_view layout) const {
  if (size() <= fields) return;
  throw problem(
      fmt::format("the line has {} values, ending in \"{}\"; it should hold: {} (with decimal points, not commas)",
                  size(), excerpt(fields_.back()), layout));
}

Card::Card(std::string_view line, Location where) : keyword_(&kUnknown), where_(where) {
  std::vector<std::string_view> fields;
  split_fields(line.substr(1), fields);
  if (Keyword const* const known = find_keyword(fields[0])) keyword_ = known;
  subject_ = "*" + (keyword_ == &kUnknown ? upper_case(excerpt(fields[0])) : std::string(keyword_->name));
  std::vector<std::string_view> const names = parameters_of(*keyword_);
  for (auto field = fields.begin() + 1; field != fields.end(); ++field) {
    if (field->empty()) continue;
    std::size_t const equals = std::min(field->find('='), field->size());
    std::string_view const written = trimmed(field->substr(0, equals));
    int const index = match_name(written, names);
    parameters_.push_back({index < 0 ? upper_case(excerpt(written)) : std::string(names[index]),
                           std::string(trimmed(field->substr(std::min(equals + 1, field->size())))),
                           index >= 0 || keyword_->parameters == "*"});
  }
}

void Card::expect_supported() const {
  if (keyword_ == &kUnknown) {
    std::string const near = suggestion(subject_.substr(0, subject_.find(" in ")), supported_keywords());
    throw problem("highfill does not know this keyword, and skipping it could change the answer" +
                  (near.empty() ? "; remove it if the analysis can do without it" : near));
  }
  if (!keyword_->supported) throw problem(fmt::format("this keyword is not supported; {}", keyword_->remedy));
  std::vector<std::string> unknown;
  for (Parameter const& parameter : parameters_) {
    if (!parameter.known) unknown.push_back(parameter.name);
    if (unquoted(find(parameter.name)->value) != unquoted(parameter.value)) {
      throw problem(fmt::format("{} is given twice, as \"{}\" and \"{}\"; keep one", parameter.name,
                                find(parameter.name)->value, parameter.value));
    }
  }
  if (unknown.empty()) return;
  throw problem(fmt::format("parameter {} is not supported; this keyword takes {}", fmt::join(unknown, ", "),
                            keyword_->parameters.empty() ? "none" : keyword_->parameters));
}

Card::Parameter const* Card::find(std::string_view parameter) const {
  auto const found =
      std::find_if(parameters_.begin(), parameters_.end(), [=](Parameter const& p) { return p.name == parameter; });
  return found == parameters_.end() ? nullptr : &*found;
}

std::string const& Card::written(std::string_view parameter) const {
  Parameter const* const given = find(parameter);
  if (given == nullptr || given->value.find_first_not_of('"') == std::string::npos) {
    throw problem(fmt::format("{0} is missing; add {0}=... to the keyword line", parameter));
  }
  return given->value;
}

double Card::real_or(std::string_view parameter, double otherwise) const {
  if (!has(parameter)) return otherwise;
  auto const value = parse_real(text(parameter));
  if (!value) throw problem(fmt::format("{} is \"{}\", which is not a number; correct it", parameter, text(parameter)));
  return *value;
}

double Card::positive_or(std::string_view parameter, double otherwise) const {
  double const value = real_or(parameter, otherwise);
  if (has(parameter) && value <= 0) throw problem(fmt::format("{} is {}; use a value above 0", parameter, value));
  return value;
}

int Card::count_or(std::string_view parameter, int otherwise) const {
  double const value = real_or(parameter, otherwise);
  if (has(parameter) && (value < 0 || value > 2e9 || value != std::floor(value))) {
    throw problem(fmt::format("{} is {}; use a whole number, 0 or more", parameter, value));
  }
  return static_cast<int>(value);
}

bool Card::yes_or(std::string_view parameter, bool otherwise) const {
  return has(parameter) ? choice(parameter, {"YES", "NO"}) == 0 : otherwise;
}

int Card::choice(std::string_view parameter, std::vector<std::string_view> const& choices) const {
  Parameter const* const given = find(parameter);
  if (given == nullptr || given->value.empty()) return 0;
  int const index = match_name(unquoted(given->value), choices);
  if (index >= 0) return index;
  throw problem(
      fmt::format("{}={} is not supported; use {}", parameter, upper_case(given->value), fmt::join(choices, " or ")));
}

void Card::add_line(std::string_view line, Location where) {
  text_ += line;
  lines_.push_back({text_.size(), where});
}

Row Card::row(int index) const {
  Row row(subject_);
  if (index >= row_count()) {
    row.read("", where_);
  } else {
    std::size_t const start = index == 0 ? 0 : lines_[index - 1].end;
    row.read(std::string_view(text_).substr(start, lines_[index].end - start), lines_[index].where);
  }
  return row;
}

Row Card::only_row() const {
  for (int i = 1; i < row_count(); ++i) {
    if (row(i).size() > 0) throw row(i).problem("there is more than one data line; keep one");
  }
  return row(0);
}

void Card::expect_no_rows() const {
  for (int i = 0; i < row_count(); ++i) {
    if (row(i).size() == 0) continue;
    throw row(i).problem(fmt::format("this keyword takes no data, but \"{}\" follows it; is a keyword line missing?",
                                     excerpt(row(i).text(0))));
  }
}

}  // namespace highfill

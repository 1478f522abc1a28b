// A keyword line with its data lines. Whatever cannot be read as asked throws a Problem that says why.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/deck/syntax/keywords.hpp"
#include "host/deck/syntax/spelling.hpp"
#include "host/support/diagnostics.hpp"

namespace highfill {

/// The fields of one data line, counted from 0. Those past its end are empty.
class Row {
 public:
  explicit Row(std::string const& subject) : subject_(subject) {}

  /// The line must outlive the use of its fields.
  void read(std::string_view line, Location where);

  Location where() const { return where_; }
  int size() const { return static_cast<int>(fields_.size()); }  // without empty fields at the end
  bool continues() const { return continues_; }                  // it ends in a comma
  std::string_view text(int field) const { return field < size() ? fields_[field] : std::string_view(); }
  bool has(int field) const { return !text(field).empty(); }

  double real(int field, char const* what) const;
  double real_or(int field, double otherwise, char const* what) const {
    return has(field) ? real(field, what) : otherwise;
  }
  int integer(int field, char const* what) const;

  /// `layout` names the fields, for the message.
  void expect_at_most(int fields, std::string_view layout) const;

  Problem problem(std::string const& message) const { return {where_, subject_, message}; }

 private:
  [[noreturn]] void refuse(int field, char const* what, char const* expected) const;

  std::string const& subject_;
  Location where_;
  std::vector<std::string_view> fields_;
  bool continues_ = false;
};

class Card {
 public:
  /// From a keyword line, with its star.
  Card(std::string_view line, Location where);

  Keyword const& keyword() const { return *keyword_; }
  bool is(std::string_view name) const { return keyword_->name == name; }
  bool is_for(Reader reader) const { return keyword_->reader == reader; }
  Location where() const { return where_; }
  std::string const& subject() const { return subject_; }

  /// Adds to what messages call the card: " in material CLAY".
  void describe(std::string const& context) { subject_ += context; }

  /// Throws unless the keyword and all its parameters are ones that highfill acts on.
  void expect_supported() const;

  bool has(std::string_view parameter) const { return find(parameter) != nullptr; }
  // These three throw if it is not given.
  std::string const& written(std::string_view parameter) const;
  std::string text(std::string_view parameter) const { return unquoted(written(parameter)); }
  std::string name(std::string_view parameter) const { return name_from(written(parameter)); }

  double real_or(std::string_view parameter, double otherwise) const;
  double positive_or(std::string_view parameter, double otherwise) const;
  int count_or(std::string_view parameter, int otherwise) const;  // 0 or more
  bool yes_or(std::string_view parameter, bool otherwise) const;

  /// The index of the value among the choices; 0 if the parameter is absent or bare.
  int choice(std::string_view parameter, std::vector<std::string_view> const& choices) const;

  void add_line(std::string_view line, Location where);
  int row_count() const { return static_cast<int>(lines_.size()); }
  Row row(int index) const;

  /// Whether the data hold anything but whole numbers.
  bool has_words() const { return text_.find_first_not_of("0123456789, \t") != std::string::npos; }

  /// The one data line of a card that may have no more; an empty row if there is none.
  Row only_row() const;
  void expect_no_rows() const;

  /// Visits every data line. A Problem with one is recorded, and the rest are still read.
  template <class Visit>
  bool for_rows(Diagnostics& diagnostics, Visit const& visit) const {
    bool sound = true;
    for (int i = 0; i < row_count(); ++i) sound = diagnostics.attempt([&] { visit(row(i)); }) && sound;
    return sound;
  }

  Problem problem(std::string const& message) const { return {where_, subject_, message}; }

 private:
  struct Parameter {
    std::string name, value;
    bool known;
  };
  struct Line {
    std::size_t end;
    Location where;
  };

  Parameter const* find(std::string_view parameter) const;

  Keyword const* keyword_;
  Location where_;
  std::string subject_;
  std::vector<Parameter> parameters_;
  std::string text_;
  std::vector<Line> lines_;
};

}  // namespace highfill

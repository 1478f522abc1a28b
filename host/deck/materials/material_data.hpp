// The data lines of a material option: records of constants, or of a table, that may depend on temperature and field
// variables.
#pragma once

#include <functional>
#include <vector>

#include "host/deck/syntax/card.hpp"
#include "materials/table.hpp"

namespace highfill {

/// One set of values, which may run over several lines of eight.
class Record {
 public:
  static constexpr int kPerLine = 8;

  void add(Row const& row);
  int slots() const { return slots_; }

  bool has(int field) const;
  double real(int field, char const* what) const;
  double real_or(int field, double otherwise, char const* what) const {
    return has(field) ? real(field, what) : otherwise;
  }
  void expect_at_most(int fields, std::string_view layout) const;

  // These return the value, and 0 for a blank where that is in range.
  double positive(int field, char const* what) const;
  double not_negative(int field, char const* what) const;
  double angle(int field, char const* what) const;
  double poisson(int field) const;

  /// Throws "WHAT is VALUE; use REMEDY" unless it holds.
  double require(bool holds, std::string_view what, double value, std::string_view remedy) const;

  Problem problem(std::string const& message) const { return rows_.front().problem(message); }

 private:
  std::pair<Row const*, int> locate(int field) const;

  std::vector<Row> rows_;
  int slots_ = 0;
};

/// What an option gives at each of its sets of field values.
struct Sheet {
  struct Entry {
    std::vector<double> fields;  // the temperature, and then the field variables
    std::vector<double> values;
    std::vector<TableRow> curve;
    Problem place;
  };

  std::vector<Entry> entries;  // ascending, the first field fastest

  /// The entries that make up the value at these fields, each with its weight.
  std::vector<std::pair<Entry const*, double>> around(std::vector<double> const& fields) const;
};

/// read(record) checks its `count` constants and returns them. The layout names them, for messages.
Sheet read_constants(Card const& card, int count, std::string_view layout, Diagnostics& diagnostics,
                     std::function<std::vector<double>(Record const&)> const& read);

/// Lines of y, x. check(record, row, the row before or null) throws if one is out of range.
using RowCheck = std::function<void(Record const&, TableRow const&, TableRow const*)>;
Sheet read_table(Card const& card, std::string_view layout, Diagnostics& diagnostics, RowCheck const& check);

}  // namespace highfill

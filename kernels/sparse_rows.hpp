// A sparse matrix in compressed rows, as the host builds it.
#pragma once

#include <vector>

namespace highfill {

struct SparseRows {
  int column_count = 0;
  std::vector<int> first{0};  // of each row's entries, and one past the last
  std::vector<int> columns;
  std::vector<double> values;

  int row_count() const { return static_cast<int>(first.size()) - 1; }

  /// From pairs of column and value, in ascending order of column.
  template <class Entries>
  void add_row(Entries const& entries) {
    for (auto const& [column, value] : entries) {
      columns.push_back(column);
      values.push_back(value);
    }
    first.push_back(static_cast<int>(columns.size()));
  }
};

}  // namespace highfill

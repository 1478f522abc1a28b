// A sparse matrix in compressed rows, as the host builds it.
#pragma once

#include <numeric>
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

  SparseRows transposed() const {
    SparseRows other{row_count(), std::vector<int>(column_count + 1), columns, values};
    for (int const column : columns) ++other.first[column + 1];
    std::partial_sum(other.first.begin(), other.first.end(), other.first.begin());
    std::vector<int> next = other.first;
    for (int row = 0; row < row_count(); ++row) {
      for (int k = first[row]; k < first[row + 1]; ++k) {
        other.columns[next[columns[k]]] = row;
        other.values[next[columns[k]]++] = values[k];
      }
    }
    return other;
  }
};

}  // namespace highfill

// history.csv: a row for each time, a column for each request.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "host/model/model.hpp"
#include "host/model/observer.hpp"
#include "host/storage/checksum.hpp"

namespace highfill {

using HistoryRow = std::vector<std::optional<double>>;

/// Forces are summed over a set. All else is the mean over its active members, by volume for elements, and is empty
/// if there are none.
HistoryRow history_row(std::vector<HistoryColumn> const& columns, Results const& results);

/// How far the file has come.
struct HistoryMark {
  long long rows = 0;
  std::string checksum;  // of those rows, without the empty fields that end them
};

/// Throws an InputError unless the file starts with those rows.
void expect_history(std::filesystem::path const& path, HistoryMark const& mark);

class HistoryWriter {
 public:
  /// Goes on from the mark, and drops any later rows. Columns that the earlier rows lack are empty in them.
  HistoryWriter(std::filesystem::path const& path, std::vector<HistoryColumn> const& columns,
                HistoryMark const& mark = {});

  void write(Moment const& moment, HistoryRow const& row);

  /// Waits until the rows are on the disk.
  HistoryMark sync();

 private:
  std::unique_ptr<BinaryFile> file_;
  std::uint64_t bytes_ = 0;
  long long rows_;
  Checksum checksum_;
};

}  // namespace highfill

// history.csv: a row for each time, a column for each request.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "host/model/model.hpp"
#include "host/solver/observer.hpp"
#include "host/support/output_file.hpp"

namespace highfill {

using HistoryRow = std::vector<std::optional<double>>;

/// Forces are summed over a set. All else is the mean over its active members, by volume for elements, and is empty
/// if there are none.
HistoryRow history_row(std::vector<HistoryColumn> const& columns, Results const& results);

class HistoryWriter {
 public:
  HistoryWriter(std::filesystem::path const& path, std::vector<HistoryColumn> const& columns);

  void write(Moment const& moment, HistoryRow const& row);

 private:
  OutputFile file_;
};

}  // namespace highfill

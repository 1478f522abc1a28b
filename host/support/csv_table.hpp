// A table of numbers as spreadsheets and instruments save it: any separator and encoding, decimal commas, a title above
// the header, a row of units below it.
#pragma once

#include <climits>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace highfill {

class CsvTable {
 public:
  /// The header is the first line that has two names which are known. Without one there are no names, unless a line
  /// with so many numbers may start the data; the columns are then named by their numbers.
  CsvTable(std::filesystem::path const& path, std::function<bool(std::string const&)> const& is_known,
           int bare_numbers = INT_MAX);

  bool has_header() const { return has_header_; }

  /// With any unit from the row below in brackets.
  std::vector<std::string> const& names() const { return names_; }

  /// NaN where a cell is empty. Throws an InputError at one that is not a number, or could be two.
  std::vector<double> column(std::size_t index) const;

 private:
  struct Line {
    int number;
    std::vector<std::string> cells;
  };

  void take_rows(std::vector<Line> rows);

  std::string file_;
  std::vector<std::string> names_;
  std::vector<Line> rows_;
  bool has_header_ = true;
};

}  // namespace highfill

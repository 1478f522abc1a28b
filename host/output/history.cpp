#include "host/output/history.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <map>

#include "host/support/errors.hpp"
#include "host/support/output_file.hpp"

namespace highfill {
namespace {

/// Every component of a variable over a set.
std::vector<double> summarise(Variable variable, std::vector<int> const& members, Results const& results) {
  VariableKind const& kind = kind_of(variable);
  std::vector<double> const values = results.values(variable, members);
  std::vector<double> const volumes =
      kind.site == Site::kElement ? results.values(Variable::kEVOL, members) : std::vector<double>();
  std::vector<double> sums(kind.components.size());
  double total = 0;
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (!results.is_active(kind.site, members[i])) continue;
    double const weight = volumes.empty() || members.size() == 1 ? 1 : volumes[i];
    total += weight;
    for (std::size_t c = 0; c < sums.size(); ++c) sums[c] += weight * values[i * sums.size() + c];
  }
  if (variable == Variable::kRF) return sums;
  if (total == 0) return {};
  for (double& sum : sums) sum /= total;
  return sums;
}

std::string_view without_empty_end(std::string_view row) { return row.substr(0, row.find_last_not_of(",\r\n") + 1); }

/// Visits the first rows of a file, as far as it has them, and returns their checksum.
template <class Visit>
Checksum read_rows(std::filesystem::path const& path, long long rows, Visit const& visit) {
  Checksum checksum;
  std::ifstream file(path, std::ios::binary);
  std::string line;
  for (long long row = 0; row <= rows && std::getline(file, line); ++row) {
    if (row == 0) continue;
    checksum.add(without_empty_end(line)).add("\n");
    visit(without_empty_end(line));
  }
  return checksum;
}

}  // namespace

HistoryRow history_row(std::vector<HistoryColumn> const& columns, Results const& results) {
  std::map<std::pair<Variable, IndexSet>, std::vector<double>> summaries;
  HistoryRow row;
  for (HistoryColumn const& column : columns) {
    if (!column.members) {
      row.emplace_back(results.energy(column.variable));
      continue;
    }
    auto const [place, is_new] = summaries.try_emplace({column.variable, column.members});
    if (is_new) place->second = summarise(column.variable, *column.members, results);
    row.push_back(place->second.empty() ? std::nullopt : std::optional(place->second[column.component]));
  }
  return row;
}

void expect_history(std::filesystem::path const& path, HistoryMark const& mark) {
  if (read_rows(path, mark.rows, [](std::string_view /*row*/) {}).hex() == mark.checksum) return;
  throw InputError(
      fmt::format("{}: does not start with the {} rows that were written up to the checkpoint, as after a spreadsheet "
                  "has saved it; put the run's own file back, or move this one away to go on without the earlier rows",
                  path.string(), mark.rows));
}

HistoryWriter::HistoryWriter(std::filesystem::path const& path, std::vector<HistoryColumn> const& columns,
                             HistoryMark const& mark)
    : rows_(mark.rows) {
  Replacement replacement(path);
  OutputFile start(replacement.path());
  start.print("step,step_time,total_time");
  // Names cannot hold quotes, but a quoted one can hold commas.
  for (HistoryColumn const& column : columns) {
    start.print(",{0}{1}{0}", column.name.find(',') == std::string::npos ? "" : "\"", column.name);
  }
  start.print("\n");
  checksum_ = read_rows(path, mark.rows, [&](std::string_view row) {
    start.print("{}{:,<{}}\n", row, "",
                2 + static_cast<std::ptrdiff_t>(columns.size()) - std::count(row.begin(), row.end(), ','));
  });
  start.flush();
  replacement.commit();
  file_ = std::make_unique<BinaryFile>(path, BinaryFile::Mode::kChange);
  bytes_ = file_->size();
}

void HistoryWriter::write(Moment const& moment, HistoryRow const& row) {
  std::string line = fmt::format("{},{},{}", moment.step + 1, moment.step_time, moment.total_time);
  for (std::optional<double> const& value : row) line += value ? fmt::format(",{}", *value) : ",";
  checksum_.add(without_empty_end(line)).add("\n");
  line += '\n';
  try {
    file_->write(bytes_, line.data(), line.size());
  } catch (MachineFailure const&) {
    file_->resize(bytes_);  // half a number would look like a whole one
    throw;
  }
  bytes_ += line.size();
  ++rows_;
}

HistoryMark HistoryWriter::sync() {
  file_->sync();
  return {rows_, checksum_.hex()};
}

}  // namespace highfill

#include "host/output/history.hpp"

#include <map>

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

HistoryWriter::HistoryWriter(std::filesystem::path const& path, std::vector<HistoryColumn> const& columns)
    : file_(path) {
  file_.print("step,step_time,total_time");
  // Names cannot hold quotes, but a quoted one can hold commas.
  for (HistoryColumn const& column : columns) {
    file_.print(",{0}{1}{0}", column.name.find(',') == std::string::npos ? "" : "\"", column.name);
  }
  file_.print("\n");
  file_.flush();
}

void HistoryWriter::write(Moment const& moment, HistoryRow const& row) {
  file_.print("{},{},{}", moment.step + 1, moment.step_time, moment.total_time);
  for (std::optional<double> const& value : row) {
    file_.print(",");
    if (value) file_.print("{}", *value);
  }
  file_.print("\n");
  file_.flush();
}

}  // namespace highfill

#include "tests/support/solve.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/deck/read_deck.hpp"
#include "host/output/history.hpp"
#include "host/solver/analysis.hpp"
#include "host/support/errors.hpp"

namespace highfill::test {
namespace {

class Keeper : public Observer {
 public:
  Keeper(Model const& model, Solution& solution) : model_(model), solution_(solution) {}

  void record(Moment const& moment, Results const& results) override {
    if (moment.history) {
      solution_.history["step"].push_back(moment.step + 1);
      solution_.history["step_time"].push_back(moment.step_time);
      solution_.history["total_time"].push_back(moment.total_time);
      HistoryRow const row = history_row(model_.history_columns, results);
      for (std::size_t i = 0; i < row.size(); ++i)
        solution_.history[model_.history_columns[i].name].push_back(row[i].value_or(NAN));
    }
    if (!moment.frame) return;
    solution_.frame_times.push_back(moment.total_time);
    for (VariableKind const& kind : variable_kinds()) {
      if (kind.site == Site::kModel) continue;
      std::vector<int> all(kind.site == Site::kNode ? model_.mesh.node_count() : model_.mesh.element_count());
      std::iota(all.begin(), all.end(), 0);
      solution_.fields[kind.variable] = results.values(kind.variable, all);
    }
  }

  void step_ended(StepReport const& report) override { solution_.steps.push_back(report); }
  void warn(std::string const& message) override { solution_.warnings.push_back(message); }

 private:
  Model const& model_;
  Solution& solution_;
};

}  // namespace

double Solution::at_end_of(int step, std::string const& column) const {
  std::vector<double> const& numbers = history.at("step");
  return history.at(column).at(std::upper_bound(numbers.begin(), numbers.end(), step) - numbers.begin() - 1);
}

double Solution::at_time(double total_time, std::string const& column) const {
  std::vector<double> const &times = history.at("total_time"), &values = history.at(column);
  std::size_t const after = std::lower_bound(times.begin() + 1, times.end() - 1, total_time) - times.begin();
  double const share = (total_time - times[after - 1]) / (times[after] - times[after - 1]);
  return (1 - share) * values[after - 1] + share * values[after];
}

Solution try_to_solve(Model const& model) {
  Solution solution;
  solution.warnings = model.warnings;
  Keeper keeper(model, solution);
  try {
    analyse(model, keeper);
  } catch (AnalysisFailure const& failure) {
    solution.failure = failure.what();
  }
  return solution;
}

Solution try_to_solve(std::string const& deck) { return try_to_solve(read_deck_text(deck, "test.inp")); }

Solution solve(std::string const& deck) {
  Solution solution = try_to_solve(deck);
  EXPECT_EQ(solution.failure, "");
  return solution;
}

std::string refusal_of(std::string const& deck) {
  try {
    read_deck_text(deck, "test.inp");
  } catch (InputError const& error) {
    return error.what();
  }
  return "";
}

double largest_magnitude(std::vector<double> const& values) {
  double largest = 0;
  for (double const value : values) largest = std::isnan(value) ? INFINITY : std::max(largest, std::abs(value));
  return largest;
}

std::string replaced(std::string text, std::string const& from, std::string const& to) {
  return text.replace(text.find(from), from.size(), to);  // throws if it is not there
}

}  // namespace highfill::test

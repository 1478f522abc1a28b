#include "tests/support/solve.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <fstream>
#include <numeric>

#include "host/deck/read_deck.hpp"
#include "host/output/history.hpp"
#include "host/parallel/ranks.hpp"
#include "host/solver/analysis.hpp"
#include "host/solver/runtime.hpp"
#include "host/support/errors.hpp"
#include "tests/support/breaks.hpp"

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
      if (kind.site == Site::kModel || (is_strain(kind.variable) && !model_.materials[0].has(kind.variable))) continue;
      std::vector<int> all(kind.site == Site::kNode ? model_.mesh.node_count() : model_.mesh.element_count());
      std::iota(all.begin(), all.end(), 0);
      solution_.fields[kind.variable] = results.values(kind.variable, all);
    }
  }

  void step_ended(StepReport const& report) override { solution_.steps.push_back(report); }
  void warn(std::string const& message) override {
    if (std::count(solution_.warnings.begin(), solution_.warnings.end(), message) == 0)
      solution_.warnings.push_back(message);
  }

 private:
  Model const& model_;
  Solution& solution_;
};

bool with_breaks = false;

enum class Order { kEnd, kUnbroken, kWithBreaks, kWithForeignIterations };

/// Rank 0 has the model, and calls the others in.
Solution solve_on_all_ranks(Model const* model, Order order) {
  if (model != nullptr) ranks::from_each(order);
  Runtime::aim_for(ranks::from_each(Runtime::accuracy())[0]);
  Subdomain const subdomain(model);
  Solution solution;
  if (model != nullptr) solution.warnings = model->warnings;
  Keeper keeper(model != nullptr ? *model : subdomain.model(), solution);
  try {
    if (order == Order::kUnbroken) {
      analyse(subdomain, keeper);
    } else {
      analyse_with_breaks(subdomain, keeper, order == Order::kWithForeignIterations,
                          [&](Reached const& reached) { solution.steps.resize(reached.steps); });
    }
  } catch (AnalysisFailure const& failure) {
    solution.failure = failure.what();
  }
  return solution;
}

template <class Key>
void expect_same_bits(std::map<Key, std::vector<double>> const& resumed,
                      std::map<Key, std::vector<double>> const& unbroken) {
  ASSERT_EQ(resumed.size(), unbroken.size());
  for (auto const& [key, values] : unbroken) {
    std::vector<double> const& other = resumed.at(key);
    ASSERT_EQ(other.size(), values.size()) << testing::PrintToString(key);
    ASSERT_EQ(std::memcmp(other.data(), values.data(), values.size() * sizeof(double)), 0)
        << testing::PrintToString(key);
  }
}

void expect_same(Solution const& resumed, Solution const& unbroken) {
  expect_same_bits(resumed.history, unbroken.history);
  expect_same_bits(resumed.fields, unbroken.fields);
  EXPECT_EQ(resumed.frame_times, unbroken.frame_times);
  EXPECT_EQ(resumed.warnings, unbroken.warnings);
  EXPECT_EQ(resumed.failure, unbroken.failure);
  ASSERT_EQ(resumed.steps.size(), unbroken.steps.size());
  auto const counts = [](StepReport const& step) {
    return std::tuple(step.increments, step.force_evaluations, step.cutbacks, step.stalls, step.load_fraction);
  };
  for (std::size_t i = 0; i < unbroken.steps.size(); ++i)
    EXPECT_EQ(counts(resumed.steps[i]), counts(unbroken.steps[i]));
}

/// The fuzzer starts from the decks that are kept.
Model read_test_deck(std::string const& deck) {
  if (char const* const folder = std::getenv("HIGHFILL_KEEP_DECKS"))
    std::ofstream(std::filesystem::path(folder) / std::to_string(std::hash<std::string>()(deck))) << deck;
  return read_deck_text(deck, "test.inp");
}

}  // namespace

double Solution::at_end_of(int step, std::string const& column) const {
  std::vector<double> const& numbers = history.at("step");
  return history.at(column).at(std::upper_bound(numbers.begin(), numbers.end(), step) - numbers.begin() - 1);
}

double Solution::at_time(double total_time, std::string const& column) const {
  std::vector<double> const &times = history.at("total_time"), &values = history.at(column);
  std::size_t const after = std::lower_bound(times.begin() + 1, times.end() - 1, total_time) - times.begin();
  double const share = (total_time - times[after - 1]) / (times[after] - times[after - 1]);
  return std::isnan(values[after - 1]) ? values[after] : (1 - share) * values[after - 1] + share * values[after];
}

void set_breaks(bool on) { with_breaks = on; }

ExactEquilibrium::ExactEquilibrium() : before_(Runtime::aim_for({Accuracy::kUsual, Accuracy::kFinest})) {}

ExactEquilibrium::~ExactEquilibrium() { Runtime::aim_for(before_); }

Solution try_to_solve(Model const& model) {
  Solution unbroken = solve_on_all_ranks(&model, Order::kUnbroken);
  if (with_breaks) expect_same(solve_on_all_ranks(&model, Order::kWithBreaks), unbroken);
  return unbroken;
}

void help_rank_0() {
  for (Order order{}; (order = ranks::from_each(Order::kEnd)[0]) != Order::kEnd;) {
    try {
      solve_on_all_ranks(nullptr, order);
    } catch (InputError const&) {
      // Rank 0's test has the same.
    }
  }
}

void dismiss_helpers() { ranks::from_each(Order::kEnd); }

Solution try_to_solve(std::string const& deck) { return try_to_solve(read_test_deck(deck)); }

Solution solve_with_foreign_iterations(std::string const& deck) {
  Model const model = read_test_deck(deck);
  return solve_on_all_ranks(&model, Order::kWithForeignIterations);
}

Solution solve(std::string const& deck) {
  Solution solution = try_to_solve(deck);
  EXPECT_EQ(solution.failure, "");
  return solution;
}

std::string refusal_of(std::string const& deck) {
  try {
    read_test_deck(deck);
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

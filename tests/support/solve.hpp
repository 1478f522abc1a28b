// Solves a deck in this process and keeps all that it reports.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "host/model/model.hpp"
#include "host/model/observer.hpp"
#include "host/solver/accuracy.hpp"

namespace highfill::test {

struct Solution {
  std::map<std::string, std::vector<double>> history;  // with step, step_time and total_time; NaN where empty
  std::map<Variable, std::vector<double>> fields;      // of every node or element, in the last frame
  std::vector<double> frame_times;
  std::vector<StepReport> steps;
  std::vector<std::string> warnings;
  std::string failure;

  double last(std::string const& column) const { return history.at(column).back(); }
  double at_end_of(int step, std::string const& column) const;  // steps count from 1

  /// Linear between rows.
  double at_time(double total_time, std::string const& column) const;
};

/// From now on every analysis is run again with breaks, and has to give the same bits.
void set_breaks(bool on);

/// While it lives, static increments are solved to about eight digits. They are as long as usual.
class ExactEquilibrium {
 public:
  ExactEquilibrium();
  ExactEquilibrium(ExactEquilibrium const&) = delete;
  ExactEquilibrium& operator=(ExactEquilibrium const&) = delete;
  ~ExactEquilibrium();

 private:
  Accuracy before_;
};

// Under mpirun, rank 0 runs the tests, and the others take part in its analyses until they are dismissed.
void help_rank_0();
void dismiss_helpers();

/// Keeps an AnalysisFailure's message in the solution.
Solution try_to_solve(Model const& model);
Solution try_to_solve(std::string const& deck);

/// Fails the test if the analysis fails.
Solution solve(std::string const& deck);

/// With breaks, after each of which the open increment has to be begun again.
Solution solve_with_foreign_iterations(std::string const& deck);

/// The InputError's message; empty if the deck is accepted.
std::string refusal_of(std::string const& deck);

double largest_magnitude(std::vector<double> const& values);

/// With the first `from` replaced, which must be there.
std::string replaced(std::string text, std::string const& from, std::string const& to);

}  // namespace highfill::test

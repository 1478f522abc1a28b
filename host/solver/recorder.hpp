// Knows when output is due in a step, and shows the observer the state at those times.
#pragma once

#include <vector>

#include "host/solver/results.hpp"
#include "host/solver/step_context.hpp"

namespace highfill {

/// Follows cadences through a step.
class Timetable {
 public:
  Timetable(std::vector<Cadence> const& cadences, double period);

  /// Whether the increment that has just reached this time is due. Each must be asked about once, in order.
  bool due(long long increment, double time);

  /// The next time at which an increment has to end; at the latest, the period.
  double next_stop(double time) const;

  /// As if it had been asked up to this time.
  void pass(double time);

 private:
  std::vector<int> frequencies_;
  std::vector<double> times_, stops_;
  std::size_t next_ = 0;
  double period_;
};

NodalState nodes_at_rest(Body const& body, DeviceArray<Freedom> const& freedom);

class Recorder {
 public:
  explicit Recorder(StepContext const& context);

  /// The start of the analysis and the end of each step are always due.
  Moment moment(long long increment, double time);
  double next_stop(double time) const;

  /// As if it had been asked up to this time.
  void pass(double time);

  /// Does nothing unless something is due. The body's energies may lag the nodes' by half a step.
  void record(Moment const& moment, NodalState const& nodes) const;

 private:
  StepContext context_;
  Timetable frames_, history_;
};

}  // namespace highfill

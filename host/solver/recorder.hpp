// Knows when output is due in a step, and shows the observer the state at those times.
#pragma once

#include "host/solver/results.hpp"
#include "host/solver/step_context.hpp"
#include "host/solver/timetable.hpp"

namespace highfill {

NodalState nodes_at_rest(Body const& body, DeviceArray<DofStatus> const& status);

class Recorder {
 public:
  explicit Recorder(StepContext const& context);

  /// The start of the analysis and the end of each step are always due.
  Moment moment(long long increment, double time);
  bool will_record(long long increment, double time) const {
    return frames_.will_be_due(increment, time) || history_.will_be_due(increment, time);
  }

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

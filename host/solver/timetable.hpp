// Follows cadences through a step.
#pragma once

#include <vector>

#include "host/model/output_request.hpp"

namespace highfill {

class Timetable {
 public:
  Timetable(std::vector<Cadence> const& cadences, double period);

  /// Whether the increment that has just reached this time is due. Each must be asked about once, in order.
  bool due(long long increment, double time);

  /// What due() will say.
  bool will_be_due(long long increment, double time) const;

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

}  // namespace highfill

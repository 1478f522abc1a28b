#include "host/solver/timetable.hpp"

#include <algorithm>

namespace highfill {
namespace {

/// Times within this share of the period are the same time.
constexpr double kSameTime = 1e-10;

}  // namespace

Timetable::Timetable(std::vector<Cadence> const& cadences, double period) : period_(period) {
  for (Cadence const& cadence : cadences) {
    if (cadence.every > 0) frequencies_.push_back(cadence.every);
    for (double const time : cadence.times) {
      if (time <= kSameTime * period || time >= (1 - kSameTime) * period) continue;
      times_.push_back(time);
      if (cadence.exact) stops_.push_back(time);
    }
  }
  std::sort(times_.begin(), times_.end());
  std::sort(stops_.begin(), stops_.end());
}

void Timetable::pass(double time) {
  while (next_ < times_.size() && times_[next_] <= time + kSameTime * period_) ++next_;
}

bool Timetable::due(long long increment, double time) {
  bool const is_due = will_be_due(increment, time);
  pass(time);
  return is_due;
}

bool Timetable::will_be_due(long long increment, double time) const {
  return (next_ < times_.size() && times_[next_] <= time + kSameTime * period_) ||
         std::any_of(frequencies_.begin(), frequencies_.end(),
                     [=](int every) { return increment > 0 && increment % every == 0; });
}

double Timetable::next_stop(double time) const {
  auto const next = std::upper_bound(stops_.begin(), stops_.end(), time + kSameTime * period_);
  return next == stops_.end() ? period_ : *next;
}

}  // namespace highfill

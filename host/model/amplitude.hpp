// A function of time that scales a load or a boundary condition.
#pragma once

#include <string>
#include <vector>
#include "materials/members.hpp"

namespace highfill {

struct Amplitude {
  enum class Form { kTabular, kSmoothStep, kPeriodic, kModulated, kDecay, kRunningSum };

  std::string name;
  Form form = Form::kTabular;
  bool total_time = false;
  bool absolute = false;  // its value replaces the magnitude

  // Tabular and smooth step: the points. Periodic: values holds A0, A1, B1, ..., and times the start.
  // Modulated: A0, A and the two frequencies. Decay: A0, A and the decay time. A running sum is the integral of a
  // table, and has for each of its times the table's value and the sum so far.
  std::vector<double> times, values;
  double frequency = 0;  // circular

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Amplitude;
    visit_members(visit, member("name", &Self::name, kNoPrint), member("form", &Self::form),
                  member("total_time", &Self::total_time), member("absolute", &Self::absolute),
                  member("times", &Self::times), member("values", &Self::values),
                  member("frequency", &Self::frequency));
  }

  double at(double time) const;

  /// The first time after this one at which the curve may turn, so that a static increment must end there.
  double next_turn(double time) const;

  double integral(double from, double to) const;

  /// Of its highest harmonic; infinite for a table.
  double shortest_period() const;
};

}  // namespace highfill

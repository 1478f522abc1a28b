#include "host/model/amplitude.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace highfill {

double Amplitude::at(double time) const {
  if (form == Form::kPeriodic) {
    double value = values[0];
    double phase = 0;
    for (std::size_t i = 1; time >= times[0] && i + 1 < values.size(); i += 2) {
      phase += frequency * (time - times[0]);
      value += values[i] * std::cos(phase) + values[i + 1] * std::sin(phase);
    }
    return value;
  }
  std::size_t const after = std::upper_bound(times.begin(), times.end(), time) - times.begin();
  if (after == 0) return values.front();
  if (after == times.size()) return values.back();
  double share = (time - times[after - 1]) / (times[after] - times[after - 1]);
  if (form == Form::kSmoothStep) share = share * share * share * (10 - 15 * share + 6 * share * share);
  return values[after - 1] + share * (values[after] - values[after - 1]);
}

double Amplitude::next_turn(double time) const {
  auto const after = std::upper_bound(times.begin(), times.end(), time);
  if (after != times.end()) return *after;
  if (form != Form::kPeriodic) return std::numeric_limits<double>::infinity();
  // Forty to the period of the highest harmonic: a peak is missed by 0.3 % at most.
  double const harmonics = static_cast<double>(values.size() - 1) / 2;
  double const spacing = 2 * M_PI / (40 * frequency * harmonics);
  return times[0] + spacing * (std::floor((time - times[0]) / spacing + 1e-6) + 1);
}

double Amplitude::integral(double from, double to) const {
  // Three Gauss points on each piece: exact for the smooth step's quintic.
  double sum = 0;
  while (from < to) {
    double const end = std::min(to, next_turn(from)), middle = (from + end) / 2, reach = std::sqrt(0.15) * (end - from);
    sum += (end - from) * (8 * at(middle) + 5 * (at(middle - reach) + at(middle + reach))) / 18;
    from = end;
  }
  return sum;
}

}  // namespace highfill

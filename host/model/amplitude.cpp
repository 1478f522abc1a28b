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
  double const since = time - times[0];
  if (form == Form::kModulated)
    return values[0] + (since > 0 ? values[1] * std::sin(values[2] * since) * std::sin(values[3] * since) : 0);
  if (form == Form::kDecay) return values[0] + (since >= 0 ? values[1] * std::exp(-since / values[2]) : 0);
  std::size_t const after = std::upper_bound(times.begin(), times.end(), time) - times.begin();
  if (form == Form::kRunningSum) {
    std::size_t const i = std::clamp<std::size_t>(after, 1, times.size() - 1) - 1;
    double const run = time - times[i], slope = (values[2 * i + 2] - values[2 * i]) / (times[i + 1] - times[i]);
    return values[2 * i + 1] + run * (values[2 * i] + run * slope / 2);
  }
  if (after == 0) return values.front();
  if (after == times.size()) return values.back();
  double share = (time - times[after - 1]) / (times[after] - times[after - 1]);
  if (form == Form::kSmoothStep) share = share * share * share * (10 - 15 * share + 6 * share * share);
  return values[after - 1] + share * (values[after] - values[after - 1]);
}

double Amplitude::shortest_period() const {
  if (form == Form::kPeriodic) return 4 * M_PI / (frequency * static_cast<double>(values.size() - 1));
  if (form == Form::kModulated) return 2 * M_PI / (values[2] + values[3]);
  return form == Form::kDecay ? 2 * M_PI * values[2] : std::numeric_limits<double>::infinity();
}

double Amplitude::next_turn(double time) const {
  auto const after = std::upper_bound(times.begin(), times.end(), time);
  if (after != times.end()) return *after;
  bool const has_ended =
      form == Form::kDecay ? time > times[0] + 20 * values[2] : form != Form::kPeriodic && form != Form::kModulated;
  if (has_ended) return std::numeric_limits<double>::infinity();
  // Forty to the period of the highest harmonic: a peak is missed by 0.3 % at most.
  double const spacing = shortest_period() / 40;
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

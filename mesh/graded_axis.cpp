#include "mesh/graded_axis.hpp"

#include <algorithm>
#include <cmath>

namespace highfill {

std::vector<double> graded_axis(std::vector<double> const& fixed, std::function<double(double)> const& spacing,
                                double merged) {
  constexpr int kSamples = 16;  // to a cell
  std::vector<double> kept;
  for (double const point : fixed) {
    auto const is_near = [&](double other) { return std::abs(other - point) <= merged * spacing(point); };
    if (std::none_of(kept.begin(), kept.end(), is_near)) kept.push_back(point);
  }
  std::sort(kept.begin(), kept.end());
  std::vector<double> axis{kept[0]};
  for (std::size_t i = 1; i < kept.size(); ++i) {
    std::vector<double> samples{kept[i - 1]};
    while (samples.back() < kept[i]) samples.push_back(samples.back() + spacing(samples.back()) / kSamples);
    std::size_t const last = samples.size() - 2;
    double const length = static_cast<double>(last) + (kept[i] - samples[last]) / (samples.back() - samples[last]);
    int const cells = std::max(1, static_cast<int>(std::ceil(length / kSamples - 0.1)));
    for (int cell = 1; cell < cells; ++cell) {
      double const at = length * cell / cells;
      auto const k = static_cast<std::size_t>(at);
      axis.push_back(samples[k] + (at - std::floor(at)) * (samples[k + 1] - samples[k]));
    }
    axis.push_back(kept[i]);
  }
  return axis;
}

}  // namespace highfill

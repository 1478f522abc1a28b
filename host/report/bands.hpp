// The colours of a picture, and their legend.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/output/chart.hpp"
#include "host/report/canvas.hpp"

namespace highfill {

/// Bands between round numbers, in colours that darken steadily, so that they survive a grey printer.
class Bands {
 public:
  Bands(std::pair<double, double> range, std::vector<std::string> const& categories) : categories_(categories) {
    auto const [low, high] = range.first <= range.second ? range : std::pair(0.0, 0.0);
    step_ = round_step(std::max({high - low, 1e-3 * std::abs(high), 1e-30}), 14);
    if (high == 0 && low == 0) step_ = 1;
    // A little that crosses zero gets no band of its own, which would only show noise.
    first_ = low < 0 && low > -0.3 * step_ ? 0 : std::floor(low / step_ + 0.02);
    double const last = high > 0 && high < 0.3 * step_ ? 0 : std::ceil(high / step_ - 0.02);
    count_ = std::max(1, static_cast<int>(last - first_));
    falls_ = -low > high;
  }

  Colour colour(double value) const {
    static constexpr Colour kRamp[] = {{247, 247, 224}, {250, 224, 130}, {248, 168, 74},
                                       {226, 96, 62},   {160, 44, 96},   {72, 28, 106}};
    static constexpr Colour kKinds[] = {{230, 190, 120}, {160, 175, 140}, {140, 150, 175}, {225, 140, 100},
                                        {120, 185, 215}, {200, 150, 190}, {235, 225, 120}, {150, 150, 150}};
    if (!categories_.empty())
      return kKinds[static_cast<std::size_t>(std::max(0.0, std::round(value))) % std::size(kKinds)];
    double const band = std::clamp(std::floor(value / step_) - first_, 0.0, count_ - 1.0);
    double const along = 4.999 * (falls_ ? count_ - 1 - band : band) / std::max(1, count_ - 1),
                 share = along - std::floor(along);
    Colour mixed{};
    for (int i = 0; i < 3; ++i)
      mixed[i] = static_cast<std::uint8_t>((1 - share) * kRamp[static_cast<int>(along)][i] +
                                           share * kRamp[static_cast<int>(along) + 1][i]);
    return mixed;
  }

  std::string image_of(Canvas const& canvas) const {
    bool const kinds = !categories_.empty();
    std::vector<Colour> colours(kinds ? categories_.size() : count_);
    for (int i = 0; i < static_cast<int>(colours.size()); ++i)
      colours[i] = colour(kinds ? i : (first_ + i + 0.5) * step_);
    return kinds ? canvas.image(colours, -0.5, 1) : canvas.image(colours, first_ * step_, step_);
  }

  /// And its height.
  std::pair<std::string, double> legend(std::string const& label, double left, double y) const {
    auto const patch = [this](double x, double top, double width, double value) {
      return fmt::format(
          "<rect x='{:.1f}' y='{:.1f}' width='{:.1f}' height='12' fill='#{:02x}' stroke='#555' stroke-width='.5'/>", x,
          top, width, fmt::join(colour(value), ""));
    };
    std::string svg;
    int const kinds = static_cast<int>(std::min<std::size_t>(categories_.size(), 8));
    for (int i = 0; i < kinds; ++i) {
      int const row = i / 4;
      double const x = left + 205 * (i % 4), top = y + 18 * row;
      svg += patch(x, top, 22, i) +
             fmt::format("<text x='{}' y='{:.1f}'>{}</text>", x + 28, top + 10, escaped(categories_[i]));
    }
    if (kinds > 0) return {svg, kinds > 4 ? 38 : 20};
    double const width = std::min(60.0, 600.0 / count_), start = left + 190;
    svg = fmt::format("<text x='{}' y='{:.1f}' text-anchor='end'>{}</text>", start - 14, y + 10, escaped(label));
    for (int i = 0; i <= count_; ++i) {
      if (i < count_) svg += patch(start + i * width, y, width, (first_ + i + 0.5) * step_);
      svg += fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='middle' font-size='11'>{:.5g}</text>",
                         start + i * width, y + 26, (first_ + i) * step_ + 0.0);
    }
    return {svg, 32};
  }

 private:
  std::vector<std::string> const& categories_;
  double step_, first_;
  int count_;
  bool falls_;  // the large values are negative
};

}  // namespace highfill

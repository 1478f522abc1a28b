#include "host/output/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace highfill {
namespace {

constexpr int kHeight = 270, kLeft = 62, kRight = 22, kTop = 12, kBottom = 46, kMostAcross = 3, kLegendLine = 20;

/// Told apart with any colour vision (Okabe and Ito).
char const* colour_of(int index) {
  constexpr char const* kColours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#000000", "#999999"};
  return kColours[index % std::size(kColours)];
}

/// From values to the page, between round numbers.
class Scale {
 public:
  Scale(ChartAxis const& axis, std::vector<Curve> const& curves, std::vector<double> Curve::*member, double from,
        double to)
      : logarithmic_(axis.logarithmic), from_(axis.downward ? to : from), to_(axis.downward ? from : to) {
    for (Curve const& curve : curves) {
      for (double const value : curve.*member) {
        if (shows(value)) low_ = std::min(low_, stretched(value)), high_ = std::max(high_, stretched(value));
      }
    }
    if (!(low_ <= high_)) low_ = high_ = 0;
    double const span = std::max({high_ - low_, 1e-3 * std::abs(high_), 1e-12});
    step_ = round_step(span, std::abs(to - from) > kChartWidth ? 12 : 6);
    if (logarithmic_) step_ = std::ceil(span / 5);
    low_ = step_ * std::floor(low_ / step_ + 1e-6);
    high_ = std::max(low_ + step_, step_ * std::ceil(high_ / step_ - 1e-6));
  }

  bool shows(double value) const { return std::isfinite(stretched(value)); }
  double operator()(double value) const { return from_ + (to_ - from_) * (stretched(value) - low_) / (high_ - low_); }

  std::vector<double> ticks() const {
    std::vector<double> values;
    for (long long i = std::llround(low_ / step_); i <= std::llround(high_ / step_); ++i)
      values.push_back(logarithmic_ ? std::pow(10, static_cast<double>(i) * step_) : static_cast<double>(i) * step_);
    return values;
  }

 private:
  double stretched(double value) const { return logarithmic_ ? std::log10(value) : value; }

  bool logarithmic_;
  double from_, to_, low_ = HUGE_VAL, high_ = -HUGE_VAL, step_ = 1;
};

std::string mark(Series const& series, std::vector<std::pair<double, double>> const& points) {
  std::string path;
  for (auto const& [x, y] : points) {
    path += series.as_points ? fmt::format("M{:.1f} {:.1f}a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0", x - 2.5, y)
                             : fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', x, y);
  }
  return fmt::format("<path d='{}' fill='none' stroke='{}' stroke-width='{}'/>\n", path, colour_of(series.colour),
                     series.as_points ? 1 : 1.6);
}

std::string draw(Chart const& chart, std::vector<Series> const& series, int width) {
  constexpr int kFoot = kHeight - kBottom;
  int const end = width - kRight;
  Scale const x(chart.x, chart.curves, &Curve::x, kLeft, end), y(chart.y, chart.curves, &Curve::y, kFoot, kTop);
  std::string svg;
  for (double const tick : x.ticks()) {
    svg += fmt::format(
        "<path d='M{0:.1f} {1}V{2}' stroke='#ddd'/><text x='{0:.1f}' y='{3}' text-anchor='middle'>{4:g}</text>\n",
        x(tick), kTop, kFoot, kFoot + 16, tick);
  }
  for (double const tick : y.ticks()) {
    svg += fmt::format("<path d='M{} {:.1f}H{}' stroke='#ddd'/><text x='{}' y='{:.1f}' text-anchor='end'>{:g}</text>\n",
                       kLeft, y(tick), end, kLeft - 5, y(tick) + 4, tick);
  }
  svg += fmt::format("<path d='M{0} {1}H{2}V{3}H{0}z' fill='none' stroke='#555'/>\n", kLeft, kTop, end, kFoot);
  svg += fmt::format("<text x='{}' y='{}' text-anchor='middle'>{}</text>\n", (kLeft + end) / 2, kFoot + 34,
                     escaped(chart.x.label));
  svg += fmt::format("<text transform='translate(14 {}) rotate(-90)' text-anchor='middle'>{}</text>\n",
                     (kTop + kFoot) / 2, escaped(chart.y.label));
  for (Curve const& curve : chart.curves) {
    std::vector<std::pair<double, double>> points;
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
      if (x.shows(curve.x[i]) && y.shows(curve.y[i])) points.emplace_back(x(curve.x[i]), y(curve.y[i]));
    }
    svg += mark(series[curve.series], points);
  }
  return svg;
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (char const c : text)
    safe += c == '<' ? "&lt;" : c == '&' ? "&amp;" : c == '>' ? "&gt;" : c >= 0 && c < ' ' ? " " : std::string(1, c);
  return safe;
}

double round_step(double span, int most_steps) {
  double const power = std::pow(10, std::floor(std::log10(span / most_steps))), ratio = span / most_steps / power;
  return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

std::string draw_charts(std::vector<Chart> const& charts, std::vector<Series> const& series, int width) {
  int const count = static_cast<int>(charts.size()), across = count == 4 ? 2 : std::clamp(count, 1, kMostAcross);
  int const beside = across * width / kChartWidth;  // in the legend
  int const foot = kHeight * ((count + across - 1) / across), entries = static_cast<int>(series.size());
  std::string svg = fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' width='{0}' height='{1}' viewBox='0 0 {0} {1}' font-family='sans-serif' "
      "font-size='12'>\n"
      "<rect width='100%' height='100%' fill='white'/>\n",
      width * across, foot + kLegendLine * ((entries + beside - 1) / beside) + 6);
  for (int i = 0; i < count; ++i)
    svg += fmt::format("<g transform='translate({} {})'>\n{}</g>\n", width * (i % across), kHeight * (i / across),
                       draw(charts[i], series, width));
  for (int i = 0; i < entries; ++i) {
    int const x = kLeft + kChartWidth * (i % beside), y = foot + kLegendLine * (i / beside) + 10;
    svg += mark(series[i], {{x, y}, {x + 20, y}}) +
           fmt::format("<text x='{}' y='{}'>{}</text>\n", x + 28, y + 4, escaped(series[i].name));
  }
  return svg + "</svg>\n";
}

}  // namespace highfill

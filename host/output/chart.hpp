// Line charts as SVG, several to a sheet.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace highfill {

struct ChartAxis {
  std::string label;
  bool logarithmic = false;
  bool downward = false;
};

struct Curve {
  std::vector<double> x, y;  // a NaN is left out
  int series = 0;
};

struct Chart {
  ChartAxis x, y;
  std::vector<Curve> curves;
};

struct Series {
  std::string name;
  int colour = 0;
  bool as_points = false;
};

constexpr int kChartWidth = 330;

/// The width is that of each.
std::string draw_charts(std::vector<Chart> const& charts, std::vector<Series> const& series, int width = kChartWidth);

/// As text between the tags of SVG or HTML.
std::string escaped(std::string_view text);

/// 1, 2 or 5 times a power of ten.
double round_step(double span, int most_steps);

}  // namespace highfill

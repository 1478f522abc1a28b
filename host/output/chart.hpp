// Line charts as SVG, several to a sheet.
#pragma once

#include <string>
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

std::string draw_charts(std::vector<Chart> const& charts, std::vector<Series> const& series);

}  // namespace highfill

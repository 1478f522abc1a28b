// The curves of a test, over the data that it is to match.
#pragma once

#include <string>
#include <vector>

#include "host/point/readings.hpp"

namespace highfill {

/// As SVG, with the charts that show something. As many files of data as curves pair off in colour.
std::string plot_test(std::vector<Readings> const& curves, std::vector<Readings> const& data, bool against_time);

}  // namespace highfill

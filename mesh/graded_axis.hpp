// Points along a line, as close as a function of position asks.
#pragma once

#include <functional>
#include <vector>

namespace highfill {

/// From the least of the fixed points to the greatest, through them all. One that is nearer to an earlier one than
/// `merged` times the spacing there is left out.
std::vector<double> graded_axis(std::vector<double> const& fixed, std::function<double(double)> const& spacing,
                                double merged);

}  // namespace highfill

#include "host/deck/materials/triaxial_fit.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace highfill {
namespace {

/// Where on [0, 1] the function is least: the best of a scan, narrowed by golden sections. It is last called there.
double least_of(std::function<double(double)> const& function) {
  constexpr int kScan = 50;
  std::pair<double, double> best{INFINITY, 0};
  for (int i = 0; i <= kScan; ++i) best = std::min(best, {function(1.0 * i / kScan), 1.0 * i / kScan});
  double low = std::max(0.0, best.second - 1.0 / kScan), high = std::min(1.0, best.second + 1.0 / kScan);
  while (high - low > 1e-11) {
    double const inset = 0.381966 * (high - low);
    if (function(low + inset) < function(high - inset)) {
      high -= inset;
    } else {
      low += inset;
    }
  }
  return function(low);
}

}  // namespace

ExponentCone fit_exponent_cone(std::vector<TriaxialTest> const& tests, ExponentCone const& given) {
  ExponentCone cone = given;
  double least_pt = 0, scale = 0;
  for (TriaxialTest const& test : tests) {
    least_pt = std::max(least_pt, -test.p);
    scale = std::max(scale, test.q);
  }
  // q = c (p + pt)^(1/b) is linear in c = a^(-1/b).
  auto const misfit = [&] {
    double sum = 0, squares = 0, error = 0;
    auto const ratio = [&cone](TriaxialTest const& test) {
      return std::pow(std::max(test.p + cone.pt, 0.0), 1 / cone.b) / test.q;
    };
    for (TriaxialTest const& test : tests) sum += ratio(test), squares += ratio(test) * ratio(test);
    if (given.a < 0) cone.a = std::pow(squares / sum, cone.b);
    for (TriaxialTest const& test : tests) error += std::pow(1 - ratio(test) * std::pow(cone.a, -1 / cone.b), 2);
    return std::isfinite(error) ? error : INFINITY;
  };
  auto const over_b = [&] {
    return given.b >= 0 ? misfit() : least_of([&](double x) { return cone.b = 1 / (1 - 0.9 * x), misfit(); });
  };
  given.pt >= 0 ? over_b()
                : least_of([&](double x) { return cone.pt = least_pt + 1e-3 * scale * std::expm1(12 * x), over_b(); });
  return cone;
}

double compressive_strength(ExponentCone const& cone) {
  double low = 1e-30, high = 1e31;  // a y^b - y/3 - pt is convex, and not positive at 0
  for (int i = 0; i < 200; ++i) {
    double const y = std::sqrt(low * high);
    (cone.a * std::pow(y, cone.b) - y / 3 > cone.pt ? high : low) = y;
  }
  return low > 1e-29 ? low : 0;
}

}  // namespace highfill

#include "host/layered/method/trust.hpp"

#include <fmt/format.h>

namespace highfill::layered {
namespace {

/// The most that are trusted: an order over the one before, the first left out over the elastic one, and a load over
/// that of collapse.
constexpr double kLargestRatio = 0.8, kLargestNextOrder = 0.05, kNearCollapse = 0.8;

/// The pressure under a load's centre over its bearing capacity. That is Prandtl's for the method's own strength, which
/// confinement does not raise, with Skempton's gain for a rectangle and Mandel and Salencon's for a thin layer. A
/// weaker stratum below takes the load spread at one across to two down.
double nearness_to_collapse(Problem const& problem, SurfaceLoad const& load) {
  Span const endless{-kHuge, kHuge};
  Span const x = load.spans[kAcross].value_or(endless), y = load.spans[kAlong].value_or(endless);
  double const width = std::min(x.length(), y.length()), length = std::max(x.length(), y.length());
  double pressure = 0;
  for (SurfaceLoad const& other : problem.loads) {
    auto const covers = [&](Direction direction, Span const& own) {
      Span const span = other.spans[direction].value_or(endless);
      return span.from <= own.centre() && own.centre() <= span.to;
    };
    // What lies everywhere only confines the ground.
    if ((other.spans[kAcross] || other.spans[kAlong]) && covers(kAcross, x) && covers(kAlong, y))
      pressure += other.pressure;
  }
  double most = 0, z = 0;
  for (Stratum const& stratum : problem.strata) {
    double const factor = std::max(2 + M_PI, 1 + M_PI + 0.5 * (width + z) / (problem.depth() - z));
    double const capacity = factor * (1 + 0.2 * width / length) * stratum.strength() / 2;
    most = std::max(most, std::abs(pressure) / ((1 + z / width) * (1 + z / length) * capacity));
    z += stratum.thickness;
  }
  return most;
}

}  // namespace

double worst_ratio(std::vector<Order> const& orders) {
  double worst = 0;
  for (std::size_t i = 1; i < orders.size(); ++i) {
    // With several terms in a law, one order may all but vanish.
    double const before = std::max(orders[i - 1].size, i > 1 ? 0.1 * orders[i - 2].size : 0);
    if (orders[i].size > 0.005 * orders[0].size) worst = std::max(worst, orders[i].size / before);
  }
  return worst;
}

Trust judge(Problem const& problem, std::vector<Order> const& orders, double first_yield, double confined) {
  Trust trust;
  std::vector<std::string> causes;
  auto const limit = [&](double share, std::string const& cause) {
    if (share < 1) causes.push_back(cause);
    trust.share = std::min(trust.share, share);
  };
  double nearness = kTiny;
  for (SurfaceLoad const& load : problem.loads) nearness = std::max(nearness, nearness_to_collapse(problem, load));
  limit(kNearCollapse / nearness,
        fmt::format("the load is {:.0f} % of that at which the method's soil collapses", 100 * nearness));
  double const ratio = worst_ratio(orders) + kTiny,
               next = orders[problem.orders].size / (orders[0].size + kTiny) + kTiny;
  limit(std::max(first_yield, kLargestRatio / ratio),
        fmt::format("the terms stop shrinking (one is {:.2g} times the one before)", ratio));
  limit(std::max(first_yield, std::pow(kLargestNextOrder / next, 1.0 / problem.orders)),
        fmt::format("the first order left out is {:.2g} of the elastic one", next));
  limit(confined,
        "much of the ground yields for want of confinement, which the method's soil does not feel, so it will move "
        "more than this");
  if (trust.share == 1) return trust;

  trust.share = trust.share >= 0.01 ? std::floor(100 * trust.share + 1e-9) / 100 : trust.share;
  trust.warning = fmt::format(
      "{}. Trust the estimate only up to {:.2g} % of the load, a pressure of {:.4g} {}; beyond that, add --deck and "
      "run the full solver",
      fmt::join(causes, ", and "), 100 * trust.share, trust.share * problem.pressure(),
      problem.loads.empty() ? "in the tunnel" : "on the first load");
  return trust;
}

}  // namespace highfill::layered

// How much of the load the perturbation method can be trusted with.
#pragma once

#include "host/layered/method/perturbation.hpp"

namespace highfill::layered {

struct Trust {
  double share = 1;
  std::string warning;  // where that is below 1
};

/// The largest size of an order over that of those just before it, among the orders that matter.
double worst_ratio(std::vector<Order> const& orders);

/// There is at least one order more than the problem sums. Up to the share `first_yield` the ground is elastic, and up
/// to `confined` little of it yields for want of confinement.
Trust judge(Problem const& problem, std::vector<Order> const& orders, double first_yield, double confined);

}  // namespace highfill::layered

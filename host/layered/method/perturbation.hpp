// The displacement as a series in the load, u = t u1 + t^2 u2 + ..., with t = 1 at the whole load. Each order is the
// same elastic problem: the first under the loads, and the others under the stress that is known from those below.
#pragma once

#include "host/layered/method/ground.hpp"
#include "host/layered/method/soil_law.hpp"
#include "host/layered/method/strain_grid.hpp"

namespace highfill::layered {

struct Order {
  Amplitudes displacement;
  double size = 0;  // the root of twice its elastic energy
};

class Perturbation {
 public:
  /// Solves the first order. The first three must outlive it.
  Perturbation(Problem const& problem, Ground const& ground, GroundGrid const& grid, Threads threads);

  /// Solves so many orders, with a law for each stratum.
  void expand(std::vector<SoilLaw> const& laws, int count);

  std::vector<Order> const& orders() const { return orders_; }

  /// To the strains of the sum of the first so many orders.
  std::vector<SoilLaw> fit_laws(int count) const;

  /// The share of the load at which the first point yields, by the strength that the laws are fitted to.
  double first_yield() const;

 private:
  void add_order(Amplitudes const& forces);
  Tensors const& deviators_of(int order) const;

  Problem const& problem_;
  Ground const& ground_;
  GroundGrid const& grid_;
  Threads threads_;
  std::vector<Order> orders_;
  mutable std::vector<Tensors> deviators_;  // of the orders that have been asked for
};

}  // namespace highfill::layered

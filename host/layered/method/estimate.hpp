// What highfill layered finds. Stresses are positive in tension.
#pragma once

#include <array>
#include "host/layered/method/series.hpp"
#include "host/layered/method/soil_law.hpp"

namespace highfill::layered {

/// Cells across the loads and the tunnel, at the y of the settlement's point, row by row from the surface down.
struct Section {
  struct Cell {
    bool in_ground = true;
    Sym<double> stress{};
    double utilisation = 0;
    int first_plastic = kSteps + 1;  // in which of so many equal steps of load it passes Mohr-Coulomb's criterion
  };
  static constexpr int kSteps = 4;

  std::vector<double> x, z;  // of their edges
  std::vector<Cell> cells;
  /// At each per cent of the load: the area that passes the criterion while the method's own soil is elastic.
  std::array<double, 101> unseen_area{};

  SectionPoint middle(std::size_t cell) const;
  double area(std::size_t cell) const;
  double plastic_area() const;
};

struct LiningForce {
  SectionPoint at;
  double distance = 0;            // round the lining from its crown, down the side of larger x
  double thrust = 0, moment = 0;  // as Lining::resultants
};

struct Estimate {
  Estimate(Problem const& problem, int threads);

  Series series;
  std::vector<SoilLaw> laws;
  std::vector<double> terms;  // of the settlement, at the whole load
  double next_term = 0;       // the first that is left out
  Section section;
  std::vector<double> trough;  // the settlement at each x of the section
  std::vector<LiningForce> lining;
  double closure = 0;  // the crown's settlement less the invert's

  double trusted_share = 1;  // of the load
  std::vector<std::string> warnings;

  /// The least and the greatest round the lining.
  Span range_of(double LiningForce::*force) const;

  /// Of the first so many orders.
  double settlement(int orders, double load_share = 1) const;
};

}  // namespace highfill::layered

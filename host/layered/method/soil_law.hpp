// The soil of the perturbation method. Its volume is elastic, and with e the strain deviator and Gamma = sqrt(e:e),
//
//   s = phi(Gamma) e,   phi = A1 + A2 Gamma + A3 Gamma^2 + ...,   A1 = 2 G
#pragma once

#include "host/layered/method/problem.hpp"

namespace highfill::layered {

struct SoilLaw {
  std::vector<double> coefficients;  // A1, A2, ...

  /// From the strain deviators of the orders 1 to `known`: what they add to the stress of the next, s - A1 e.
  Sym<double> known_stress(Sym<double> const* deviators, int known) const;
};

/// Least squares to |s| = min(2 G Gamma, sqrt(2/3) sy), over the strains that a stratum's points reach. Each counts by
/// its volume over its strain. The misfit then does no work on those strains, so it hardly moves the loads.
class LawFit {
 public:
  LawFit(Stratum const& stratum, int terms);

  void add(double gamma, double volume);
  SoilLaw law() const;

 private:
  static constexpr int kMost = Problem::kMostTerms - 1;

  double modulus_, yield_strain_;
  int unknowns_;
  double moments_[2 * kMost] = {}, shortfalls_[kMost] = {};
};

}  // namespace highfill::layered

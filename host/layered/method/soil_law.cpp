#include "host/layered/method/soil_law.hpp"

#include <algorithm>

namespace highfill::layered {

Sym<double> SoilLaw::known_stress(Sym<double> const* deviators, int known) const {
  using Terms = std::array<double, Problem::kMostOrders + 2>;  // of a series in the load, from its power 0
  auto const e = [deviators](int order) { return deviators[order - 1]; };

  // Gamma^2 is the sum of L(m) t^m, and Gamma that of b(m) t^m. Where the first order has no strain it has no series.
  Terms b{};
  b[1] = std::sqrt(contract(e(1), e(1)));
  if (b[1] == 0 || (known > 1 && squared(b[1]) < 1e-8 * contract(e(2), e(2)))) return {};
  for (int m = 2; m <= known; ++m) {
    double rest = 0;
    for (int k = 1; k <= m; ++k) rest += contract(e(k), e(m + 1 - k));
    for (int k = 2; k < m; ++k) rest -= b[k] * b[m + 1 - k];
    b[m] = rest / (2 * b[1]);
  }

  // phi - A1, by Horner's rule.
  Terms phi{};
  for (std::size_t term = coefficients.size() - 1; term > 0; --term) {
    phi[0] = coefficients[term];
    for (int m = known; m >= 0; --m) {
      phi[m] = 0;
      for (int k = 1; k <= m; ++k) phi[m] += b[k] * phi[m - k];
    }
  }
  Sym<double> stress{};
  for (int k = 1; k <= known; ++k) stress = stress + phi[k] * e(known + 1 - k);
  return stress;
}

LawFit::LawFit(Stratum const& stratum, int terms)
    : modulus_(2 * stratum.elasticity.moduli().shear), yield_strain_(stratum.yield_strain()), unknowns_(terms - 1) {}

/// With x = Gamma over the yield strain, the powers x^2, x^3, ... are fitted to -max(x - 1, 0).
void LawFit::add(double gamma, double volume) {
  double const x = gamma / yield_strain_;
  double power = volume * x;
  for (int i = 0; i < 2 * unknowns_ - 1; ++i, power *= x) {
    moments_[i] += power * x * x;
    if (i < unknowns_) shortfalls_[i] -= power * std::max(x - 1, 0.0);
  }
}

SoilLaw LawFit::law() const {
  SoilLaw law{{modulus_}};
  if (shortfalls_[0] == 0) return law;
  // Points that all have one strain, as in an oedometer, fix only the first term.
  double rows[kMost][kMost + 1] = {};
  for (int i = 0; i < unknowns_; ++i) {
    std::copy_n(moments_ + i, unknowns_, rows[i]);
    rows[i][kMost] = shortfalls_[i];
  }
  int fixed = 0;
  for (; fixed < unknowns_ && rows[fixed][fixed] > 1e-9 * moments_[2 * fixed]; ++fixed) {
    for (int i = 0; i < unknowns_; ++i) {
      double const share = i == fixed ? 0 : rows[i][fixed] / rows[fixed][fixed];
      for (int j = 0; j <= kMost; ++j) rows[i][j] -= share * rows[fixed][j];
    }
  }
  for (int i = 0; i < fixed; ++i)
    law.coefficients.push_back(modulus_ * rows[i][kMost] / rows[i][i] / std::pow(yield_strain_, i + 1));
  return law;
}

}  // namespace highfill::layered

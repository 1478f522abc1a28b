#include "host/model/material.hpp"

#include <algorithm>

namespace highfill {
namespace {

using Fit = InitialState::Fit;

/// A stress written to seven digits, on the surface, still counts as on it.
constexpr double kSlack = 1e-6;

InitialState start(DruckerPrager const& model, Material const& /*material*/, double p, double t) {
  double const excess = t - p * model.tan_beta - model.hardening.at(0.0);
  return {{}, excess > kSlack * (t + std::abs(p)) ? Fit::kOutside : Fit::kInside};
}

InitialState start(Cap const& cap, Material const& material, double p, double t) {
  double low = material.initial_compaction, high = std::max(low, material.hardening.back().x);
  auto const excess = [&](double x) { return cap.excess(p, t, cap.hardening.at(x)); };
  auto const at = [&](double x, Fit fit) { return InitialState{{cap.hardening.at(x), x}, fit}; };
  double const slack = kSlack * (t + std::abs(p) + cap.hardening.at(low));
  if (excess(low) <= slack) return at(low, Fit::kInside);
  if (t - p * cap.tan_beta - cap.cohesion > slack) return at(low, Fit::kAboveCapShear);
  if (excess(high) > slack) return at(low, Fit::kBeyondTable);
  // The Illinois method: false position, halving the weight of an end that stays.
  double outside = excess(low), inside = excess(high);
  for (int round = 0, last_side = 0; round < 100 && excess(high) < -1e-6 * slack; ++round) {
    double const x = low + (high - low) * outside / (outside - inside), gap = excess(x);
    int const side = gap > 1e-6 * slack ? 1 : -1;
    (side > 0 ? low : high) = x;
    (side > 0 ? outside : inside) = gap;
    if (side == last_side) (side > 0 ? inside : outside) /= 2;
    last_side = side;
  }
  return at(high, Fit::kCapRaised);
}

InitialState start(Elastic const& /*law*/, Material const& /*material*/, Sym<double> const& /*stress*/) { return {}; }

template <class Model>
InitialState start(Circular<Model> const& law, Material const& material, Sym<double> const& stress) {
  return start(law.model, material, pressure(stress), mises(stress));
}

template <class Model>
InitialState start(LodeDependent<Model> const& law, Material const& material, Sym<double> const& stress) {
  return start(law.model, material, pressure(stress), flow_stress_measure(stress, law.flow_stress_ratio));
}

}  // namespace

bool Material::has_cap() const {
  return std::holds_alternative<Circular<Cap>>(constants) || std::holds_alternative<LodeDependent<Cap>>(constants);
}

InitialState initial_state(Material const& material, Sym<double> const& stress) {
  return std::visit([&](auto const& law) { return start(law, material, stress); }, material.law());
}

void set_slopes(std::vector<TableRow>& rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].slope = i + 1 < rows.size() ? (rows[i + 1].y - rows[i].y) / (rows[i + 1].x - rows[i].x) : 0;
  }
}

}  // namespace highfill

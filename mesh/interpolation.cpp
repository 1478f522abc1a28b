#include "mesh/interpolation.hpp"

#include <Eigen/LU>
#include <cmath>

namespace highfill {
namespace {

/// The term, or its derivative in a direction.
double term_at(Interpolation::Powers const& powers, Point const& at, int direction = -1) {
  double value = 1;
  for (int i = 0; i < 3; ++i) {
    if (i == direction) value *= powers[i];
    for (int k = i == direction ? 1 : 0; k < powers[i]; ++k) value *= at[i];
  }
  return value;
}

}  // namespace

Rule extruded(Rule const& base, int direction, int count) {
  double const two = 1 / std::sqrt(3.0), three = std::sqrt(0.6);
  std::vector<std::pair<double, double>> const lines[] = {
      {{0, 2}}, {{-two, 1}, {two, 1}}, {{-three, 5.0 / 9}, {0, 8.0 / 9}, {three, 5.0 / 9}}};
  Rule rule;
  for (auto const& [position, weight] : lines[count - 1]) {
    for (RulePoint point : base) {
      point.at[direction] = position;
      rule.push_back({point.at, point.weight * weight});
    }
  }
  return rule;
}

Rule gauss_rule(int dimension, int count) {
  Rule rule{{{}, 1}};
  for (int direction = 0; direction < dimension; ++direction) rule = extruded(rule, direction, count);
  return rule;
}

Interpolation::Interpolation(std::vector<Point> const& nodes, std::vector<Powers> terms) : terms_(std::move(terms)) {
  auto const count = static_cast<int>(nodes.size());
  Eigen::MatrixXd at_nodes(count, count);
  for (int i = 0; i < count * count; ++i) at_nodes(i / count, i % count) = term_at(terms_[i % count], nodes[i / count]);
  Eigen::MatrixXd const inverse = at_nodes.inverse();
  coefficients_.assign(inverse.data(), inverse.data() + inverse.size());
}

Quadrature Interpolation::at(Rule const& rule) const {
  Quadrature table;
  for (RulePoint const& point : rule) {
    table.weights.push_back(point.weight);
    for (std::size_t node = 0; node < terms_.size(); ++node) {
      for (int direction = -1; direction < 3; ++direction) {
        double sum = 0;
        for (std::size_t k = 0; k < terms_.size(); ++k)
          sum += coefficients_[node * terms_.size() + k] * term_at(terms_[k], point.at, direction);
        (direction < 0 ? table.values : table.gradients).push_back(sum);
      }
    }
  }
  return table;
}

}  // namespace highfill

// Shape functions from their nodes and polynomial terms, and rules of integration.
#pragma once

#include <array>
#include <vector>

namespace highfill {

using Point = std::array<double, 3>;

/// Shape functions at the points of a rule.
struct Quadrature {
  std::vector<double> weights;
  std::vector<double> values;     // [point][node]
  std::vector<double> gradients;  // [point][node][natural direction]
};

struct RulePoint {
  Point at;
  double weight;
};

using Rule = std::vector<RulePoint>;

/// On [-1, 1] in each of so many directions, with 1 to 3 points along each, the first direction fastest.
Rule gauss_rule(int dimension, int count);

/// The first rule in the directions before `direction`, times Gauss points along that.
Rule extruded(Rule const& base, int direction, int count);

class Interpolation {
 public:
  using Powers = std::array<int, 3>;

  Interpolation() = default;

  /// Each function is 1 at its own node and 0 at the others. There are as many terms as nodes.
  Interpolation(std::vector<Point> const& nodes, std::vector<Powers> terms);

  Quadrature at(Rule const& rule) const;

 private:
  std::vector<Powers> terms_;
  std::vector<double> coefficients_;  // [node][term]
};

}  // namespace highfill

// What a model's initial conditions come to at each integration point.
#pragma once

#include "host/model/model.hpp"
#include "host/user/point_law.hpp"

namespace highfill {

class PointStarts {
 public:
  static constexpr int kBeforeTheSteps = -1;

  /// For the elements that this step adds.
  PointStarts(Model const& model, int step);

  PointStart at(int element, int point) const;
  bool are_initial() const { return step_ == kBeforeTheSteps; }

 private:
  Sym<double> placed_stress(int element) const;

  Model const& model_;
  int step_;
  std::vector<double> fields_;
  std::vector<int> solution_of_element_;
};

}  // namespace highfill

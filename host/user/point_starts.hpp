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
  /// Whether the deck's initial stress and PEEQ apply. They do too when an element that was removed in the first step
  /// is first added (Abaqus Analysis User's Guide 11.2.1).
  bool is_initial(int element) const { return step_ == kBeforeTheSteps || never_present_[element]; }

 private:
  Sym<double> placed_stress(int element) const;
  double interpolated(double const* values, std::size_t stride, int element, int point) const;

  Model const& model_;
  int step_;
  std::vector<double> fields_;  // as NodalFields has them
  std::vector<bool> never_present_;
  std::vector<int> solution_of_element_;
};

}  // namespace highfill

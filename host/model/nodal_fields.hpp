// The temperature and the field variables at the nodes. They follow from the deck and the time alone.
#pragma once

#include <vector>

#include "host/model/model.hpp"

namespace highfill {

class NodalFields {
 public:
  /// As they are just before this step.
  NodalFields(Model const& model, int step);

  /// The values that each node has: its temperature, and then the model's fields.
  std::size_t width() const { return model_.field_count + 1; }

  /// Node after node.
  std::vector<double> const& at_start() const { return start_; }

  /// Once this share of what changes at once has been applied, at this time in the step.
  std::vector<double> at(double jump, double time) const { return within(model_.steps[step_], jump, time); }

 private:
  std::vector<double> within(Step const& step, double jump, double time) const;

  Model const& model_;
  int step_;
  std::vector<double> start_;
};

}  // namespace highfill

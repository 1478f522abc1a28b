// Takes a step's *FIELD and *TEMPERATURE to the integration points.
#pragma once

#include "host/model/nodal_fields.hpp"
#include "host/solver/step_context.hpp"

namespace highfill {

class FieldVariables {
 public:
  explicit FieldVariables(StepContext const& context);

  /// Sets the values that the next sweeps take the points to.
  void apply(LoadTime const& load_time);

  /// Whether any changes at once at the start of the step.
  bool jumps() const;

 private:
  StepContext context_;
  std::optional<NodalFields> nodal_;  // if the step sets any
  std::vector<double> applied_;
  Field on_device_;
};

}  // namespace highfill

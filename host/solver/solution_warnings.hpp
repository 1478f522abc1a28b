// Warns, once each, of what makes a result that converged doubtful.
#pragma once

#include "host/solver/step_context.hpp"

namespace highfill {

class SolutionWarnings {
 public:
  void raise_on_caps(StepContext const& context);
  void raise_on_hourglassing(StepContext const& context);
  void serialize(Archive& archive);

 private:
  std::vector<double> spent_caps_;  // 1 for each material that has been warned of
  bool hourglassing_ = false;
};

}  // namespace highfill

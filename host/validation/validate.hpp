// Checks a model as a whole, whether a deck or a program made it.
#pragma once

#include <string>
#include <vector>

#include "host/model/model.hpp"

namespace highfill {

struct Finding {
  enum class Severity { kNote, kWarning, kError };

  /// What the index counts. kDensity is a material too, and kInitialStress one of the model's stress fields.
  enum class Subject { kModel, kElement, kMaterial, kDensity, kInitialStress, kStep };

  Severity severity = Severity::kError;
  Subject subject = Subject::kModel;
  int index = 0;
  std::string text;  // the cause and the remedy
};

/// The model's materials must have been laid out. `has_faults` says that its maker has found errors of its own and put
/// stand-ins in their place; the checks that those would mislead are then left out.
std::vector<Finding> validate(Model const& model, bool has_faults = false);

}  // namespace highfill

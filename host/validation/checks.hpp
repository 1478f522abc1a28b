// The checks that validate() makes, and what they report to.
#pragma once

#include <algorithm>
#include <utility>

#include "host/validation/validate.hpp"

namespace highfill {

using Subject = Finding::Subject;

struct Findings {
  std::vector<Finding> list;

  void note(Subject subject, int index, std::string text) {
    list.push_back({Finding::Severity::kNote, subject, index, std::move(text)});
  }
  void warning(Subject subject, int index, std::string text) {
    list.push_back({Finding::Severity::kWarning, subject, index, std::move(text)});
  }
  void error(Subject subject, int index, std::string text) {
    list.push_back({Finding::Severity::kError, subject, index, std::move(text)});
  }

  bool has_errors() const {
    return std::any_of(list.begin(), list.end(),
                       [](Finding const& own) { return own.severity == Finding::Severity::kError; });
  }
};

/// Every list has its right length, and every index points at something. The other checks rely on that.
void check_indices(Model const& model, Findings& findings);

/// Compares the initial stress with the yield surfaces. Every element has to have a volume.
void check_initial_state(Model const& model, Findings& findings);

/// Warns of values that do not fit one system of units.
void check_units(Model const& model, Findings& findings);

}  // namespace highfill

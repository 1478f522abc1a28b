// The analysis as user subroutines see it: its name and its numbers, and the calls of UEXTERNALDB or VEXTERNALDB.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "host/model/model.hpp"

namespace highfill {

/// Its folder and its name.
JobFacts job_of(std::filesystem::path const& deck);

/// While it lives, the routines can ask about this model. Unless the job has begun already, they are told that it does,
/// and if they give up that is an InputError.
class JobInHand {
 public:
  explicit JobInHand(Model const& model);
  JobInHand(JobInHand const&) = delete;
  JobInHand& operator=(JobInHand const&) = delete;
  ~JobInHand();
};

/// Of the last job that was in hand.
JobFacts const& job_facts();

struct PartLabel {
  std::string instance;
  int label = 0;
};

/// Between the number in the assembly and the deck's label, of one of this rank's nodes or elements.
std::optional<PartLabel> label_of_number(Site site, int number);
std::optional<int> number_of_label(Site site, PartLabel const& label);

enum class JobEvent { kStart, kResume, kStepStart, kIncrementPlan, kIncrementStart, kIncrementEnd, kStepEnd, kEnd };

/// Calls UEXTERNALDB or VEXTERNALDB, if there is one, and may throw a UserStop. Returns the clock's dt, which
/// VEXTERNALDB may shorten when an increment is planned.
double tell_routines(JobEvent event, Clock const& clock);

}  // namespace highfill

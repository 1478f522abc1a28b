#include "host/user/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <unordered_map>

#include "host/support/errors.hpp"
#include "host/support/text.hpp"
#include "host/user/routines.hpp"
#include "host/user/utilities.hpp"

namespace highfill {

namespace {

struct JobState {
  JobFacts facts;
  Model const* model = nullptr;
  bool has_begun = false;
  std::mutex indexing;
  std::unordered_map<int, int> index_of_number[2];  // of nodes and of elements; filled on first use
};

JobState& job_state() {
  static JobState state;
  return state;
}

/// -1 if this rank has none with that number.
int index_of_number(Site site, int number) {
  JobState& job = job_state();
  if (job.model == nullptr) return -1;
  bool const of_nodes = site == Site::kNode;
  std::lock_guard const lock(job.indexing);
  std::unordered_map<int, int>& indices = job.index_of_number[of_nodes ? 0 : 1];
  int const missing = !indices.empty() ? 0 : of_nodes ? job.model->mesh.node_count() : job.model->mesh.element_count();
  for (int i = 0; i < missing; ++i) indices[of_nodes ? job.model->node_number(i) : job.model->element_number(i)] = i;
  auto const found = indices.find(number);
  return found == indices.end() ? -1 : found->second;
}

void call_uexternaldb(JobEvent event, Clock const& clock) {
  constexpr int kNone = -1, kOperations[] = {0, 4, 5, kNone, 1, 2, 6, 3};  // LOP, in the order of the events
  int operation = kOperations[static_cast<int>(event)], restart = 0, step = clock.step, increment = clock.increment;
  double const passed = event == JobEvent::kIncrementEnd ? clock.dt : clock.lead;
  double time[2] = {clock.step_time + passed, clock.total_time + passed}, dt = clock.dt - clock.lead;
  if (operation != kNone) call(user_routines().uexternaldb, &operation, &restart, time, &dt, &step, &increment);
}

double call_vexternaldb(JobEvent event, Clock const& clock) {
  constexpr int kNone = -1, kOperations[] = {0, kNone, 1, 2, 3, 4, 5, 6};
  int operation = kOperations[static_cast<int>(event)], whole_count = 6, real_count = 3;
  int wholes[] = {job_facts().nodes, job_facts().elements, clock.step, clock.increment, 0, 0}, &status = wholes[4];
  double const passed = event == JobEvent::kIncrementEnd ? clock.dt : clock.lead;
  double reals[] = {clock.total_time + passed, clock.step_time + passed, clock.dt};
  if (operation != kNone) call(user_routines().vexternaldb, &operation, wholes, &whole_count, reals, &real_count);
  if (status != 0)
    stop_with("VEXTERNALDB asks for the step or the analysis to end early, which is not supported; shorten the step");
  return event == JobEvent::kIncrementPlan && reals[2] > 0 ? std::min(reals[2], clock.dt) : clock.dt;
}

}  // namespace

JobFacts job_of(std::filesystem::path const& deck) {
  return {std::filesystem::absolute(deck).lexically_normal().parent_path().string(), deck.stem().string()};
}

JobInHand::JobInHand(Model const& model) {
  JobState& job = job_state();
  bool const begins = !job.has_begun || job.facts.folder != model.job.folder || job.facts.name != model.job.name;
  job.facts = model.job;
  job.model = &model;
  job.has_begun = true;
  try {
    Clock start;
    start.step = start.increment = 0;
    if (begins) tell_routines(JobEvent::kStart, start);
  } catch (UserStop const&) {
    job.model = nullptr;
    job.has_begun = false;
    throw InputError(fmt::format("{}: at the start of the analysis, {}", user_routines().file, last_complaint()));
  }
}

JobInHand::~JobInHand() {
  job_state().model = nullptr;
  for (std::unordered_map<int, int>& indices : job_state().index_of_number) indices.clear();
}

JobFacts const& job_facts() { return job_state().facts; }

std::optional<PartLabel> label_of_number(Site site, int number) {
  int const index = index_of_number(site, number);
  if (index < 0) return std::nullopt;
  Mesh const& mesh = job_state().model->mesh;
  if (site == Site::kNode) return PartLabel{mesh.instances[mesh.instance_of_node(index)].name, mesh.node_labels[index]};
  return PartLabel{mesh.instances[mesh.instance_of_element(index)].name, mesh.element_labels[index]};
}

std::optional<int> number_of_label(Site site, PartLabel const& label) {
  Model const* const model = job_state().model;
  if (model == nullptr) return std::nullopt;
  Mesh const& mesh = model->mesh;
  bool const of_nodes = site == Site::kNode;
  std::vector<int> const& labels = of_nodes ? mesh.node_labels : mesh.element_labels;
  for (int i = 0; i < static_cast<int>(labels.size()); ++i) {
    if (labels[i] != label.label) continue;
    std::string const& instance =
        mesh.instances[of_nodes ? mesh.instance_of_node(i) : mesh.instance_of_element(i)].name;
    if (upper_case(instance) == upper_case(label.instance))
      return of_nodes ? model->node_number(i) : model->element_number(i);
  }
  return std::nullopt;
}

double tell_routines(JobEvent event, Clock const& clock) {
  UserRoutines const& routines = user_routines();
  if (event == JobEvent::kEnd) job_state().has_begun = false;
  if (routines.vexternaldb != nullptr && (routines.uexternaldb == nullptr || job_facts().only_explicit))
    return call_vexternaldb(event, clock);
  if (routines.uexternaldb != nullptr) call_uexternaldb(event, clock);
  return clock.dt;
}

}  // namespace highfill

#include "host/parallel/workload.hpp"

#include <algorithm>

namespace highfill {
namespace {

/// METIS balances few phases well. A phase is left open until it holds this share of all the work up to its end.
constexpr double kLeastPhaseShare = 0.02;
constexpr int kMostPhases = 24;

/// On the scale of LawTraits::cost.
constexpr int kUserCost = 100;

int cost_of(Model const& model, int element) {
  Material const& material = model.material_of(element);
  int const of_point = material.user.calls_any() ? kUserCost : material.traits.cost;
  return of_point * kind_of(model.mesh.types[element]).points();
}

/// The phase of each cohort.
std::vector<int> join_small(std::vector<double> const& costs, double least_share) {
  std::vector<int> phases;
  double so_far = 0, open = 0;
  int phase = 0;
  for (double const cost : costs) {
    phases.push_back(phase);
    so_far += cost;
    open += cost;
    if (open < least_share * so_far) continue;
    ++phase;
    open = 0;
  }
  std::replace(phases.begin(), phases.end(), phase, phase - 1);  // one that was left open
  return phases;
}

}  // namespace

Workload workload_of(Model const& model) {
  Workload work{cohorts_of(model), std::vector<int>(model.mesh.element_count())};
  std::vector<double> costs;
  for (int element = 0; element < model.mesh.element_count(); ++element) {
    costs.resize(std::max<std::size_t>(costs.size(), work.phase[element] + 1));
    costs[work.phase[element]] += work.cost[element] = cost_of(model, element);
  }
  std::vector<int> phase_of_cohort = join_small(costs, kLeastPhaseShare);
  for (double share = kLeastPhaseShare; phase_of_cohort.back() >= kMostPhases;)
    phase_of_cohort = join_small(costs, share *= 1.2);
  for (int& phase : work.phase) phase = phase_of_cohort[phase];
  return work;
}

}  // namespace highfill

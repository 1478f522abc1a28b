#include "host/model/model.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "mesh/geometry.hpp"

namespace highfill {

Sym<double> Model::initial_stress_at(int element, double height) const {
  if (stress_field_of_element.empty() || stress_field_of_element[element] < 0) return {};
  StressField const& field = stress_fields[stress_field_of_element[element]];
  return field.stress + (height - field.level) * field.gradient;
}

Sym<double> Model::initial_stress(int element, int point) const {
  if (stress_field_of_element.empty() || stress_field_of_element[element] < 0) return {};
  StressField const& field = stress_fields[stress_field_of_element[element]];
  if (contract(field.gradient, field.gradient) == 0) return field.stress;
  return initial_stress_at(element, integration_point(mesh, element, point)[mesh.vertical()]);
}

std::vector<Variable> Model::members_of(Variable family) const {
  std::vector<Variable> members;
  for (Material const& material : materials) {
    for (Variable next{}; material.has(next = numbered(family, static_cast<int>(members.size())));)
      members.push_back(next);
  }
  return members;
}

int Model::lasting_step_before(int step) const {
  while (--step >= 0 && steps[step].is_strength_reduction()) {
  }
  return step;
}

Clock Model::clock(int step, double step_time) const {
  Clock clock{steps[step].total_time(step_time), step_time, 0, 0, steps[step].creeps(), false, step + 1};
  clock.procedure_key = steps[step].key;
  clock.discards_strain = steps[step].stress_only;
  for (int i = 0; i <= step; ++i) clock.creep_time += !steps[i].creeps() ? 0 : i < step ? steps[i].period : step_time;
  return clock;
}

std::vector<int> cohorts_of(Model const& model) {
  int const never = static_cast<int>(model.steps.size());
  std::vector<int> history = model.other_control_of_element;
  history.resize(model.mesh.element_count());
  std::vector<int> arrival{0, 0};  // of each history
  for (int step = 0; step < never; ++step) {
    for (auto const* changed : {&model.steps[step].removed, &model.steps[step].added, &model.steps[step].weakened,
                                &model.steps[step].strained}) {
      std::map<int, int> successors;
      for (int const element : *changed) {
        auto const [next, is_new] = successors.try_emplace(history[element], static_cast<int>(arrival.size()));
        bool const never_came = step == 0 && changed == &model.steps[step].removed;
        if (is_new)
          arrival.push_back(changed == &model.steps[step].added ? step
                            : never_came                        ? never
                                                                : arrival[history[element]]);
        history[element] = next->second;
      }
    }
  }
  std::vector<int> numbers(arrival.size(), -1), order(arrival.size());
  for (int const own : history) numbers[own] = 0;
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&arrival](int a, int b) { return arrival[a] < arrival[b]; });
  int next = 0;
  for (int const own : order) numbers[own] = numbers[own] < 0 ? -1 : next++;
  for (int& own : history) own = numbers[own];
  return history;
}

}  // namespace highfill

#include "host/solver/state/active_set.hpp"

#include <algorithm>
#include <utility>

namespace highfill {

ActiveSet::ActiveSet(Model const& model, Join join)
    : model_(&model), join_(std::move(join)), elements_(model.mesh.element_count(), true) {
  nodes_ = attached_ = nodes_of_elements();
  add_constrained_nodes();
}

void ActiveSet::pass(int first_step, int end_step) {
  for (int step = first_step; step < end_step; ++step) {
    if (step == end_step - 1) {
      if (step > first_step) find_nodes();
      earlier_nodes_ = nodes_;
    }
    for (int const element : model_->steps[step].removed) elements_[element] = false;
    for (int const element : model_->steps[step].added) elements_[element] = true;
  }
  find_nodes();
}

void ActiveSet::find_nodes() {
  nodes_ = nodes_of_elements();
  add_constrained_nodes();
}

int ActiveSet::element_count() const { return static_cast<int>(std::count(elements_.begin(), elements_.end(), true)); }

std::vector<bool> ActiveSet::nodes_of_elements() const {
  std::vector<bool> nodes(model_->mesh.node_count());
  for (int element = 0; element < model_->mesh.element_count(); ++element) {
    if (!elements_[element]) continue;
    for (int const node : model_->mesh.nodes_of_element(element)) nodes[node] = true;
  }
  if (join_) join_(nodes);
  return nodes;
}

void ActiveSet::add_constrained_nodes() {
  for (TiedNode const& tie : model_->ties) {
    if (attached_[tie.node]) continue;
    nodes_[tie.node] = true;
    nodes_[tie.node] = weights_in_force(tie) != nullptr;
  }
  for (Equation const& equation : model_->equations) {
    for (Term const& term : equation) nodes_[term.node] = true;
  }
}

Weights const* ActiveSet::weights_in_force(TiedNode const& tie) const {
  for (Weights const* weights : {&tie.over_area, &tie.at_point}) {
    auto const present = [this](auto const& entry) { return node(entry.first); };
    if (node(tie.node) && !weights->empty() && std::all_of(weights->begin(), weights->end(), present)) return weights;
  }
  return nullptr;
}

}  // namespace highfill

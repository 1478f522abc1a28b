// Which elements and nodes of a model, or of a rank's part of one, take part in the step in hand.
#pragma once

#include <functional>
#include <vector>

#include "host/model/model.hpp"

namespace highfill {

class ActiveSet {
 public:
  /// Raises the flag of each node whose flag another rank has raised.
  using Join = std::function<void(std::vector<bool>&)>;

  /// With every element present.
  explicit ActiveSet(Model const& model, Join join = {});

  /// Makes the *MODEL CHANGE of these steps.
  void pass(int first_step, int end_step);

  bool element(int index) const { return elements_[index]; }
  bool node(int index) const { return nodes_[index]; }
  bool has(Site site, int member) const { return (site == Site::kNode ? nodes_ : elements_)[member]; }
  int element_count() const;

  /// Whether the node came with the elements of the last step that was passed.
  bool node_is_new(int index) const { return nodes_[index] && !earlier_nodes_[index]; }

  /// The best of a tie's weights whose nodes are all present; null if it does not hold now.
  Weights const* weights_in_force(TiedNode const& tie) const;

 private:
  std::vector<bool> nodes_of_elements() const;
  void add_constrained_nodes();
  void find_nodes();

  Model const* model_;
  Join join_;
  std::vector<bool> elements_, nodes_, earlier_nodes_;
  std::vector<bool> attached_;  // to any element, present or not
};

}  // namespace highfill

// Where each node and element lies in the solver's arrays. It is fixed for the whole analysis: elements that come and
// go together form a group, so adding a lift only changes which runs are scheduled.
#pragma once

#include <vector>

#include "host/model/model.hpp"
#include "kernels/sweep.hpp"

namespace highfill {

/// Elements of one type and material that are added and removed together. Each becomes an ElementBlock.
struct Group {
  int sample = 0;  // one of its elements
  int first_place = 0, places = 0;
};

class Layout {
 public:
  explicit Layout(Model const& model);

  std::vector<Group> const& groups() const { return groups_; }
  int group_of_place(int place) const;

  int place_count() const { return static_cast<int>(element_of_place_.size()); }
  int element_at(int place) const { return element_of_place_[place]; }  // padding repeats an element
  int place_of(int element) const { return place_of_element_[element]; }

  /// Nodes of no element share the last node's slots, which stay zero.
  Slot slot_of(int node) const { return slot_of_node_[node]; }
  std::size_t slot_count() const { return slot_count_; }

  /// The runs of the active elements and the slots of their nodes.
  Schedule schedule(std::vector<bool> const& element_active, std::vector<bool> const& node_active) const;

 private:
  std::vector<Group> groups_;
  std::vector<int> element_of_place_, place_of_element_;
  std::vector<Slot> slot_of_node_;
  std::size_t slot_count_ = 0;
  Schedule whole_;
};

}  // namespace highfill

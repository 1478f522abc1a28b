// Where each node and element lies in the solver's arrays. It is fixed for the whole analysis: elements that come and
// go together form a group, so adding a lift only changes which runs are scheduled.
#pragma once

#include <vector>

#include "host/parallel/subdomain.hpp"
#include "kernels/infinite_fields.hpp"
#include "kernels/sweeper.hpp"

namespace highfill {

/// Elements of one type, material and thickness that are added and removed together. Each becomes an ElementBlock.
struct Group {
  int sample = 0;  // one of its elements
  int first_place = 0, places = 0;
};

inline FieldLayout field_layout(Model const& model, int element, int lanes) {
  ElementKind const& kind = model.mesh.kind_at(element);
  int const own = kind.infinite                 ? InfiniteFields{kind.shape->nodes}.count()
                  : !kind.one_point             ? 0
                  : kind.space == Space::kSolid ? 12
                                                : 3;
  return {kind.points(), model.material_of(element).map.count, lanes, own};
}

class Layout {
 public:
  /// For packs of so many elements.
  Layout(Subdomain const& subdomain, int lanes);

  int lanes() const { return lanes_; }

  std::vector<Group> const& groups() const { return groups_; }
  int group_of_place(int place) const;

  int place_count() const { return static_cast<int>(element_of_place_.size()); }
  int element_at(int place) const { return element_of_place_[place]; }  // padding repeats an element
  int place_of(int element) const { return place_of_element_[element]; }

  /// Nodes of no element or constraint share the last node's DOFs, which stay zero.
  Dof dof_of(int node) const { return dof_of_node_[node]; }
  std::size_t dof_count() const { return dof_count_; }

  /// Its last tiles have no elements. They hold the nodes that only constraints name, and those that ranks share.
  Schedule const& whole() const { return whole_; }

 private:
  void add_node_tiles(std::vector<int> const& nodes, Zone zone);
  void place_elements(std::vector<int> const& in_order);
  std::size_t whole_packs(std::size_t count) const { return (count + lanes_ - 1) / lanes_ * lanes_; }

  int lanes_;
  std::vector<Group> groups_;
  std::vector<int> element_of_place_, place_of_element_;
  std::vector<Dof> dof_of_node_;
  std::size_t dof_count_ = 0;
  Schedule whole_;
};

}  // namespace highfill

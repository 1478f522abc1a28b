// Which ranks hold each element and node.
//
// Each element is in one part. A node is in every part that has one of its elements, and the lowest of those ranks owns
// it. Nodes that ties and equations join, directly or through others, go everywhere together.
#pragma once

#include <map>
#include <vector>

#include "host/parallel/part.hpp"

namespace highfill {

class Division {
 public:
  Division(Model const& whole, std::vector<int> rank_of_element);

  Part part(int rank) const;

  /// The owner of a node or element of the whole model.
  int rank_of(Site site, int member) const { return (site == Site::kNode ? owner_of_node_ : rank_of_element_)[member]; }

 private:
  void add_holder(int node, int rank);
  void join_constrained_nodes();
  std::vector<int> holders_of(int node) const;

  Model const& whole_;
  std::vector<int> rank_of_element_, owner_of_node_;
  std::map<int, std::vector<int>> holders_;  // of the nodes that have several, ascending
};

}  // namespace highfill

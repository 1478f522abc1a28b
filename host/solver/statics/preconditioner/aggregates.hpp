// Nested groups of nearby nodes, about as wide as they are high, for the coarse motions that speed statics up.
#pragma once

#include <array>
#include <vector>

#include "mesh/mesh.hpp"

namespace highfill {

struct Member {
  std::array<float, 3> at;
  float crowding;  // one over the square of the shortest edge there
  int node;
  float shear = 0;  // the greatest modulus there; 0 if it is unknown
};

/// Members first to end, within a parent that has a lower number.
struct Aggregate {
  int first = 0, end = 0;
  int parent = -1;
};

struct AggregateSize {
  int members = 0;
  double width = 1e30;  // in shortest edges, so that flat or long elements make narrow aggregates
};

/// Halves the longest side of the members first to end until no part is over the size, and reorders them to suit.
/// Members at one place stay together, and those of very different stiffness are parted first. Returns the parts in
/// order, with no parent.
std::vector<Aggregate> split_into_aggregates(std::vector<Member>& members, int first, int end,
                                             AggregateSize const& most);

/// Each node's crowding among these elements; 0 if it has none.
std::vector<float> crowding_of_nodes(Mesh const& mesh, std::vector<int> const& elements);

}  // namespace highfill

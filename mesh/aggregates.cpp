#include "mesh/aggregates.hpp"

#include <algorithm>
#include <cmath>

namespace highfill {
namespace {

/// Returns where the upper half starts; the end if they are to stay together.
Member* halve(Member* begin, Member* end, AggregateSize const& most) {
  double crowding = 0;
  std::array<float, 3> low = begin->at, high = begin->at;
  for (Member const* member = begin; member != end; ++member) {
    crowding += member->crowding;
    for (int i = 0; i < 3; ++i) {
      low[i] = std::min(low[i], member->at[i]);
      high[i] = std::max(high[i], member->at[i]);
    }
  }
  int axis = 0;
  for (int i = 1; i < 3; ++i) axis = high[i] - low[i] > high[axis] - low[axis] ? i : axis;
  double const extent = high[axis] - low[axis], count = static_cast<double>(end - begin);
  if (extent == 0 || (count <= most.members && extent * std::sqrt(crowding / count) <= most.width)) return end;

  // A whole plane of nodes goes to one side.
  Member* const middle = begin + (end - begin) / 2;
  std::nth_element(begin, middle, end, [axis](Member const& a, Member const& b) { return a.at[axis] < b.at[axis]; });
  float const median = middle->at[axis];
  Member* const before = std::partition(begin, middle, [=](Member const& own) { return own.at[axis] < median; });
  Member* const after = std::partition(middle, end, [=](Member const& own) { return own.at[axis] == median; });
  return after == end || (before != begin && middle - before <= after - middle) ? before : after;
}

}  // namespace

std::vector<Aggregate> split_into_aggregates(std::vector<Member>& members, int first, int end,
                                             AggregateSize const& most) {
  std::vector<Aggregate> parts, pending;
  if (end > first) pending.push_back({first, end});
  while (!pending.empty()) {
    Aggregate const part = pending.back();
    pending.pop_back();
    auto const middle =
        static_cast<int>(halve(members.data() + part.first, members.data() + part.end, most) - members.data());
    if (middle == part.end) {
      parts.push_back(part);
    } else {
      pending.push_back({middle, part.end});
      pending.push_back({part.first, middle});
    }
  }
  return parts;
}

std::vector<float> crowding_of_nodes(Mesh const& mesh, std::vector<int> const& elements) {
  std::vector<float> crowding(mesh.node_count());
  for (int const element : elements) {
    Shape const& shape = mesh.shape_of(element);
    Indices const nodes = mesh.nodes_of_element(element);
    for (FaceNodes const& face : shape.faces) {
      for (int i = 0; i < 4; ++i) {
        if (face[i] >= face[(i + 1) % 4]) continue;  // each edge is run along once each way
        int const from = nodes[face[i]], to = nodes[face[(i + 1) % 4]];
        Point const &a = mesh.coordinates[from], &b = mesh.coordinates[to];
        double const squared =
            (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
        float const own = squared > 1e-30 ? 1 / static_cast<float>(squared) : 0;
        crowding[from] = std::max(crowding[from], own);
        crowding[to] = std::max(crowding[to], own);
      }
    }
  }
  return crowding;
}

}  // namespace highfill

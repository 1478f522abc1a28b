#include "host/solver/statics/preconditioner/aggregates.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/geometry.hpp"

namespace highfill {
namespace {

/// Of the shear moduli in one aggregate. Beyond it the stiff part would keep the soft one from straining, and below it
/// the ragged shapes cost more than they gain.
constexpr float kMostContrast = 100;

/// Returns where the upper half starts; the end if they are to stay together.
Member* halve(Member* begin, Member* end, AggregateSize const& most) {
  auto const [softest, stiffest] =
      std::minmax_element(begin, end, [](Member const& a, Member const& b) { return a.shear < b.shear; });
  if (softest->shear > 0 && stiffest->shear > kMostContrast * softest->shear) {
    float const between = std::sqrt(softest->shear) * std::sqrt(stiffest->shear);
    return std::partition(begin, end, [between](Member const& own) { return own.shear < between; });
  }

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
    for_each_edge(mesh, element, [&crowding](int from, int to, double length) {
      auto const own = static_cast<float>(length > 1e-15 ? 1 / (length * length) : 0);
      crowding[from] = std::max(crowding[from], own);
      crowding[to] = std::max(crowding[to], own);
    });
  }
  return crowding;
}

}  // namespace highfill

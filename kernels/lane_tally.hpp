// What an element kernel hands on from its lanes: sums, faults and forces.
#pragma once

#include "kernels/element_sweep.hpp"

namespace highfill {

/// An ElementTally in the making, lane by lane.
template <class T>
struct LaneTally {
  T stress_work{}, elastic_work{}, hourglass_work{}, viscous_work{}, fastest{}, error{}, bend{}, change{},
      elastic_change{}, carried{};

  HIGHFILL_INLINE void add_to(ElementTally& tally) const {
    tally.stress_work += sum_of_lanes(stress_work);
    tally.elastic_work += sum_of_lanes(elastic_work);
    tally.hourglass_work += sum_of_lanes(hourglass_work);
    tally.viscous_work += sum_of_lanes(viscous_work);
    tally.error += sum_of_lanes(error);
    tally.bend += sum_of_lanes(bend);
    tally.change += sum_of_lanes(change);
    tally.elastic_change += sum_of_lanes(elastic_change);
    tally.carried += sum_of_lanes(carried);
    for (int i = 0; i < kLanesOf<T>; ++i) tally.fastest = larger(tally.fastest, lane(fastest, i));
  }
};

/// 1 in the first `count` lanes and 0 in the padding.
template <class T>
HIGHFILL_INLINE T live_lanes(int count) {
  if constexpr (kLanesOf<T> == 1) {
    return count > 0 ? 1 : 0;
  } else {
    T index{};
    for (int i = 0; i < kLanesOf<T>; ++i) index[i] = i;
    return select(index < static_cast<double>(count), splat<T>(1), T{});
  }
}

template <class T>
HIGHFILL_INLINE void note_fault(ElementTally& tally, Fault fault, Mask<T> where, int place) {
  for (int i = 0; i < kLanesOf<T> && tally.fault == Fault::kNone; ++i) {
    if (!lane(where, i)) continue;
    tally.fault = fault;
    tally.fault_place = place + i;
  }
}

/// A pack adds to its nodes at once. A thread leaves its force for the node to gather.
template <class T>
HIGHFILL_INLINE void pass_to_node(ElementSweep const& sweep, Dof const* corner, Vector<T> const& force) {
  if constexpr (kLanesOf<T> == 1) {
    double* const own = sweep.corner_forces + 3 * (corner - sweep.first_corner);
    own[0] = force.x;
    own[1] = force.y;
    own[2] = force.z;
  } else {
    NodeAccess<T>::add(sweep.force, corner, force);
  }
}

}  // namespace highfill

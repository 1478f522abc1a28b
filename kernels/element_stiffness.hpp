// The kernel that bounds each element's stiffness, for the masses of relaxation and for mass scaling.
#pragma once

#include "kernels/infinite_element.hpp"
#include "kernels/lane_tally.hpp"
#include "kernels/stable_step.hpp"

namespace highfill {

/// Relaxation's masses leave this much room for a point to stiffen before they have to be found again.
constexpr double kStiffnessMargin = 1.4;

/// Those of the stiffest point. For relaxation, it also notes what the masses will allow each.
template <class T>
HIGHFILL_INLINE Moduli<T> bounding_moduli(ElementBlock const& block, int index, bool relaxes) {
  if (block.material.map.current_moduli == kAbsent) return block.material.moduli.as<T>();
  Fields<T> const fields = block.layout.fields_at<T>(block.fields, index);
  Moduli<T> most{};
  for (int point = 0; point < block.layout.points; ++point) {
    int const current_moduli = block.layout.point(point) + FieldLayout::kState + block.material.map.current_moduli;
    T const allowed = relaxes ? kStiffnessMargin * fields.get(current_moduli + kStiffnessSeen) : splat<T>(1);
    if (relaxes) fields.set(current_moduli + kStiffnessAllowed, allowed);
    most = {larger(most.bulk, allowed * fields.get(current_moduli + kCurrentBulk)),
            larger(most.shear, allowed * fields.get(current_moduli + kCurrentShear))};
  }
  return most;
}

/// Passes the stiffness bound to the nodes as if it were a force, and lists it; each where the sweep has a place for
/// it.
template <class T, class Element>
HIGHFILL_INLINE void add_finite_stiffness(ElementBlock const& block, ElementSweep const& sweep, int index, int count,
                                          ElementTally& tally) {
  Vector<T> position[Element::kNodes] = {};
  for (int a = 0; a < (Element::kFixed ? Element::kNodes : block.nodes); ++a)
    position[a] = NodeAccess<T>::gather(sweep.position, block.corner_dofs<T>(index, a));
  Element const element(block, position, position);
  int const place = block.first_place + index;
  Mask<T> const deleted = block.deleted(block.layout.fields_at<T>(block.fields, index));
  for (int i = 0; i < (Element::kFixed ? Element::kPoints : block.layout.points); ++i)
    note_fault<T>(tally, Fault::kInverted, !((element.volume(i) > 0.0) | deleted), place);
  Stiffness<T> k = element.stiffness(bounding_moduli<T>(block, index, sweep.purpose != Purpose::kDynamic),
                                     block.form.assumed_strain);
  // A deleted element may have any shape. It takes the stiffness of a sliver of itself, so that its nodes keep a mass.
  if (any(deleted)) {
    T const sliver = 1e-6 * magnitude(k.bound);
    k = {select(deleted, sliver, k.bound), select(deleted, sliver / k.constrained, k.volumetric), k.constrained};
  }
  for (int a = 0; a < block.nodes && sweep.force != nullptr; ++a) {
    T const bound = (block.form.masses != nullptr ? block.form.masses[a] : 1) * live_lanes<T>(count) * k.bound;
    pass_to_node(sweep, block.corner_dofs<T>(index, a), Vector<T>{bound, bound, bound});
  }
  for (int i = 0; i < kLanesOf<T> && sweep.stiffness_of_place != nullptr; ++i) {
    double* const listed = sweep.stiffness_of_place + std::ptrdiff_t{3} * (place + i);
    listed[0] = lane(k.bound, i);
    listed[1] = lane(k.volumetric, i);
    listed[2] = lane(k.constrained, i);
  }
}

template <class T, class Element>
HIGHFILL_INLINE void add_stiffness(ElementBlock const& block, ElementSweep const& sweep, int index, int count,
                                   ElementTally& tally) {
  if constexpr (std::is_same_v<Element, InfiniteElement>) {
    add_infinite_stiffness<T>(block, sweep, index, count);
  } else {
    add_finite_stiffness<T, Element>(block, sweep, index, count, tally);
  }
}

}  // namespace highfill

// The element kernels with one element in each SIMD lane, behind plain functions.
#pragma once

#include "kernels/cpu/pack_access.hpp"
#include "kernels/element_forces.hpp"

namespace highfill {

/// The kernel over a run, a pack at a time.
template <class Element, class Material, class Choices>
void sweep_packs(ElementBlock const& block, Material const& material, Choices const& options, Run const& run,
                 ElementSweep const& sweep, ElementTally& tally) {
  ElementKernel<Pack, Element, Material, Choices> kernel(block, material, options, sweep, tally);
  int const end = run.first + run.count;
  FieldLayout const layout = layout_of<Pack, Element>(block, material);
  for (int index = run.first; index < end; index += kLanes) {
    // The next pack's fields, and this one's forces, which are needed only at its end.
    double const* const ahead = layout.fields_at<Pack>(block.fields, index + kLanes).first;
    for (int i = 0; i < layout.count() * kLanes; i += 8) __builtin_prefetch(ahead + i);
    for (int a = 0; a < (Element::kFixed ? Element::kNodes : block.nodes); ++a)
      __builtin_prefetch(sweep.force + block.corner_dofs<Pack>(index, a)[1]);
    kernel(index, end - index);
  }
  kernel.finish();
}

using RunKernel = void (*)(ElementBlock const&, Run const&, ElementSweep const&, ElementTally&);

/// Adds the internal forces of a run to sweep.force.
RunKernel force_kernel(ElementBlock const& block, ElementSweep const& sweep);

/// Adds each element's stiffness bound to sweep.force at its nodes, and lists it in sweep.stiffness_of_place. Either
/// may be null.
RunKernel stiffness_kernel(ElementBlock const& block);

RunKernel user_kernel(ElementBlock const& block);

/// The one-point brick for a hot purpose, with a hot law or a call to any. Each is compiled in a file of its own.
template <class Material>
RunKernel fused_brick_kernel(ElementBlock const& block, ElementSweep const& sweep);

}  // namespace highfill

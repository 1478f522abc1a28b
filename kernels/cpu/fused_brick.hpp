// The definition of fused_brick_kernel, for the files that instantiate it.
#pragma once

#include "kernels/cpu/element_packs.hpp"
#include "kernels/one_point_brick.hpp"

namespace highfill {

template <class Material, class Choices>
__attribute__((flatten)) void fused_brick_forces(ElementBlock const& block, Run const& run, ElementSweep const& sweep,
                                                 ElementTally& tally) {
  Material const material(block);
  sweep_packs<OnePointBrick<Pack>>(block, material, Choices{}, run, sweep, tally);
}

template <class Material>
RunKernel fused_brick_kernel(ElementBlock const& block, ElementSweep const& sweep) {
  return for_hot_options<Material::kHotInDynamics>(
      block, sweep, [](auto choices) -> RunKernel { return fused_brick_forces<Material, decltype(choices)>; });
}

}  // namespace highfill

// The definition of fused_brick_kernel, for the files that instantiate it.
#pragma once

#include "kernels/cpu/element_packs.hpp"
#include "kernels/one_point_brick.hpp"

namespace highfill {

template <class Material, bool Dynamic, bool FiniteStrain>
__attribute__((flatten)) void fused_brick_forces(ElementBlock const& block, Run const& run, ElementSweep const& sweep,
                                                 ElementTally& tally) {
  Material const material(block);
  sweep_packs<OnePointBrick<Pack>>(block, material, HotOptions<Dynamic, FiniteStrain>{}, run, sweep, tally);
}

template <class Material>
RunKernel fused_brick_kernel(ElementSweep const& sweep) {
  if (sweep.purpose == Purpose::kDynamic) {
    return sweep.finite_strain ? fused_brick_forces<Material, true, true> : fused_brick_forces<Material, true, false>;
  }
  return sweep.finite_strain ? fused_brick_forces<Material, false, true> : fused_brick_forces<Material, false, false>;
}

}  // namespace highfill

// The definition of fused_brick_kernel, for the files that instantiate it.
#pragma once

#include "kernels/cpu/element_packs.hpp"
#include "kernels/one_point_brick.hpp"

namespace highfill {

template <class Chosen, bool Dynamic, bool FiniteStrain>
__attribute__((flatten)) void fused_brick_forces(ElementBlock const& block, Run const& run, ElementSweep const& sweep,
                                                 ElementTally& tally) {
  FusedLaw<Chosen> const law(block);
  sweep_packs<OnePointBrick<Pack>>(block, law, HotOptions<Dynamic, FiniteStrain>{}, run, sweep, tally);
}

template <class Chosen>
RunKernel fused_brick_kernel(ElementSweep const& sweep) {
  if (sweep.purpose == Purpose::kDynamic) {
    return sweep.finite_strain ? fused_brick_forces<Chosen, true, true> : fused_brick_forces<Chosen, true, false>;
  }
  return sweep.finite_strain ? fused_brick_forces<Chosen, false, true> : fused_brick_forces<Chosen, false, false>;
}

}  // namespace highfill

// The definition of fused_brick_threads, for the files that instantiate it.
#pragma once

#include "kernels/gpu/element_threads.hpp"
#include "kernels/one_point_brick.hpp"

namespace highfill {

template <class Chosen, bool Dynamic, bool FiniteStrain>
void launch_fused_brick(ThreadWork const& work, ElementSweep const& sweep) {
  using Threads = ForceThreads<OnePointBrick<double>, FusedLaw<Chosen>, HotOptions<Dynamic, FiniteStrain>>;
  for_each_thread("highfill::fused_brick", work.pack_count, Threads{work, sweep, {}});
}

template <class Chosen>
ThreadKernel fused_brick_threads(ElementSweep const& sweep) {
  if (sweep.purpose == Purpose::kDynamic) {
    return sweep.finite_strain ? launch_fused_brick<Chosen, true, true> : launch_fused_brick<Chosen, true, false>;
  }
  return sweep.finite_strain ? launch_fused_brick<Chosen, false, true> : launch_fused_brick<Chosen, false, false>;
}

}  // namespace highfill

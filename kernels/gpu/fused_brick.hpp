// The definition of fused_brick_threads, for the files that instantiate it.
#pragma once

#include "kernels/gpu/element_threads.hpp"
#include "kernels/one_point_brick.hpp"

namespace highfill {

template <class Chosen, class Choices>
void launch_fused_brick(ThreadWork const& work, ElementSweep const& sweep) {
  using Threads = ForceThreads<OnePointBrick<double>, FusedLaw<Chosen>, Choices>;
  for_each_thread("highfill::fused_brick", work.pack_count, Threads{work, sweep, {}});
}

template <class Chosen>
ThreadKernel fused_brick_threads(ElementBlock const& block, ElementSweep const& sweep) {
  return for_hot_options<FusedLaw<Chosen>::kHotInDynamics>(
      block, sweep, [](auto choices) -> ThreadKernel { return launch_fused_brick<Chosen, decltype(choices)>; });
}

}  // namespace highfill

#include "kernels/cpu/element_packs.hpp"

#include "kernels/element_stiffness.hpp"
#include "kernels/formulations.hpp"

namespace highfill {
namespace {

template <class Element>
void buffered_forces(ElementBlock const& block, Run const& run, ElementSweep const& sweep, ElementTally& tally) {
  sweep_packs<Element>(block, BufferedLaw(block), Options(sweep), run, sweep, tally);
}

template <class Element>
void run_stiffness(ElementBlock const& block, Run const& run, ElementSweep const& sweep, ElementTally& tally) {
  int const end = run.first + run.count;
  for (int index = run.first; index < end; index += kLanes)
    add_stiffness<Pack, Element>(block, sweep, index, end - index, tally);
}

}  // namespace

RunKernel force_kernel(ElementBlock const& block, ElementSweep const& sweep) {
  if (block.on_host.law != nullptr) return user_kernel(block);
  auto const fused = for_hot_pair<RunKernel>(block, sweep.purpose, [&](auto* law) {
    return fused_brick_kernel<FusedLaw<std::remove_pointer_t<decltype(law)>>>(block, sweep);
  });
  if (fused != nullptr) return fused;
  if (is_hot_brick(block, sweep.purpose)) return fused_brick_kernel<BufferedLaw>(block, sweep);
  return for_formulation<Pack>(
      block, [](auto* element) -> RunKernel { return buffered_forces<std::remove_pointer_t<decltype(element)>>; });
}

RunKernel stiffness_kernel(ElementBlock const& block) {
  return for_formulation<Pack>(
      block, [](auto* element) -> RunKernel { return run_stiffness<std::remove_pointer_t<decltype(element)>>; });
}

}  // namespace highfill

#include "kernels/gpu/element_threads.hpp"

#include "kernels/element_stiffness.hpp"
#include "kernels/formulations.hpp"

#if defined(__CUDACC__)
#include "materials/point_update.hpp"  // device code is not linked
#endif

namespace highfill {
namespace {

template <class Element>
struct StiffnessThreads {
  ThreadWork work;
  ElementSweep sweep;

  KOKKOS_INLINE_FUNCTION void operator()(std::size_t thread) const {
    Run const pack = work.packs[thread / kWarp];
    int const lane = static_cast<int>(thread % kWarp);
    ElementTally tally;
    add_stiffness<double, Element>(work.blocks[pack.block], sweep, pack.first + lane, pack.count - lane, tally);
    work.alarms->raise(tally);
  }
};

template <class Element>
void launch_forces(ThreadWork const& work, ElementSweep const& sweep) {
  for_each_thread("highfill::element_forces", work.pack_count,
                  ForceThreads<Element, BufferedLaw, Options>{work, sweep, Options(sweep)});
}

template <class Element>
void launch_stiffness(ThreadWork const& work, ElementSweep const& sweep) {
  for_each_thread("highfill::element_stiffness", work.pack_count, StiffnessThreads<Element>{work, sweep});
}

}  // namespace

ThreadKernel force_threads(ElementBlock const& block, ElementSweep const& sweep) {
  auto const fused = for_hot_pair<ThreadKernel>(block, sweep.purpose, [&](auto* law) {
    return fused_brick_threads<std::remove_pointer_t<decltype(law)>>(block, sweep);
  });
  if (fused != nullptr) return fused;
  return for_formulation<double>(
      block, [](auto* element) -> ThreadKernel { return launch_forces<std::remove_pointer_t<decltype(element)>>; });
}

ThreadKernel stiffness_threads(ElementBlock const& block) {
  return for_formulation<double>(
      block, [](auto* element) -> ThreadKernel { return launch_stiffness<std::remove_pointer_t<decltype(element)>>; });
}

}  // namespace highfill

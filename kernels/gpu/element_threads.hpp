// The element kernels with one element a thread and one pack a warp. An element writes its corner forces to a buffer
// that the nodes then gather from, so there are no atomics on forces and every run gives the same bits.
#pragma once

#include <cstdint>
#include <cstring>

#include "kernels/element_forces.hpp"
#include "kernels/gpu/warp_sums.hpp"

namespace highfill {

/// What is too rare for a column of sums. Each is the greatest of keys that put what matters in their high bits.
struct Alarms {
  using Key = unsigned long long;

  Key fault = 0;  // the place, counted down so that the first wins, and the kind
  Key flow = 0;   // the largest plastic strain, as a float, and its place
  Key outgrown = 0;

  KOKKOS_INLINE_FUNCTION void raise(ElementTally const& tally) {
    if (tally.outgrown) Kokkos::atomic_fetch_max(&outgrown, Key{1});
    if (tally.fault != Fault::kNone) {
      Kokkos::atomic_fetch_max(
          &fault, Key{~static_cast<unsigned>(tally.fault_place)} << 32U | static_cast<unsigned>(tally.fault));
    }
    if (tally.flow_place < 0) return;
    auto const size = static_cast<float>(tally.largest_flow);
    unsigned bits = 0;
    memcpy(&bits, &size, sizeof bits);
    Key const key = Key{bits} << 32U | static_cast<unsigned>(tally.flow_place);
    if (key > flow) Kokkos::atomic_fetch_max(&flow, key);
  }

  KOKKOS_INLINE_FUNCTION void write_to(ElementTally& tally) const {
    tally.outgrown = outgrown != 0;
    tally.fault = static_cast<Fault>(fault & 0xFFU);
    tally.fault_place = static_cast<int>(~(fault >> 32U));
    auto const bits = static_cast<unsigned>(flow >> 32U);
    float size = 0;
    memcpy(&size, &bits, sizeof size);
    tally.largest_flow = size;
    tally.flow_place = static_cast<int>(flow & 0xFFFFFFFFU);
  }
};

/// The packs of one launch, which may come from any number of blocks.
struct ThreadWork {
  ElementBlock const* blocks = nullptr;
  Run const* packs = nullptr;
  std::size_t pack_count = 0;
  WarpSums sums;  // its first row is the first pack's
  Alarms* alarms = nullptr;
};

using ThreadKernel = void (*)(ThreadWork const&, ElementSweep const&);

template <class Element, class Material, class Choices>
struct ForceThreads {
  ThreadWork work;
  ElementSweep sweep;
  Choices options;

  KOKKOS_INLINE_FUNCTION void operator()(std::size_t thread) const {
    Run const pack = work.packs[thread / kWarp];
    ElementBlock const& block = work.blocks[pack.block];
    int const lane = static_cast<int>(thread % kWarp);
    ElementTally tally;
    ElementKernel<double, Element, Material, Choices> kernel(block, Material(block), options, sweep, tally);
    kernel(pack.first + lane, pack.count - lane);
    kernel.finish();

    work.alarms->raise(tally);
    if (options.keeps_state) {
      work.sums.add(WarpSums::kStressWork, thread, tally.stress_work);
      work.sums.add(WarpSums::kElasticWork, thread, tally.elastic_work);
      work.sums.add(WarpSums::kHourglassWork, thread, tally.hourglass_work);
    }
    if (options.dynamic) {
      work.sums.add(WarpSums::kViscousWork, thread, tally.viscous_work);
      work.sums.add(WarpSums::kFastest, thread, tally.fastest);
    }
    if (options.assesses) {
      work.sums.add(WarpSums::kError, thread, tally.error);
      work.sums.add(WarpSums::kBend, thread, tally.bend);
      work.sums.add(WarpSums::kChange, thread, tally.change);
      work.sums.add(WarpSums::kElasticChange, thread, tally.elastic_change);
      work.sums.add(WarpSums::kCarried, thread, tally.carried);
    }
  }
};

ThreadKernel force_threads(ElementBlock const& block, ElementSweep const& sweep);
ThreadKernel stiffness_threads(ElementBlock const& block);

/// The one-point brick fused with a hot law. Each is compiled in a file of its own.
template <class Chosen>
ThreadKernel fused_brick_threads(ElementBlock const& block, ElementSweep const& sweep);

}  // namespace highfill

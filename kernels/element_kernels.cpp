#include "kernels/element_kernels.hpp"

#include <stdexcept>

#include "kernels/element_forces.hpp"
#include "kernels/isoparametric.hpp"
#include "kernels/one_point_brick.hpp"

namespace highfill {
namespace {

template <class Chosen>
constexpr bool kHot = std::is_same_v<Chosen, Elastic> || std::is_same_v<Chosen, Circular<DruckerPrager>> ||
                      std::is_same_v<Chosen, Circular<Cap>>;

template <class Element>
void buffered_forces(ElementBlock const& block, Run const& run, ElementSweep const& sweep, ElementTally& tally) {
  sweep_packs<Element>(block, BufferedLaw(block.law), Options(sweep), run, sweep, tally);
}

template <class Element>
void add_stiffness(ElementBlock const& block, Run const& run, ElementSweep const& sweep, ElementTally& tally) {
  Elastic const elastic = elasticity_of(block.law);
  int const end = run.first + run.count;
  for (int index = run.first; index < end; index += kLanes) {
    auto const slots = [&](int a) { return block.corner_slots(index, a); };
    Vector<Pack> position[Element::kNodes];
    for (int a = 0; a < Element::kNodes; ++a) position[a] = NodeAccess<Pack>::gather(sweep.position, slots(a));
    Element const element(block, position, position);
    int const place = block.first_place + index;
    for (int i = 0; i < Element::kPoints; ++i)
      note_fault<Pack>(tally, Fault::kInverted, !(element.volume(i) > 0.0), place);

    Stiffness<Pack> const k = element.stiffness(elastic);
    Pack const bound = live_lanes<Pack>(end - index) * k.bound;
    for (int a = 0; a < Element::kNodes && sweep.force != nullptr; ++a) {
      NodeAccess<Pack>::add(sweep.force, slots(a), Vector<Pack>{bound, bound, bound});
    }
    if (sweep.stiffness_of_place == nullptr) continue;
    for (int i = 0; i < kLanes; ++i) {
      sweep.stiffness_of_place[std::ptrdiff_t{2} * (place + i)] = k.bound[i];
      sweep.stiffness_of_place[std::ptrdiff_t{2} * (place + i) + 1] = k.volumetric[i];
    }
  }
}

struct Formulation {
  int nodes, points;
  RunKernel forces, stiffness;
};

template <class Element>
constexpr Formulation formulation() {
  return {Element::kNodes, Element::kPoints, buffered_forces<Element>, add_stiffness<Element>};
}

/// The list of elements.
constexpr Formulation kFormulations[] = {
    formulation<OnePointBrick<Pack>>(),
    formulation<Isoparametric<Pack, 8, 8>>(),
    formulation<Isoparametric<Pack, 6, 6>>(),
};

Formulation const& formulation_of(ElementBlock const& block) {
  for (Formulation const& candidate : kFormulations) {
    if (candidate.nodes == block.nodes && candidate.points == block.layout.points) return candidate;
  }
  throw std::logic_error("an element type has no kernel");
}

}  // namespace

RunKernel force_kernel(ElementBlock const& block, ElementSweep const& sweep) {
  bool const hot = block.layout.points == 1 && (sweep.purpose == Purpose::kTrial || sweep.purpose == Purpose::kDynamic);
  return std::visit(
      [&](auto const& law) {
        using Chosen = std::decay_t<decltype(law)>;
        if constexpr (kHot<Chosen>) {
          if (hot) return fused_brick_kernel<Chosen>(sweep);
        }
        return formulation_of(block).forces;
      },
      block.law);
}

RunKernel stiffness_kernel(ElementBlock const& block) { return formulation_of(block).stiffness; }

}  // namespace highfill

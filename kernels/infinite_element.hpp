// An infinite element: in statics a linear spring, and in dynamics a dashpot beside the force that the spring had.
#pragma once

#include "kernels/element_forces.hpp"
#include "kernels/infinite_fields.hpp"

namespace highfill {

struct InfiniteElement {
  static constexpr Formulation::Kernel kKernel = Formulation::Kernel::kInfinite;
  static constexpr int kNodes = 12, kPoints = 1, kHourglassFields = 0;
  static constexpr bool kFixed = false;
};

template <class T, class Material, class Choices>
class ElementKernel<T, InfiniteElement, Material, Choices> {
 public:
  HIGHFILL_INLINE ElementKernel(ElementBlock const& block, Material const& /*material*/, Choices const& options,
                                ElementSweep const& sweep, ElementTally& tally)
      : block_(block), options_(options), sweep_(sweep), tally_(tally) {}

  HIGHFILL_INLINE void operator()(int index, int count) {
    InfiniteFields const at{block_.nodes};
    Fields<T> const fields = block_.layout.fields_at<T>(block_.fields, index).from(block_.layout.hourglass());
    T const live = live_lanes<T>(count);
    Vector<T> motion[InfiniteElement::kNodes];
    for (int a = 0; a < block_.nodes; ++a)
      motion[a] = NodeAccess<T>::gather(sweep_.motion, block_.corner_dofs<T>(index, a));
    for (int a = 0; a < block_.nodes; ++a) {
      Vector<T> const held = fields.get_vector(InfiniteFields::force(3 * a));
      Vector<T> more{};
      for (int b = 0; b < block_.nodes && !options_.dynamic; ++b) {
        auto const row = [&](int i) {
          return Vector<T>{fields.get(at.stiffness(i, 3 * b)), fields.get(at.stiffness(i, 3 * b + 1)),
                           fields.get(at.stiffness(i, 3 * b + 2))};
        };
        more = more + apply(Tensor<T>{row(3 * a), row(3 * a + 1), row(3 * a + 2)}, motion[b]);
      }
      if (options_.dynamic && at.is_inner(a)) {
        Vector<T> const c = fields.get_vector(at.dashpot(a));
        more = apply(full(Sym<T>{T{}, T{}, T{}, c.x, c.y, c.z}), motion[a]);
        lanes_.viscous_work += sweep_.dt * live * dot(more, motion[a]);
      }
      if (options_.keeps_state) {
        T const work = live * (options_.dynamic ? sweep_.dt * dot(held, motion[a]) : dot(held + 0.5 * more, motion[a]));
        lanes_.stress_work += work;
        lanes_.elastic_work += work;
        if (!options_.dynamic) fields.set_vector(InfiniteFields::force(3 * a), held + more);
      }
      pass_to_node(sweep_, block_.corner_dofs<T>(index, a), live * (held + more));
    }
  }

  HIGHFILL_INLINE void finish() const { lanes_.add_to(tally_); }

 private:
  ElementBlock const& block_;
  Choices const options_;
  ElementSweep const sweep_;
  ElementTally& tally_;
  LaneTally<T> lanes_;
};

/// Gershgorin's, for each direction of each node.
template <class T>
HIGHFILL_INLINE void add_infinite_stiffness(ElementBlock const& block, ElementSweep const& sweep, int index,
                                            int count) {
  InfiniteFields const at{block.nodes};
  Fields<T> const fields = block.layout.fields_at<T>(block.fields, index).from(block.layout.hourglass());
  for (int a = 0; a < block.nodes && sweep.force != nullptr; ++a) {
    T sums[3] = {};
    for (int i = 0; i < 9 * block.nodes; ++i) sums[i % 3] += magnitude(fields.get(at.stiffness(3 * a + i % 3, i / 3)));
    pass_to_node(sweep, block.corner_dofs<T>(index, a), live_lanes<T>(count) * Vector<T>{sums[0], sums[1], sums[2]});
  }
}

}  // namespace highfill

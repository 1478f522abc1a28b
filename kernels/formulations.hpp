// The list of elements, and of the laws that are fused with the one-point brick. Both sweepers work from it.
#pragma once

#include <stdexcept>
#include <tuple>

#include "kernels/infinite_element.hpp"
#include "kernels/isoparametric.hpp"
#include "kernels/material_points.hpp"
#include "kernels/one_point_brick.hpp"

namespace highfill {

template <class T>
using Formulations = std::tuple<OnePointBrick<T>*, Isoparametric<T, Formulation::Kernel::kFullBrick, 8, 8, true>*,
                                Isoparametric<T, Formulation::Kernel::kSolid, 20, 27, false>*,
                                Isoparametric<T, Formulation::Kernel::kPlane, 8, 9, false>*, InfiniteElement*>;

template <class Chosen>
constexpr bool kHot = std::is_same_v<Chosen, Elastic> || std::is_same_v<Chosen, Circular<DruckerPrager>> ||
                      std::is_same_v<Chosen, Circular<Cap>> || std::is_same_v<Chosen, Circular<CreepingCap>>;

/// Returns choose(null pointer to the block's element).
template <class T, std::size_t Index = 0, class Choose>
auto for_formulation(ElementBlock const& block, Choose const& choose) {
  using Element = std::remove_pointer_t<std::tuple_element_t<Index, Formulations<T>>>;
  if (Element::kKernel == block.form.kernel) return choose(static_cast<Element*>(nullptr));
  if constexpr (Index + 1 < std::tuple_size_v<Formulations<T>>) {
    return for_formulation<T, Index + 1>(block, choose);
  } else {
    throw std::logic_error("an element type has no kernel");
  }
}

inline bool is_hot_brick(ElementBlock const& block, Purpose purpose) {
  return block.form.kernel == Formulation::Kernel::kOnePointBrick &&
         (purpose == Purpose::kTrial || purpose == Purpose::kDynamic);
}

/// Returns fused(null pointer to the block's law) where that pair has a fused kernel for this purpose; else null.
template <class Kernel, class Fused>
Kernel for_hot_pair(ElementBlock const& block, Purpose purpose, Fused const& fused) {
  if (!is_hot_brick(block, purpose) || block.material.map.count != block.material.map.of_law ||
      block.strain_ramp.rate > 0)
    return nullptr;
  return std::visit(
      [&fused, purpose](auto const& law) -> Kernel {
        using Chosen = std::decay_t<decltype(law)>;
        if constexpr (kHot<Chosen>) {
          if (purpose != Purpose::kDynamic || FusedLaw<Chosen>::kHotInDynamics)
            return fused(static_cast<Chosen*>(nullptr));
        }
        return nullptr;
      },
      block.material.law);
}

}  // namespace highfill

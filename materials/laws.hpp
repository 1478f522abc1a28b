// The list of laws.
#pragma once

#include <algorithm>
#include <variant>

#include "materials/clay.hpp"
#include "materials/creep.hpp"
#include "materials/drucker_prager.hpp"
#include "materials/mohr_coulomb.hpp"
#include "materials/one_sided.hpp"
#include "materials/porous.hpp"
#include "materials/unified_hardening.hpp"

namespace highfill {

using Law = std::variant<Elastic, Anisotropic, OneSided, MohrCoulomb, UnifiedHardening,                          //
                         Circular<DruckerPrager>, Circular<Cap>, Circular<CreepingCone>, Circular<CreepingCap>,  //
                         LodeDependent<DruckerPrager>, LodeDependent<Cone>, LodeDependent<Cap>, LodeDependent<Clay>,
                         Porous<NoYield>, Porous<Cone>, Porous<Cap>, Porous<Clay>>;

template <class... Laws>
constexpr int most_states(std::variant<Laws...> const* /*list*/) {
  return std::max({Laws::kStates...});
}

constexpr int kMostLawStates = most_states(static_cast<Law const*>(nullptr));

/// As std::visit, which device code cannot call.
template <std::size_t Index = 0, class Visit>
HIGHFILL_INLINE auto visit_law(Law const& law, Visit const& visit) {
  if constexpr (Index + 1 < std::variant_size_v<Law>) {
    if (law.index() != Index) return visit_law<Index + 1>(law, visit);
  }
  return visit(*std::get_if<Index>(&law));
}

inline int state_count(Law const& law) {
  return visit_law(law, [](auto const& chosen) { return std::decay_t<decltype(chosen)>::kStates; });
}

}  // namespace highfill

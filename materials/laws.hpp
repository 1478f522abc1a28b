// The list of laws.
#pragma once

#include <algorithm>
#include <variant>

#include "materials/cap.hpp"
#include "materials/drucker_prager.hpp"
#include "materials/elastic.hpp"
#include "materials/lode.hpp"

namespace highfill {

using Law =
    std::variant<Elastic, Circular<DruckerPrager>, LodeDependent<DruckerPrager>, Circular<Cap>, LodeDependent<Cap>>;

template <class... Laws>
constexpr int most_states(std::variant<Laws...> const* /*list*/) {
  return std::max({Laws::kStates...});
}

constexpr int kMostStates = most_states(static_cast<Law const*>(nullptr));

/// As std::visit, which device code cannot call.
template <std::size_t Index = 0, class Visit>
HIGHFILL_INLINE auto visit_law(Law const& law, Visit const& visit) {
  if constexpr (Index + 1 < std::variant_size_v<Law>) {
    if (law.index() != Index) return visit_law<Index + 1>(law, visit);
  }
  return visit(*std::get_if<Index>(&law));
}

HIGHFILL_INLINE int state_count(Law const& law) {
  return visit_law(law, [](auto const& chosen) { return std::decay_t<decltype(chosen)>::kStates; });
}

HIGHFILL_INLINE Elastic elasticity_of(Law const& law) {
  return visit_law(law, [](auto const& chosen) { return chosen.elasticity(); });
}

/// The law, reading its hardening table from the given place.
inline Law with_hardening(Law law, Table const& table) {
  std::visit(
      [&table](auto& chosen) {
        if constexpr (std::decay_t<decltype(chosen)>::kStates > 0) chosen.model.hardening = table;
      },
      law);
  return law;
}

}  // namespace highfill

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

inline int state_count(Law const& law) {
  return std::visit([](auto const& chosen) { return chosen.kStates; }, law);
}

inline Elastic elasticity_of(Law const& law) {
  return std::visit([](auto const& chosen) { return chosen.elasticity(); }, law);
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

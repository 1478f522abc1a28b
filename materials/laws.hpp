// The list of laws. law.hpp says what each one offers.
#pragma once

#include <algorithm>
#include <variant>

#include "materials/cap.hpp"
#include "materials/clay.hpp"
#include "materials/drucker_prager.hpp"
#include "materials/duncan_chang.hpp"
#include "materials/mohr_coulomb.hpp"
#include "materials/one_sided.hpp"
#include "materials/unified_hardening.hpp"

namespace highfill {

/// A new law goes at the end, since fingerprints hold the index.
using LawParameters =
    std::variant<NoPlasticity, OneSidedParameters, ConeParameters, CapParameters, MohrCoulombParameters, ClayParameters,
                 UnifiedHardeningParameters, DuncanChangParameters>;

/// One variant with the types of all these.
template <class... Variants>
struct Joined;
template <class... Types>
struct Joined<std::variant<Types...>> {
  using Type = std::variant<Types...>;
};
template <class... First, class... Second, class... Rest>
struct Joined<std::variant<First...>, std::variant<Second...>, Rest...>
    : Joined<std::variant<First..., Second...>, Rest...> {};

template <class... Parameters>
typename Joined<typename Parameters::Updates...>::Type updates_of(std::variant<Parameters...> const& list);

/// The stress update of any law.
using Law = decltype(updates_of(std::declval<LawParameters>()));

template <class... Laws>
constexpr int most_states(std::variant<Laws...> const* /*list*/) {
  return std::max({Laws::kStates...});
}

constexpr int kMostLawStates = most_states(static_cast<Law const*>(nullptr));

inline int state_count(Law const& law) {
  return visit_variant(law, [](auto const& chosen) { return std::decay_t<decltype(chosen)>::kStates; });
}

}  // namespace highfill

// The one list of a struct's members. Field dependence, the division among ranks, MPI and a checkpoint's fingerprint
// all work from it. A struct lists them in a static function:
//
//   template <class Visit>
//   static void members(Visit const& visit) {
//     visit_members(visit, member("nodes", &Boundary::nodes, kNodes), member("value", &Boundary::value));
//   }
//
// A list that leaves a member out does not compile. The names go into fingerprints, so they must not change.
#pragma once

#include <array>
#include <type_traits>
#include <variant>
#include <vector>

#include "materials/number.hpp"

namespace highfill {

/// What a member holds, as bits that may be combined.
template <unsigned Bits>
struct MemberUse {
  template <unsigned Other>
  constexpr MemberUse<Bits | Other> operator|(MemberUse<Other> /*other*/) const {
    return {};
  }
};

constexpr MemberUse<1> kPerNode;         // a value for each node, or none
constexpr MemberUse<2> kPerElement;      // a value for each element, or none
constexpr MemberUse<4> kNodes;           // indices of nodes
constexpr MemberUse<8> kElements;        // indices of elements, or faces
constexpr MemberUse<16> kLoadTarget;     // nodes for a point load, and otherwise elements
constexpr MemberUse<32> kAmplitude;      // the index of an amplitude
constexpr MemberUse<64> kNoPrint;        // not in the fingerprint: it is a name, or it is not input
constexpr MemberUse<128> kRankZero;      // not needed by the other ranks
constexpr MemberUse<256> kConnectivity;  // the mesh's lists of the nodes of its elements

template <class Whole, class Type, unsigned Bits>
struct ListedMember {
  using Pointer = Type Whole::*;

  char const* name;
  Pointer pointer;

  /// Whether it has any of these uses.
  template <unsigned Wanted>
  static constexpr bool is(MemberUse<Wanted> /*use*/) {
    return (Bits & Wanted) != 0;
  }
};

template <class Whole, class Type, unsigned Bits = 0>
HIGHFILL_INLINE ListedMember<Whole, Type, Bits> member(char const* name, Type Whole::*pointer,
                                                       MemberUse<Bits> /*use*/ = {}) {
  return {name, pointer};
}

/// For a struct that inherits functions and no data.
struct EmptyBase {};

/// Whether the aggregate can be built from these values and one more.
template <class Whole, class... Types>
constexpr auto takes_one_more(int /*preferred*/) -> decltype(Whole{std::declval<Types>()..., {}}, true) {
  return true;
}
template <class Whole, class... Types>
constexpr auto takes_one_more(long /*with a base*/) -> decltype(Whole{{}, std::declval<Types>()..., {}}, true) {
  return std::is_base_of_v<EmptyBase, Whole>;
}
template <class Whole, class... Types>
constexpr bool takes_one_more(...) {
  return false;
}

template <class Visit, class Whole, class... Types, unsigned... Bits>
HIGHFILL_INLINE void visit_members(Visit const& visit, ListedMember<Whole, Types, Bits>... members) {
#if !defined(__CUDACC__)  // it crashes nvcc 13.0, and the host's compiler sees every list too
  static_assert(!takes_one_more<Whole, Types...>(0), "the list leaves out a member of the struct");
#endif
  // This compiles only if the list is in the order of the struct.
  if constexpr (std::is_base_of_v<EmptyBase, Whole>) {
    static_assert(std::is_same_v<decltype(Whole{{}, std::declval<Types>()...}), Whole>);
  } else {
    static_assert(std::is_same_v<decltype(Whole{std::declval<Types>()...}), Whole>);
  }
  (visit(members), ...);
}

template <class Type, class = void>
constexpr bool kListsMembers = false;
template <class Type>
inline constexpr bool kListsMembers<Type, std::void_t<decltype(Type::members(0))>> = true;

template <class Type>
constexpr bool kIsVariant = false;
template <class... Types>
inline constexpr bool kIsVariant<std::variant<Types...>> = true;

template <class Type>
constexpr bool kIsArray = false;
template <class Type, std::size_t Size>
inline constexpr bool kIsArray<std::array<Type, Size>> = true;

template <class Type>
constexpr bool kIsVector = false;
template <class Type>
inline constexpr bool kIsVector<std::vector<Type>> = true;

/// As std::visit, which device code cannot call.
template <std::size_t Index = 0, class Variant, class Visit>
HIGHFILL_INLINE auto visit_variant(Variant&& variant, Visit const& visit) {
  if constexpr (Index + 1 < std::variant_size_v<std::decay_t<Variant>>) {
    if (variant.index() != Index) return visit_variant<Index + 1>(variant, visit);
  }
  return visit(*std::get_if<Index>(&variant));
}

/// Visits every real number in a value, however deep, in the order of the lists. It leaves out those that are not
/// input.
template <class Value, class Visit>
HIGHFILL_INLINE void for_each_number(Value& value, Visit const& visit) {
  using Type = std::remove_const_t<Value>;
  if constexpr (std::is_same_v<Type, double>) {
    visit(value);
  } else if constexpr (kIsArray<Type>) {
    for (std::size_t i = 0; i < std::tuple_size_v<Type>; ++i) for_each_number(value[i], visit);
  } else if constexpr (kIsVariant<Type>) {
    visit_variant(value, [&visit](auto& chosen) { for_each_number(chosen, visit); });
  } else if constexpr (kListsMembers<Type>) {
    Type::members([&](auto const& own) {
      if constexpr (!std::decay_t<decltype(own)>::is(kNoPrint)) for_each_number(value.*own.pointer, visit);
    });
  }
}

}  // namespace highfill

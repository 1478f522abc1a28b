// A transposition in registers turns a pack of nodes into a Vector<Pack>, far cheaper than hardware gathers.
#pragma once

#include "kernels/node_access.hpp"

namespace highfill {

template <>
struct NodeAccess<Pack> {
  using Node = double __attribute__((vector_size(32)));

  /// As an insertion, it is part of the load and leaves the one port for shuffles free.
  template <class P>
  __attribute__((always_inline)) static P join(Node low, Node high) {
#if defined(__AVX512F__)
    return _mm512_maskz_insertf64x4(0xFF, _mm512_castpd256_pd512(low), high, 1);
#else
    return __builtin_shufflevector(low, high, 0, 1, 2, 3, 4, 5, 6, 7);
#endif
  }

  template <class P = Pack>
  __attribute__((always_inline)) static Vector<P> gather(double const* from, Dof const* node) {
    auto const at = [=](int i) { return load<Node>(from + node[i]); };
    if constexpr (kLanesOf<P> == 4) {
      Node const a = at(0), b = at(1), c = at(2), d = at(3);
      P const xz_low = __builtin_shufflevector(a, b, 0, 4, 2, 6), xz_high = __builtin_shufflevector(c, d, 0, 4, 2, 6);
      P const y_low = __builtin_shufflevector(a, b, 1, 5, 3, 7), y_high = __builtin_shufflevector(c, d, 1, 5, 3, 7);
      return {__builtin_shufflevector(xz_low, xz_high, 0, 1, 4, 5), __builtin_shufflevector(y_low, y_high, 0, 1, 4, 5),
              __builtin_shufflevector(xz_low, xz_high, 2, 3, 6, 7)};
    } else {
      P const a = join<P>(at(0), at(2)), b = join<P>(at(1), at(3)), c = join<P>(at(4), at(6)),
              d = join<P>(at(5), at(7));
      P const xz_low = __builtin_shufflevector(a, b, 0, 8, 2, 10, 4, 12, 6, 14);
      P const xz_high = __builtin_shufflevector(c, d, 0, 8, 2, 10, 4, 12, 6, 14);
      P const y_low = __builtin_shufflevector(a, b, 1, 9, 3, 11, 5, 13, 7, 15);
      P const y_high = __builtin_shufflevector(c, d, 1, 9, 3, 11, 5, 13, 7, 15);
      return {__builtin_shufflevector(xz_low, xz_high, 0, 1, 4, 5, 8, 9, 12, 13),
              __builtin_shufflevector(y_low, y_high, 0, 1, 4, 5, 8, 9, 12, 13),
              __builtin_shufflevector(xz_low, xz_high, 2, 3, 6, 7, 10, 11, 14, 15)};
    }
  }

  /// Lanes are added one after another, since they may name the same node.
  template <class P>
  __attribute__((always_inline)) static void add(double* to, Dof const* node, Vector<P> const& value) {
    asm("" : "+r"(node));  // or GCC keeps every index from the gather on the stack
    auto const add_to = [=](int i, Node part) { store(to + node[i], load<Node>(to + node[i]) + part); };
    if constexpr (kLanesOf<P> == 4) {
      P const xy_even = __builtin_shufflevector(value.x, value.y, 0, 4, 2, 6);
      P const xy_odd = __builtin_shufflevector(value.x, value.y, 1, 5, 3, 7);
      P const z_even = __builtin_shufflevector(value.z, P{}, 0, 4, 2, 6);
      P const z_odd = __builtin_shufflevector(value.z, P{}, 1, 5, 3, 7);
      add_to(0, __builtin_shufflevector(xy_even, z_even, 0, 1, 4, 5));
      add_to(1, __builtin_shufflevector(xy_odd, z_odd, 0, 1, 4, 5));
      add_to(2, __builtin_shufflevector(xy_even, z_even, 2, 3, 6, 7));
      add_to(3, __builtin_shufflevector(xy_odd, z_odd, 2, 3, 6, 7));
    } else {
      auto const add_two = [=](int first, P pair) {
        add_to(first, __builtin_shufflevector(pair, pair, 0, 1, 2, 3));
        add_to(first + 2, __builtin_shufflevector(pair, pair, 4, 5, 6, 7));
      };
      P const xy_even = __builtin_shufflevector(value.x, value.y, 0, 8, 2, 10, 4, 12, 6, 14);
      P const xy_odd = __builtin_shufflevector(value.x, value.y, 1, 9, 3, 11, 5, 13, 7, 15);
      P const z_even = __builtin_shufflevector(value.z, P{}, 0, 8, 2, 10, 4, 12, 6, 14);
      P const z_odd = __builtin_shufflevector(value.z, P{}, 1, 9, 3, 11, 5, 13, 7, 15);
      add_two(0, __builtin_shufflevector(xy_even, z_even, 0, 1, 8, 9, 2, 3, 10, 11));
      add_two(1, __builtin_shufflevector(xy_odd, z_odd, 0, 1, 8, 9, 2, 3, 10, 11));
      add_two(4, __builtin_shufflevector(xy_even, z_even, 4, 5, 12, 13, 6, 7, 14, 15));
      add_two(5, __builtin_shufflevector(xy_odd, z_odd, 4, 5, 12, 13, 6, 7, 14, 15));
    }
  }
};

}  // namespace highfill

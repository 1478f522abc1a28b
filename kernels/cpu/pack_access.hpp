// A transposition in registers turns a pack of nodes into a Vector<Pack>, far cheaper than hardware gathers.
#pragma once

#include "kernels/node_access.hpp"

namespace highfill {

template <>
struct NodeAccess<Pack> {
  using Node = double __attribute__((vector_size(32)));

  template <class P = Pack>
  __attribute__((always_inline)) static Vector<P> gather(double const* from, Slot const* node) {
    auto const at = [=](int i) { return load<Node>(from + node[i]); };
    if constexpr (kLanesOf<P> == 4) {
      Node const a = at(0), b = at(1), c = at(2), d = at(3);
      P const xz_low = __builtin_shufflevector(a, b, 0, 4, 2, 6), xz_high = __builtin_shufflevector(c, d, 0, 4, 2, 6);
      P const y_low = __builtin_shufflevector(a, b, 1, 5, 3, 7), y_high = __builtin_shufflevector(c, d, 1, 5, 3, 7);
      return {__builtin_shufflevector(xz_low, xz_high, 0, 1, 4, 5), __builtin_shufflevector(y_low, y_high, 0, 1, 4, 5),
              __builtin_shufflevector(xz_low, xz_high, 2, 3, 6, 7)};
    } else {
      auto const join = [=](int i) { return __builtin_shufflevector(at(i), at(i + 1), 0, 1, 2, 3, 4, 5, 6, 7); };
      P const a = join(0), b = join(2), c = join(4), d = join(6);
      P const xy_low = __builtin_shufflevector(a, b, 0, 4, 8, 12, 1, 5, 9, 13);
      P const xy_high = __builtin_shufflevector(c, d, 0, 4, 8, 12, 1, 5, 9, 13);
      P const z_low = __builtin_shufflevector(a, b, 2, 6, 10, 14, 3, 7, 11, 15);
      P const z_high = __builtin_shufflevector(c, d, 2, 6, 10, 14, 3, 7, 11, 15);
      return {__builtin_shufflevector(xy_low, xy_high, 0, 1, 2, 3, 8, 9, 10, 11),
              __builtin_shufflevector(xy_low, xy_high, 4, 5, 6, 7, 12, 13, 14, 15),
              __builtin_shufflevector(z_low, z_high, 0, 1, 2, 3, 8, 9, 10, 11)};
    }
  }

  /// Lanes are added one after another, since they may name the same node.
  template <class P>
  __attribute__((always_inline)) static void add(double* to, Slot const* node, Vector<P> const& value) {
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
      auto const add_four = [=](int first, P xy, P z) {
        P const low = __builtin_shufflevector(xy, z, 0, 4, 8, 12, 1, 5, 9, 13);
        P const high = __builtin_shufflevector(xy, z, 2, 6, 10, 14, 3, 7, 11, 15);
        add_to(first, __builtin_shufflevector(low, low, 0, 1, 2, 3));
        add_to(first + 1, __builtin_shufflevector(low, low, 4, 5, 6, 7));
        add_to(first + 2, __builtin_shufflevector(high, high, 0, 1, 2, 3));
        add_to(first + 3, __builtin_shufflevector(high, high, 4, 5, 6, 7));
      };
      add_four(0, __builtin_shufflevector(value.x, value.y, 0, 1, 2, 3, 8, 9, 10, 11),
               __builtin_shufflevector(value.z, P{}, 0, 1, 2, 3, 8, 9, 10, 11));
      add_four(4, __builtin_shufflevector(value.x, value.y, 4, 5, 6, 7, 12, 13, 14, 15),
               __builtin_shufflevector(value.z, P{}, 4, 5, 6, 7, 12, 13, 14, 15));
    }
  }
};

}  // namespace highfill

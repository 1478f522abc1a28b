// Linear constraints among slots, solved for one dependent slot each: u = T u, where T has columns only for the
// independent slots. All matrices here are over the constrained slots alone.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "kernels/node_access.hpp"
#include "kernels/sparse_rows.hpp"

namespace highfill {

/// Coefficients whose sum with the slots' displacements is zero. The first is eliminated where it can be.
using SlotEquation = std::vector<std::pair<Slot, double>>;

class Elimination {
 public:
  /// Equations may chain, repeat one another and name prescribed slots, which are never eliminated.
  Elimination(std::vector<SlotEquation> const& equations, std::function<bool(Slot)> const& is_prescribed);

  std::vector<Slot> const& slots() const { return slots_; }

  /// What is left of equations among prescribed slots alone, which their motion has to satisfy.
  std::vector<SlotEquation> const& conditions() const { return conditions_; }

  SparseRows spread() const;  // T
  SparseRows fold() const;    // its transpose

  /// Takes masses m to a diagonal that is no less than T^T m T.
  SparseRows lump() const;

  /// Thrown by respond(), with a slot of the group at fault.
  struct Unsolvable {
    Slot slot;
    bool too_large;  // else it has no mass
  };

  /// Takes forces on the free slots and accelerations of the prescribed ones to the accelerations of the independent
  /// ones, through the inverse of T^T m T. A slot that only interpolates others, as in a tie, has its mass lumped on
  /// them, which keeps the momentum and keeps the inverse sparse.
  SparseRows respond(std::vector<double> const& masses) const;

 private:
  using Row = std::map<int, double>;

  bool is_dependent(int index) const { return dependent_[index]; }
  Row substituted(Row const& row) const;
  void resolve(int index);
  SparseRows transposed(std::function<double(Row const&, double)> const& entry) const;

  std::vector<Slot> slots_;
  std::vector<bool> prescribed_, dependent_;
  std::vector<Row> rows_;  // of T
  std::vector<SlotEquation> conditions_;
};

}  // namespace highfill

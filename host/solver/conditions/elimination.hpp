// Linear constraints among DOFs, solved for one dependent DOF each: u = T u, where T has columns only for the
// independent DOFs. All matrices here are over the constrained DOFs alone.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "kernels/node_access.hpp"
#include "kernels/sparse_rows.hpp"

namespace highfill {

/// Coefficients whose sum with the DOFs' displacements is zero. The first is eliminated where it can be.
using DofEquation = std::vector<std::pair<Dof, double>>;

class Elimination {
 public:
  /// Equations may chain, repeat one another and name prescribed DOFs, which are never eliminated.
  Elimination(std::vector<DofEquation> const& equations, std::function<bool(Dof)> const& is_prescribed);

  std::vector<Dof> const& dofs() const { return dofs_; }

  /// What is left of equations among prescribed DOFs alone, which their motion has to satisfy.
  std::vector<DofEquation> const& conditions() const { return conditions_; }

  SparseRows expansion() const;     // T
  SparseRows condensation() const;  // its transpose

  /// Takes masses m to a diagonal that is no less than T^T m T.
  SparseRows lump() const;

  /// Thrown by acceleration_map(), with a DOF of the group at fault.
  struct Unsolvable {
    Dof dof;
    bool too_large;  // else it has no mass
  };

  /// Takes forces on the free DOFs and accelerations of the prescribed ones to the accelerations of the independent
  /// ones, through the inverse of T^T m T. A DOF that only interpolates others, as in a tie, has its mass lumped on
  /// them, which keeps the momentum and keeps the inverse sparse.
  SparseRows acceleration_map(std::vector<double> const& masses) const;

 private:
  using Row = std::map<int, double>;

  bool is_dependent(int index) const { return dependent_[index]; }
  Row substituted(Row const& row) const;
  void resolve(int index);
  SparseRows transposed(std::function<double(Row const&, double)> const& entry) const;

  std::vector<Dof> dofs_;
  std::vector<bool> prescribed_, dependent_;
  std::vector<Row> rows_;  // of T
  std::vector<DofEquation> conditions_;
};

}  // namespace highfill

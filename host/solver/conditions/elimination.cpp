#include "host/solver/conditions/elimination.hpp"

#include <Eigen/Dense>
#include <algorithm>
#include <numeric>
#include <utility>

#include "mesh/disjoint_sets.hpp"

namespace highfill {
namespace {

/// A sum that falls to this share of its terms has cancelled.
constexpr double kCancelled = 1e-9;

/// Independent DOFs whose inertia is coupled are solved together, densely.
constexpr std::size_t kLargestCoupledGroup = 2000;

bool interpolates(std::map<int, double> const& row) {
  double sum = 0;
  for (auto const& entry : row) {
    if (entry.second < 0) return false;
    sum += entry.second;
  }
  return std::abs(sum - 1) < kCancelled;
}

}  // namespace

Elimination::Elimination(std::vector<DofEquation> const& equations, std::function<bool(Dof)> const& is_prescribed) {
  for (DofEquation const& equation : equations) {
    for (auto const& term : equation) dofs_.push_back(term.first);
  }
  std::sort(dofs_.begin(), dofs_.end());
  dofs_.erase(std::unique(dofs_.begin(), dofs_.end()), dofs_.end());
  auto const index_of = [this](Dof dof) {
    return static_cast<int>(std::lower_bound(dofs_.begin(), dofs_.end(), dof) - dofs_.begin());
  };
  for (Dof const dof : dofs_) {
    prescribed_.push_back(is_prescribed(dof));
    rows_.push_back({{static_cast<int>(rows_.size()), 1.0}});
  }
  dependent_.resize(dofs_.size());

  for (DofEquation const& equation : equations) {
    Row row;
    for (auto const& [dof, coefficient] : equation) {
      row[index_of(dof)] += coefficient;
      resolve(index_of(dof));
    }
    row = substituted(row);
    auto const weight = [this](auto const& term) { return prescribed_[term.first] ? 0 : std::abs(term.second); };
    auto pivot = row.find(index_of(equation[0].first));
    if (pivot == row.end() || weight(*pivot) == 0) {
      pivot = std::max_element(row.begin(), row.end(),
                               [&weight](auto const& a, auto const& b) { return weight(a) < weight(b); });
    }
    if (pivot == row.end()) continue;  // it follows from the others
    if (weight(*pivot) == 0) {
      conditions_.emplace_back();
      for (auto const& [index, coefficient] : row) conditions_.back().emplace_back(dofs_[index], coefficient);
      continue;
    }
    auto const [index, coefficient] = *pivot;
    row.erase(pivot);
    for (auto& term : row) term.second /= -coefficient;
    rows_[index] = std::move(row);
    dependent_[index] = true;
  }
  for (int index = 0; index < static_cast<int>(dofs_.size()); ++index) resolve(index);
}

Elimination::Row Elimination::substituted(Row const& row) const {
  Row sums, sizes;
  for (auto const& [index, coefficient] : row) {
    for (auto const& [other, weight] : rows_[index]) {
      sums[other] += coefficient * weight;
      sizes[other] += std::abs(coefficient * weight);
    }
  }
  for (auto const& [index, size] : sizes) {
    if (std::abs(sums[index]) <= kCancelled * size) sums.erase(index);
  }
  return sums;
}

/// Rewrites a row in DOFs that are still independent. Chains can be long, so this does not recurse.
void Elimination::resolve(int index) {
  auto const stale = [this](int own) {
    return is_dependent(own) && std::any_of(rows_[own].begin(), rows_[own].end(),
                                            [this](auto const& term) { return is_dependent(term.first); });
  };
  std::vector<int> pending{index};
  while (!pending.empty()) {
    int const own = pending.back();
    std::size_t const before = pending.size();
    for (auto const& term : rows_[own]) {
      if (stale(term.first)) pending.push_back(term.first);
    }
    if (pending.size() > before) continue;
    if (stale(own)) rows_[own] = substituted(rows_[own]);
    pending.pop_back();
  }
}

SparseRows Elimination::expansion() const {
  SparseRows matrix;
  matrix.column_count = static_cast<int>(rows_.size());
  for (Row const& row : rows_) matrix.add_row(row);
  return matrix;
}

SparseRows Elimination::transposed(std::function<double(Row const&, double)> const& entry) const {
  std::vector<std::vector<std::pair<int, double>>> columns(rows_.size());
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    for (auto const& [index, weight] : rows_[i]) columns[index].emplace_back(i, entry(rows_[i], weight));
  }
  SparseRows matrix;
  matrix.column_count = static_cast<int>(rows_.size());
  for (auto const& column : columns) matrix.add_row(column);
  return matrix;
}

SparseRows Elimination::condensation() const {
  return transposed([](Row const& /*row*/, double weight) { return weight; });
}

// (sum of w u)^2 <= (sum of |w|)(sum of |w| u^2).
SparseRows Elimination::lump() const {
  Row const* last = nullptr;
  double reach = 0;
  return transposed([&](Row const& row, double weight) {
    if (std::exchange(last, &row) != &row) {
      reach = std::accumulate(row.begin(), row.end(), 0.0,
                              [](double sum, auto const& term) { return sum + std::abs(term.second); });
    }
    return std::abs(weight) * reach;
  });
}

SparseRows Elimination::acceleration_map(std::vector<double> const& masses) const {
  int const count = static_cast<int>(rows_.size());
  std::vector<Row> inertia(count), impetus(count);  // the rows of T^T m T and of the right-hand side, for free DOFs
  DisjointSets groups(count);
  for (int i = 0; i < count; ++i) {
    bool const coupled = masses[i] > 0 && !interpolates(rows_[i]);
    if (coupled && rows_[i].size() > kLargestCoupledGroup) throw Unsolvable{dofs_[i], true};
    for (auto const& [j, weight] : rows_[i]) {
      if (prescribed_[j]) continue;
      impetus[j][i] += weight;
      if (!coupled) inertia[j][j] += masses[i] * weight;
      for (auto other = rows_[i].begin(); coupled && other != rows_[i].end(); ++other) {
        double const mass = masses[i] * weight * other->second;
        if (prescribed_[other->first]) {
          impetus[j][other->first] -= mass;
        } else {
          inertia[j][other->first] += mass;
          groups.join(j, other->first);
        }
      }
    }
  }

  std::map<int, std::vector<int>> members;
  std::vector<Row> response(count);
  for (int i = 0; i < count; ++i) {
    if (prescribed_[i]) response[i][i] = 1;
    if (!prescribed_[i] && !is_dependent(i)) members[groups.root(i)].push_back(i);
  }
  for (auto const& [root, group] : members) {
    if (group.size() > kLargestCoupledGroup) throw Unsolvable{dofs_[root], true};
    auto const size = static_cast<Eigen::Index>(group.size());
    Eigen::MatrixXd mass = Eigen::MatrixXd::Zero(size, size);
    for (Eigen::Index a = 0; a < size; ++a) {
      for (auto const& [j, value] : inertia[group[a]])
        mass(a, std::lower_bound(group.begin(), group.end(), j) - group.begin()) = value;
    }
    if (mass.isZero(0)) continue;  // all its elements are absent
    Eigen::LDLT<Eigen::MatrixXd> const factors(mass);
    if (factors.vectorD().minCoeff() <= 1e-12 * factors.vectorD().maxCoeff()) throw Unsolvable{dofs_[root], false};
    Eigen::MatrixXd const inverse = factors.solve(Eigen::MatrixXd::Identity(size, size));
    for (Eigen::Index a = 0; a < size; ++a) {
      for (Eigen::Index b = 0; b < size; ++b) {
        for (auto const& [column, value] : impetus[group[b]]) response[group[a]][column] += inverse(a, b) * value;
      }
    }
  }
  SparseRows matrix;
  matrix.column_count = count;
  for (Row const& row : response) matrix.add_row(row);
  return matrix;
}

}  // namespace highfill

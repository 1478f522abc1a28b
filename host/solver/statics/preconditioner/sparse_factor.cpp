#include "host/solver/statics/preconditioner/sparse_factor.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "host/parallel/ranks.hpp"
#include "host/solver/state/elastic_energy.hpp"

namespace highfill {
namespace {

/// A pivot below this share of its diagonal entry is rounding.
constexpr double kLeastPivot = 1e-11;

struct MatrixEntry {
  int in_row, in_column;
  double amount;

  int row() const { return in_row; }
  int col() const { return in_column; }
  double value() const { return amount; }
};

/// The lower triangle of this rank's elements.
std::vector<MatrixEntry> element_entries(CoarseProblem const& problem, std::vector<int> const& row_of_dof) {
  Mesh const& mesh = problem.subdomain.model().mesh;
  SparseRows const expansion = problem.constraints.expansion();
  std::vector<MatrixEntry> entries;
  auto const energy = std::make_unique<ElasticEnergy>();
  struct Column {
    int row;
    double weight;
    double const* values;
  };
  std::vector<Column> columns;
  for (int const element : problem.elements) {
    energy->find(mesh, mesh.coordinates, element, problem.moduli(element), problem.form(element));
    Indices const nodes = mesh.nodes_of_element(element);
    columns.clear();
    for (int a = 0; a < nodes.count; ++a) {
      for (int direction = 0; direction < mesh.dimension(); ++direction) {
        for_independent_dofs(problem, expansion, nodes[a], direction, [&](Dof dof, double weight) {
          if (row_of_dof[dof] >= 0) columns.push_back({row_of_dof[dof], weight, energy->entries[a][direction]});
        });
      }
    }
    for (Column const& first : columns) {
      for (Column const& second : columns) {
        if (second.row > first.row) continue;
        double const product = std::transform_reduce(first.values, first.values + energy->rows, second.values, 0.0);
        entries.push_back({first.row, second.row, first.weight * second.weight * product});
      }
    }
  }
  return entries;
}

}  // namespace

struct SparseFactor::Factor : Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> {};

/// The entries in a column are those of a square or a cube of elements, by nested dissection (George 1973). The times
/// were measured, over that of one integration point in a sweep.
SparseFactor::Cost SparseFactor::cost(Mesh const& mesh, double nodes, double points) {
  constexpr double kPerEntry = 1.0 / 16, kPerSquare = 1.0 / 20, kToAssemble = 40;
  double const rows = mesh.dimension() * nodes;
  double const column = std::min(rows / 2, mesh.dimension() == 2 ? 4.5 * std::log2(nodes + 1) : 20 * std::cbrt(nodes));
  return {kToAssemble + kPerSquare * rows * column * column / points, kPerEntry * rows * column / points};
}

SparseFactor::SparseFactor(CoarseProblem const& problem, std::vector<double> const& springs)
    : row_of_dof_(problem.layout.dof_count(), -1) {
  Mesh const& mesh = problem.subdomain.model().mesh;
  std::vector<int> first_row(mesh.node_count());
  for (int node = 0; node < mesh.node_count(); ++node) {
    if (!problem.subdomain.owns(node)) continue;
    first_row[node] = static_cast<int>(owned_.size());
    for (Dof dof = problem.layout.dof_of(node), end = dof + mesh.dimension(); dof < end; ++dof) {
      if (problem.free[dof]) owned_.push_back(dof);
    }
  }
  std::vector<int> const counts = ranks::from_each(static_cast<int>(owned_.size()));
  int const before = std::accumulate(counts.begin(), counts.begin() + ranks::own(), 0);
  int const rows = std::accumulate(counts.begin(), counts.end(), 0);
  for (int node = 0; node < mesh.node_count(); ++node) first_row[node] += problem.subdomain.owns(node) ? before : 0;
  if (ranks::count() > 1) problem.sum_at_nodes(first_row);
  for (int node = 0; node < mesh.node_count(); ++node) {
    for (Dof dof = problem.layout.dof_of(node), end = dof + mesh.dimension(); dof < end; ++dof) {
      if (problem.free[dof]) row_of_dof_[dof] = first_row[node]++;
    }
  }
  if (rows == 0) return;

  Eigen::SparseMatrix<double> matrix(rows, rows);
  {
    std::vector<MatrixEntry> entries = element_entries(problem, row_of_dof_);
    for (Dof const dof : owned_) entries.push_back({row_of_dof_[dof], row_of_dof_[dof], springs[dof]});
    if (ranks::count() > 1) entries = ranks::joined(entries);
    matrix.setFromTriplets(entries.begin(), entries.end());
  }
  factor_ = std::make_unique<Factor>();
  factor_->compute(matrix);
  Eigen::VectorXd const diagonal = factor_->permutationP() * Eigen::VectorXd(matrix.diagonal());
  if (factor_->info() != Eigen::Success || !(factor_->vectorD().array() > kLeastPivot * diagonal.array()).all())
    factor_.reset();
}

SparseFactor::~SparseFactor() = default;

void SparseFactor::solve(double const* force, double* motion) const {
  std::vector<double> own(owned_.size());
  std::transform(owned_.begin(), owned_.end(), own.begin(), [force](Dof dof) { return force[dof]; });
  std::vector<double> const all = ranks::joined(own);
  Eigen::VectorXd const solved =
      factor_->solve(Eigen::Map<Eigen::VectorXd const>(all.data(), static_cast<Eigen::Index>(all.size())));
  for (std::size_t dof = 0; dof < row_of_dof_.size(); ++dof)
    motion[dof] = row_of_dof_[dof] < 0 ? 0 : solved(row_of_dof_[dof]);
}

}  // namespace highfill

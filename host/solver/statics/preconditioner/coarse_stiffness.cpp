#include "host/solver/statics/preconditioner/coarse_stiffness.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <map>
#include <numeric>

#include "host/parallel/ranks.hpp"
#include "host/solver/statics/preconditioner/elastic_energy.hpp"

namespace highfill {
namespace {

/// Between the modes of two aggregates, with x measured from the model's origin.
struct Coupling {
  int row = 0, column = 0;
  double entries[kCoarseModes][kCoarseModes] = {};

  void add(Coupling const& other) {
    for (int i = 0; i < kCoarseModes; ++i) {
      for (int j = 0; j < kCoarseModes; ++j) entries[i][j] += other.entries[i][j];
    }
  }
};

/// The stiffness is the sum of these and their transposes.
using Couplings = std::map<std::pair<int, int>, Coupling>;

Coupling& between(Couplings& all, int row, int column) {
  Coupling& coupling = all[{row, column}];
  coupling.row = row;
  coupling.column = column;
  return coupling;
}

/// Projects elements on the coarse motions.
class Projector {
 public:
  Projector(CoarseProblem const& problem, CoarseSpace const& space, SparseRows const& expansion)
      : problem_(problem), space_(space), expansion_(expansion), model_(problem.subdomain.model()) {}

  Couplings couplings;
  std::vector<std::pair<Dof, double>> diagonal;

  void add(int element) {
    energy_.find(model_.mesh, element, problem_.moduli(element),
                 Formulation::kHourglassFactor * model_.material_of(element).hourglass_scale);
    touched_.clear();
    Indices const nodes = model_.mesh.nodes_of_element(element);
    for (int a = 0; a < nodes.count; ++a) {
      for (int direction = 0; direction < model_.mesh.dimension(); ++direction)
        add_dof(nodes[a], direction, energy_.entries[a][direction]);
    }
    for (std::size_t i = 0; i < touched_.size(); ++i) {
      for (std::size_t j = i; j < touched_.size(); ++j) couple(i, j);
    }
  }

 private:
  using Four = double __attribute__((vector_size(32), aligned(8)));  // the modes of one direction

  double* rows_of(std::size_t touched) { return &projected_[touched * energy_.rows * kCoarseModes]; }

  void add_dof(int node, int direction, double const* entries) {
    diagonal.emplace_back(problem_.layout.dof_of(node) + direction,
                          std::transform_reduce(entries, entries + energy_.rows, entries, 0.0));
    std::vector<Dof> const& keys = problem_.constraints.dofs();
    Dof const key = Dof{kDofsPerNode} * node + direction;
    auto const found = std::lower_bound(keys.begin(), keys.end(), key);
    if (found == keys.end() || *found != key) return project(key, 1, entries);
    for (int k = expansion_.first[found - keys.begin()]; k < expansion_.first[found - keys.begin() + 1]; ++k)
      project(keys[expansion_.columns[k]], expansion_.values[k], entries);
  }

  void project(Dof key, double weight, double const* entries) {
    Dof const dof = problem_.layout.dof_of(static_cast<int>(key / kDofsPerNode)), direction = key % kDofsPerNode;
    int const leaf = space_.leaf_of_node[dof / kDofsPerNode];
    if (!problem_.free[dof + direction] || leaf < 0) return;
    int const aggregate = space_.aggregate_of_leaf[leaf];
    std::size_t const index = std::find(touched_.begin(), touched_.end(), aggregate) - touched_.begin();
    if (index == touched_.size()) {
      touched_.push_back(aggregate);
      projected_.resize(std::max(projected_.size(), touched_.size() * energy_.rows * kCoarseModes));
      std::fill_n(rows_of(index), energy_.rows * kCoarseModes, 0.0);
    }
    float const* const f = space_.nodes[dof / kDofsPerNode].functions;
    Four const functions = weight * Four{f[0], f[1], f[2], f[3]};
    Four* const modes = reinterpret_cast<Four*>(rows_of(index)) + direction;
    for (std::ptrdiff_t row = 0, rows = energy_.rows; row < rows; ++row) modes[3 * row] += entries[row] * functions;
  }

  /// What joins two aggregates belongs to the lowest that holds both, or else to their tops.
  void couple(std::size_t i, std::size_t j) {
    int a = touched_[i], b = touched_[j];
    while (a != b && std::max(a, b) >= space_.tops) {
      int& lower = a > b ? a : b;
      lower = space_.parents[lower];
    }
    Coupling& coupling = between(couplings, a, b);
    for (int first = 0; first < kCoarseModes; first += 3) {
      Four sums[3][3] = {};
      double const *left = rows_of(i) + first, *right = rows_of(j);
      for (int row = 0; row < energy_.rows; ++row, left += kCoarseModes, right += kCoarseModes) {
        HIGHFILL_UNROLL
        for (int k = 0; k < 9; ++k) sums[k / 3][k % 3] += left[k / 3] * reinterpret_cast<Four const*>(right)[k % 3];
      }
      for (int k = 0; k < 9; ++k)
        reinterpret_cast<Four*>(coupling.entries[first + k / 3])[k % 3] += (i == j ? 0.5 : 1) * sums[k / 3][k % 3];
    }
  }

  CoarseProblem const& problem_;
  CoarseSpace const& space_;
  SparseRows const& expansion_;
  Model const& model_;
  ElasticEnergy energy_;
  std::vector<int> touched_;       // the aggregates that move the element
  std::vector<double> projected_;  // [touched][row][mode]
};

Couplings project_elements(CoarseProblem const& problem, CoarseSpace const& space, std::vector<double>& diagonal) {
  constexpr int kChunk = 512, kChunksAtOnce = 64;
  std::vector<int> const& elements = problem.elements;
  SparseRows const expansion = problem.constraints.expansion();
  int const count = static_cast<int>(elements.size());
  std::vector<Projector> projectors;
  projectors.reserve(kChunksAtOnce);
  Couplings all;
  for (int first = 0; first < count; first += kChunk * kChunksAtOnce) {
    int const chunks = std::min(kChunksAtOnce, (count - first + kChunk - 1) / kChunk);
    while (static_cast<int>(projectors.size()) < chunks) projectors.emplace_back(problem, space, expansion);
    problem.for_each(chunks, [&](int chunk) {
      for (int i = first + chunk * kChunk; i < std::min(count, first + (chunk + 1) * kChunk); ++i)
        projectors[chunk].add(elements[i]);
    });
    for (Projector& projector : projectors) {
      for (auto const& [key, part] : projector.couplings) between(all, key.first, key.second).add(part);
      for (auto const& [dof, value] : projector.diagonal) diagonal[dof] += value;
      projector.couplings.clear();
      projector.diagonal.clear();
    }
  }
  return all;
}

/// Adds it and its transpose, in the aggregates' own frames, to a matrix that starts at aggregate `first`.
void add_in_frames(Coupling coupling, std::vector<CoarseFrame> const& frames, int first, Eigen::MatrixXd& matrix) {
  CoarseFrame const &of_row = frames[coupling.row], &of_column = frames[coupling.column];
  auto& k = coupling.entries;
  for (int i = 0; i < kCoarseModes; ++i) {
    int const f = i % kCoarseFunctions;
    for (int j = 0; j < kCoarseModes && f > 0; ++j)
      k[i][j] = (k[i][j] - of_row.centre[f - 1] * k[i - f][j]) / of_row.size;
  }
  for (int i = 0; i < kCoarseModes; ++i) {
    for (int j = 0; j < kCoarseModes; ++j) {
      int const f = j % kCoarseFunctions;
      double const value = f == 0 ? k[i][j] : (k[i][j] - of_column.centre[f - 1] * k[i][j - f]) / of_column.size;
      int const row = (coupling.row - first) * kCoarseModes + i, column = (coupling.column - first) * kCoarseModes + j;
      matrix(row, column) += value;
      matrix(column, row) += value;
    }
  }
}

/// Appends the rows of the inverse. Modes that repeat one another, as in a flat aggregate, are kept
/// apart by a little stiffness, which has to exceed the rounding of the change of frame.
void add_inverse(Eigen::MatrixXd matrix, std::vector<CoarseFrame> const& frames, int first, SparseRows& rows) {
  std::vector<int> moving;
  for (int start = 0; start < matrix.rows(); start += kCoarseModes) {
    auto const& [centre, size] = frames[first + start / kCoarseModes];
    double const offset = (squared(centre[0]) + squared(centre[1]) + squared(centre[2])) / squared(size);
    double const least = (1e-10 + 1e-13 * offset) * matrix.diagonal().segment(start, kCoarseModes).maxCoeff();
    for (int i = start; i < start + kCoarseModes; ++i) {
      if (matrix(i, i) > least) moving.push_back(i);
      matrix(i, i) += least;
    }
  }
  auto const count = static_cast<Eigen::Index>(moving.size());
  Eigen::MatrixXd inverse = matrix(moving, moving);
  Eigen::LLT<Eigen::MatrixXd> const factors(inverse);
  inverse = factors.solve(Eigen::MatrixXd::Identity(count, count));
  bool const sound = factors.info() == Eigen::Success && inverse.allFinite();
  std::vector<std::pair<int, double>> row;
  for (int i = 0, k = 0; i < matrix.rows(); ++i) {
    row.clear();
    if (sound && k < count && moving[k] == i) {
      for (int j = 0; j < count; ++j) row.emplace_back(first * kCoarseModes + moving[j], inverse(j, k));
      ++k;
    }
    rows.add_row(row);
  }
}

}  // namespace

CoarseStiffness find_coarse_stiffness(CoarseProblem const& problem, CoarseSpace const& space) {
  CoarseStiffness stiffness;
  stiffness.diagonal.resize(problem.layout.dof_count());
  Couplings couplings = project_elements(problem, space, stiffness.diagonal);
  for (int aggregate = space.aggregate_count() - 1; aggregate >= space.tops; --aggregate) {
    int const parent = space.parents[aggregate];
    between(couplings, parent, parent).add(between(couplings, aggregate, aggregate));
  }

  std::vector<Coupling> of_tops;
  for (auto const& [key, coupling] : couplings) {
    if (key.first < space.tops) of_tops.push_back(coupling);
  }
  Eigen::Index const modes = Eigen::Index{kCoarseModes} * space.tops;
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(modes, modes);
  for (Coupling const& coupling : ranks::joined(of_tops)) add_in_frames(coupling, space.frames, 0, matrix);
  stiffness.compliance.column_count = kCoarseModes * space.aggregate_count();
  add_inverse(matrix, space.frames, 0, stiffness.compliance);
  for (int aggregate = space.tops; aggregate < space.aggregate_count(); ++aggregate) {
    matrix.setZero(kCoarseModes, kCoarseModes);
    add_in_frames(couplings.at({aggregate, aggregate}), space.frames, aggregate, matrix);
    add_inverse(matrix, space.frames, aggregate, stiffness.compliance);
  }
  return stiffness;
}

}  // namespace highfill

#include "host/solver/statics/preconditioner/coarse_stiffness.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <map>
#include <numeric>

#include "host/parallel/ranks.hpp"
#include "host/solver/state/elastic_energy.hpp"

namespace highfill {
namespace {

/// The levels overlap, so their sum overshoots most in the longest waves. This saves 2 % of the sweeps.
constexpr double kWeightOfTops = 0.7;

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
    energy_.find(model_.mesh, model_.mesh.coordinates, element, problem_.moduli(element), problem_.form(element));
    touched_.clear();
    Indices const nodes = model_.mesh.nodes_of_element(element);
    if (int const aggregate = sole_aggregate(nodes); aggregate >= 0) return add_inner(element, aggregate);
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

  /// The aggregate that moves all the nodes of a solid element freely, or -1.
  int sole_aggregate(Indices const& nodes) const {
    if (model_.mesh.dimension() < 3 || !problem_.constraints.dofs().empty()) return -1;
    int const leaf = space_.leaf_of_node[problem_.layout.dof_of(nodes[0]) / kDofsPerNode];
    for (int const node : nodes) {
      Dof const dof = problem_.layout.dof_of(node);
      bool const is_free = problem_.free[dof] && problem_.free[dof + 1] && problem_.free[dof + 2];
      if (!is_free || problem_.pinned[node] || space_.leaf_of_node[dof / kDofsPerNode] != leaf) return -1;
    }
    return leaf < 0 ? -1 : space_.aggregate_of_leaf[leaf];
  }

  /// Such an element has the aggregate's own uniform strain.
  void add_inner(int element, int aggregate) {
    Indices const nodes = model_.mesh.nodes_of_element(element);
    for (int a = 0; a < nodes.count; ++a) {
      for (int direction = 0; direction < 3; ++direction)
        add_diagonal(nodes[a], direction, energy_.entries[a][direction]);
    }
    Moduli<double> const moduli = problem_.moduli(element);
    double const half_lame = 0.5 * energy_.volume * moduli.lame(), half_shear = 0.5 * energy_.volume * moduli.shear;
    auto& k = between(couplings, aggregate, aggregate).entries;
    auto const mode = [](int direction, int along) { return kCoarseFunctions * direction + along + 1; };
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) {
        k[mode(i, i)][mode(j, j)] += half_lame;
        k[mode(i, j)][mode(i, j)] += half_shear;
        k[mode(i, j)][mode(j, i)] += half_shear;
      }
    }
  }

  void add_diagonal(int node, int direction, double const* entries) {
    diagonal.emplace_back(problem_.layout.dof_of(node) + direction,
                          std::transform_reduce(entries, entries + energy_.rows, entries, 0.0));
  }

  void add_dof(int node, int direction, double const* entries) {
    add_diagonal(node, direction, entries);
    for_independent_dofs(problem_, expansion_, node, direction,
                         [&](Dof dof, double weight) { project(dof, weight, entries); });
  }

  void project(Dof dof, double weight, double const* entries) {
    Dof const direction = dof % kDofsPerNode;
    int const leaf = space_.leaf_of_node[dof / kDofsPerNode];
    if (!problem_.free[dof] || leaf < 0) return;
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

Couplings project_elements(CoarseProblem const& problem, CoarseSpace const& space, double* diagonal) {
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

/// Appends the rows of the inverse, times the weight. Modes that repeat one another, as in a flat aggregate, are kept
/// apart by a little stiffness, which has to exceed the rounding of the change of frame.
void add_inverse(CoarseProblem const& problem, Eigen::MatrixXd matrix, std::vector<CoarseFrame> const& frames,
                 int first, double weight, SparseRows& rows) {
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
  inverse.setIdentity();
  // By symmetry a panel of columns is needed only from its diagonal down, and only the factor's last corner gives that.
  constexpr int kPanel = 48;
  auto const invert = [&](int panel) {
    Eigen::Index const start = Eigen::Index{kPanel} * panel, rest = count - start;
    auto columns = inverse.block(start, start, rest, std::min<Eigen::Index>(kPanel, rest));
    auto const lower = factors.matrixLLT().bottomRightCorner(rest, rest).triangularView<Eigen::Lower>();
    lower.solveInPlace(columns);
    lower.transpose().solveInPlace(columns);
  };
  int const panels = static_cast<int>((count + kPanel - 1) / kPanel);
  if (panels == 1) invert(0);
  // Early panels cost the most, so each thread gets some.
  if (panels > 1) problem.for_each(panels, [&](int i) { invert(2 * i < panels ? 2 * i : 2 * (panels - i) - 1); });
  bool const sound = factors.info() == Eigen::Success && inverse.allFinite();
  std::vector<std::pair<int, double>> row;
  for (int i = 0, k = 0; i < matrix.rows(); ++i) {
    row.clear();
    if (sound && k < count && moving[k] == i) {
      for (int j = 0; j < count; ++j)
        row.emplace_back(first * kCoarseModes + moving[j], weight * inverse(std::max(j, k), std::min(j, k)));
      ++k;
    }
    rows.add_row(row);
  }
}

}  // namespace

SparseRows find_coarse_compliance(CoarseProblem const& problem, CoarseSpace const& space, double* diagonal) {
  Couplings couplings = project_elements(problem, space, diagonal);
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
  SparseRows compliance;
  compliance.column_count = kCoarseModes * space.aggregate_count();
  add_inverse(problem, matrix, space.frames, 0, kWeightOfTops, compliance);
  for (int aggregate = space.tops; aggregate < space.aggregate_count(); ++aggregate) {
    matrix.setZero(kCoarseModes, kCoarseModes);
    add_in_frames(couplings.at({aggregate, aggregate}), space.frames, aggregate, matrix);
    add_inverse(problem, matrix, space.frames, aggregate, 1, compliance);
  }
  return compliance;
}

}  // namespace highfill

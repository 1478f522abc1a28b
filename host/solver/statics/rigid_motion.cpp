#include "host/solver/statics/rigid_motion.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <set>

#include "mesh/disjoint_sets.hpp"

namespace highfill {
namespace {

/// A rigid motion is free if the supports resist it by no more than rounding.
constexpr double kRoundingOfSupport = 1e-12;

/// Loads whose resultant is below this share of their sum count as balanced, since decks round their numbers.
constexpr double kBalancedLoads = 1e-5;

using Motions = std::array<double, 6>;  // three translations and three rotations

/// A connected piece of the model, or what one rank owns of it.
struct Piece {
  int name = 0;  // its lowest node, in the whole model
  Box box;
  std::array<Motions, 6> held{};  // the Gram matrix of the rigid motions over the supported DOFs
  Motions resultant{};
  double all_loads = 0;
  bool has_support = false, has_equation = false;  // an infinite element counts as an equation

  void add(Piece const& other) {
    if (other.box.low[0] <= other.box.high[0]) {
      box.include(other.box.low);
      box.include(other.box.high);
    }
    for (int k = 0; k < 6; ++k) {
      resultant[k] += other.resultant[k];
      for (int j = 0; j < 6; ++j) held[k][j] += other.held[k][j];
    }
    all_loads += other.all_loads;
    has_support = has_support || other.has_support;
    has_equation = has_equation || other.has_equation;
  }
};

using Pieces = std::map<int, Piece>;

/// Of all ranks.
Pieces joined(Pieces const& own) {
  std::vector<Piece> list;
  for (auto const& [name, piece] : own) list.emplace_back(piece).name = name;
  Pieces all;
  for (Piece const& piece : ranks::joined(list)) all[piece.name].add(piece);
  return all;
}

/// Gives the pieces that meet at shared nodes the lowest of their names.
void join_across_ranks(Body const& body, std::vector<int>& names) {
  std::vector<int> owners_names(names.size());
  for (int node = 0; node < static_cast<int>(names.size()); ++node)
    owners_names[node] = body.subdomain.owns(node) ? names[node] : 0;
  body.exchange.sum_at_nodes(owners_names);
  std::set<std::array<int, 2>> own_links;
  for (std::size_t node = 0; node < names.size(); ++node) {
    if (names[node] != owners_names[node]) own_links.insert({names[node], owners_names[node]});
  }
  auto const links = ranks::joined(std::vector<std::array<int, 2>>(own_links.begin(), own_links.end()));
  std::vector<int> linked;
  for (auto const& link : links) linked.insert(linked.end(), link.begin(), link.end());
  std::sort(linked.begin(), linked.end());
  auto const index_of = [&linked](int name) {
    return static_cast<int>(std::lower_bound(linked.begin(), linked.end(), name) - linked.begin());
  };
  DisjointSets sets(static_cast<int>(linked.size()));
  for (auto const& link : links) sets.join(index_of(link[0]), index_of(link[1]));
  for (int& name : names) {
    if (std::binary_search(linked.begin(), linked.end(), name)) name = linked[sets.root(index_of(name))];
  }
}

/// For each node, the name of the piece that it lies in.
std::vector<int> name_pieces(Body const& body) {
  Mesh const& mesh = body.model.mesh;
  DisjointSets sets(mesh.node_count());
  for (int element = 0; element < mesh.element_count(); ++element) {
    if (!body.element_active(element)) continue;
    for (int const node : mesh.nodes_of_element(element)) sets.join(mesh.nodes_of_element(element)[0], node);
  }
  for (TiedNode const& tie : body.model.ties) {
    if (body.active_set().weights_in_force(tie) != nullptr) sets.join(tie.node, tie.at_point.begin()->first);
  }
  std::vector<int> names(mesh.node_count());
  for (int node = 0; node < mesh.node_count(); ++node)
    names[node] = body.subdomain.whole_index(Site::kNode, sets.root(node));
  if (ranks::count() > 1) join_across_ranks(body, names);
  return names;
}

/// Eliminates the motions that the supports stop. Returns the others, each with the resultant of the loads on it.
std::map<int, double> free_motions(Piece piece) {
  double const scale = piece.held[0][0] + piece.held[1][1] + piece.held[2][2];
  std::map<int, double> free;
  for (int k = 0; k < 6 && !piece.has_equation; ++k) {
    if (piece.held[k][k] <= kRoundingOfSupport * scale) {
      free[k] = piece.resultant[k];
      continue;
    }
    for (int i = k + 1; i < 6; ++i) {
      double const share = piece.held[i][k] / piece.held[k][k];
      for (int j = k; j < 6; ++j) piece.held[i][j] -= share * piece.held[k][j];
      piece.resultant[i] -= share * piece.resultant[k];
    }
  }
  return free;
}

/// The first free motion that the loads drive, or -1.
int unbalanced_motion(Piece const& piece) {
  for (auto const& [motion, resultant] : free_motions(piece)) {
    if (std::abs(resultant) > kBalancedLoads * piece.all_loads) return motion;
  }
  return -1;
}

/// Of all ranks, with their supports and loads.
Pieces pieces_of(Body const& body, DeviceArray<DofStatus> const& status) {
  std::vector<int> const names = name_pieces(body);
  std::vector<Point> const geometry = body.geometry();
  auto const loads = on_host(body.external);
  auto const supports = on_host(status);
  auto const counts = [&body](int node) { return body.node_active(node) && body.subdomain.owns(node); };
  bool const on_axis = body.model.mesh.space == Space::kAxisymmetric;  // a ring cannot move outwards freely
  Pieces own;
  for (int node = 0; node < static_cast<int>(names.size()); ++node) {
    if (counts(node)) own[names[node]].box.include(geometry[node]);
  }
  Pieces const outlines = joined(own);
  for (int node = 0; node < static_cast<int>(names.size()); ++node) {
    if (!counts(node)) continue;
    Piece& piece = own[names[node]];
    Box const& box = outlines.at(names[node]).box;
    Point arm = box.centre();
    double const size = box.diagonal();
    for (int i = 0; i < 3; ++i) arm[i] = (geometry[node][i] - arm[i]) / size;
    for (int i = 0; i < 3; ++i) {
      Dof const dof = body.layout.dof_of(node) + i;
      bool const holds = supports(dof) != kFree || (i == 0 && on_axis) || i == body.model.mesh.dimension();
      if (!holds && loads(dof) == 0) continue;
      Motions motion{};
      motion[i] = 1;
      motion[3 + (i + 1) % 3] = arm[(i + 2) % 3];
      motion[3 + (i + 2) % 3] = -arm[(i + 1) % 3];
      piece.has_support = piece.has_support || supports(dof) != kFree;
      piece.all_loads += std::abs(loads(dof));
      for (int k = 0; k < 6; ++k) {
        piece.resultant[k] += loads(dof) * motion[k];
        for (int j = 0; j < 6 && holds; ++j) piece.held[k][j] += motion[k] * motion[j];
      }
    }
  }
  // An equation can hold a part in ways that this does not see, so relaxation has to judge it.
  for (Equation const& equation : body.model.equations) {
    for (Term const& term : equation) own[names[term.node]].has_equation = true;
  }
  Mesh const& mesh = body.model.mesh;
  for (int element = 0; element < mesh.element_count(); ++element) {
    if (mesh.kind_at(element).infinite && body.element_active(element))
      own[names[mesh.nodes_of_element(element)[0]]].has_equation = true;
  }
  return joined(own);
}

}  // namespace

bool expect_held(StepContext const& context, DeviceArray<DofStatus> const& status, bool even_unloaded) {
  Body const& body = context.body;
  bool all_held = true;
  for (auto const& [name, piece] : pieces_of(body, status)) {
    all_held = all_held && free_motions(piece).empty();
    int const motion = unbalanced_motion(piece);
    // In finite strain a part may swing round until the load's moment is gone.
    bool const moves = motion >= 0 && (motion < 3 || !body.finite_strain);
    if (!moves && (!even_unloaded || piece.has_support || piece.has_equation)) continue;
    int const node = body.subdomain.first_from(Site::kNode, name);
    bool const is_here = node < body.model.mesh.node_count() && body.subdomain.whole_index(Site::kNode, node) == name;
    if (!moves) {
      context.warn(fmt::format(
          "nothing holds the part with {}; if it is meant to be joined to the rest, merge its nodes or add a *TIE",
          context.describe_node(is_here ? node : -1)));
      continue;
    }
    throw AnalysisFailure(
        context.at(0, fmt::format("no equilibrium: nothing holds the part with {} against the load, which {} {}; add a "
                                  "*BOUNDARY or join the part to the rest",
                                  context.describe_node(is_here ? node : -1),
                                  motion < 3 ? "pushes it along" : "turns it about", "xyz"[motion % 3])));
  }
  return all_held;
}

}  // namespace highfill

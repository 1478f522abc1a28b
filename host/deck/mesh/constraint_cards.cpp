// *EQUATION and *TIE.
#include <fmt/format.h>

#include <algorithm>

#include "host/deck/reading.hpp"
#include "host/support/text.hpp"
#include "mesh/tie_by_shape.hpp"

namespace highfill {
namespace {

/// A term as written: it stands for one term in each of as many equations as the first has members.
struct WrittenTerm {
  std::vector<int> nodes;
  int direction;
  double coefficient;
};

/// Sets pair off in the order of their labels, or if UNSORTED in the order given.
std::vector<int> nodes_in_order(Row const& row, int field, std::string const& instance, Reading const& reading) {
  IndexSet const members = reading.names.nodes.members(row, field, instance);
  for (auto const& [name, in_order] : reading.names.unsorted_node_sets) {
    if (reading.names.nodes.sets.at(name) == members) return in_order;
  }
  Mesh const& mesh = reading.model.mesh;
  auto const key = [&mesh](int node) { return std::pair(mesh.instance_of_node(node), mesh.node_labels[node]); };
  std::vector<int> nodes = *members;
  std::sort(nodes.begin(), nodes.end(), [&key](int a, int b) { return key(a) < key(b); });
  return nodes;
}

WrittenTerm read_term(Row const& row, int field, std::string const& instance, Reading const& reading) {
  return {nodes_in_order(row, field, instance, reading), reading.direction_in(row, field + 1),
          row.real(field + 2, "the coefficient")};
}

void read_equations(Card const& card, std::string const& instance, Reading& reading) {
  for (int line = 0; line < card.row_count();) {
    Row const head = card.row(line++);
    if (head.size() == 0) continue;
    head.expect_at_most(1, "the number of terms");
    int const count = head.integer(0, "the number of terms");
    if (count < 2)
      throw head.problem(fmt::format("the number of terms is {}; use 2 or more, or *BOUNDARY to fix a node", count));
    std::vector<WrittenTerm> terms;
    while (static_cast<int>(terms.size()) < count) {
      if (line == card.row_count())
        throw head.problem(fmt::format("{} terms are announced and {} follow; add the rest", count, terms.size()));
      Row const row = card.row(line++);
      row.expect_at_most(3 * std::min(count - static_cast<int>(terms.size()), 1000),
                         "node or set, degree of freedom, coefficient, for each term");
      for (int field = 0; field < row.size(); field += 3) {
        WrittenTerm const& term = terms.emplace_back(read_term(row, field, instance, reading));
        if (terms[0].coefficient == 0) throw row.problem("the first coefficient is 0; start with a term that counts");
        if (!term.nodes.empty() && (term.nodes.size() == 1 || term.nodes.size() == terms[0].nodes.size())) continue;
        throw row.problem(
            fmt::format("\"{}\" has {} nodes and the first term has {}; use sets of one size, or one node after a set",
                        row.text(field), term.nodes.size(), terms[0].nodes.size()));
      }
    }
    for (std::size_t member = 0; member < terms[0].nodes.size(); ++member) {
      Equation& equation = reading.model.equations.emplace_back();
      for (WrittenTerm const& term : terms)
        equation.push_back({term.nodes[term.nodes.size() == 1 ? 0 : member], term.direction, term.coefficient});
    }
  }
}

bool has_dynamic_step(Deck const& deck) {
  return std::any_of(deck.steps.begin(), deck.steps.end(),
                     [](Section const& step) { return step.find("DYNAMIC") != nullptr; });
}

std::vector<int> nodes_of(Mesh const& mesh, std::vector<Face> const& faces) {
  std::vector<int> nodes;
  for (Face const& face : faces) {
    Side const side = mesh.side_of(face);
    nodes.insert(nodes.end(), side.nodes.begin(), side.nodes.end());
  }
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

void tie_pair(Row const& row, std::string const& instance, TieRequest request, bool over_area, Reading& reading) {
  Mesh& mesh = reading.model.mesh;
  row.expect_at_most(2, "secondary surface, main surface");
  if (IndexSet const nodes = reading.names.node_surface(row, 0, instance)) {
    request.secondary_nodes = *nodes;
  } else {
    FaceSet const faces = reading.names.surface(row, 0, instance);
    request.secondary_nodes = nodes_of(mesh, *faces);
    if (over_area) request.secondary_faces = *faces;
  }
  request.main_faces = *reading.names.surface(row, 1, instance);
  auto const has_quadratic = [&mesh](std::vector<Face> const& faces) {
    return std::any_of(faces.begin(), faces.end(),
                       [&mesh](Face const& face) { return mesh.shape_of(face.element).is_quadratic(); });
  };
  bool const by_shape =
      mesh.dimension() == 2 || has_quadratic(request.main_faces) || has_quadratic(request.secondary_faces);
  std::vector<TiedNode> const tied = by_shape ? tie_by_shape(mesh, request) : tie_surfaces(mesh, request);
  auto const is_between_nodes = [](TiedNode const& node) { return node.at_point.size() > 1; };
  if (by_shape && std::any_of(tied.begin(), tied.end(), is_between_nodes)) {
    if (has_quadratic(request.main_faces) && has_dynamic_step(reading.deck))
      throw row.problem(
          "in dynamics, quadratic faces can be tied only where their nodes match; make them match, or use linear "
          "elements for the main surface");
    if (!request.secondary_faces.empty())
      reading.diagnostics.warning(
          row.problem("plane and quadratic elements are tied NODE TO SURFACE, which disturbs the stress beside the "
                      "joint unless one mesh refines the other"));
  }
  reading.model.ties.insert(reading.model.ties.end(), tied.begin(), tied.end());

  std::vector<int> joined = nodes_of(mesh, request.main_faces), loose;
  for (TiedNode const& node : tied) joined.push_back(node.node);
  std::sort(joined.begin(), joined.end());
  std::set_difference(request.secondary_nodes.begin(), request.secondary_nodes.end(), joined.begin(), joined.end(),
                      std::back_inserter(loose));
  if (loose.empty()) return;
  if (loose.size() == request.secondary_nodes.size()) {
    throw row.problem(fmt::format("no node of {} is near {}; check the faces, or give a larger POSITION TOLERANCE",
                                  row.text(0), row.text(1)));
  }
  reading.diagnostics.warning(row.problem(
      fmt::format("{} of the {} nodes of {} are too far from {} and stay free, first node {}; a larger POSITION "
                  "TOLERANCE ties them",
                  loose.size(), request.secondary_nodes.size(), row.text(0), row.text(1), mesh.node_name(loose[0]))));
}

void read_tie(Card const& card, std::string const& instance, Reading& reading) {
  TieRequest request;
  request.adjust = card.yes_or("ADJUST", true);
  request.tolerance = card.real_or("POSITION TOLERANCE", -1);
  if (card.has("POSITION TOLERANCE") && request.tolerance < 0) {
    throw card.problem(fmt::format("POSITION TOLERANCE is {}; use 0 or more", request.tolerance));
  }
  bool over_area = card.choice("TYPE", {"SURFACE TO SURFACE", "NODE TO SURFACE"}) == 0;
  if (over_area && has_dynamic_step(reading.deck)) {
    over_area = false;  // some of its weights are negative, so lumping the mass by them need not be stable
    if (card.has("TYPE"))
      reading.diagnostics.warning(card.problem("a deck with a dynamic step is tied NODE TO SURFACE in all its steps"));
  }
  if (card.row_count() == 0) throw card.problem("it names no surfaces; add a line of: secondary surface, main surface");
  card.for_rows(reading.diagnostics, [&](Row const& row) {
    if (row.size() > 0) tie_pair(row, instance, request, over_area, reading);
  });
}

}  // namespace

void read_constraints(Reading& reading) {
  reading.for_cards(Reader::kEquations, [&reading](Card const& card, std::string const& instance) {
    read_equations(card, instance, reading);
  });
  reading.for_cards(Reader::kTies,
                    [&reading](Card const& card, std::string const& instance) { read_tie(card, instance, reading); });
}

}  // namespace highfill

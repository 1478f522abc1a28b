// Parts and instances become one mesh.
#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "host/deck/reading.hpp"

namespace highfill {
namespace {

/// An instance's translation, and then its rotation about an axis.
class Placement {
 public:
  Placement() = default;

  explicit Placement(Card const& card) {
    if (card.row_count() > 2)
      throw card.row(2).problem("there are more than two data lines; give a translation and a rotation");
    Row const move = card.row(0), turn = card.row(1);
    move.expect_at_most(3, "x, y, z");
    turn.expect_at_most(7, "two points on the axis, angle");
    shift_ = vector_in(move, 0, "the translation");
    pivot_ = vector_in(turn, 0, "the axis's first point");
    axis_ = vector_in(turn, 3, "the axis's second point") - pivot_;
    angle_ = turn.real_or(6, 0, "the angle") * kRadiansPerDegree;
    if (angle_ == 0) return;
    if (dot(axis_, axis_) == 0) throw turn.problem("the two points of the axis coincide; move one");
    axis_ = unit_along(axis_);
  }

  Point operator()(Point const& point) const {
    Vector<double> x = vector_of(point) + shift_;
    if (angle_ != 0) {
      Vector<double> const along = dot(axis_, x - pivot_) * axis_, across = x - pivot_ - along;
      x = pivot_ + along + std::cos(angle_) * across + std::sin(angle_) * cross(axis_, across);
    }
    return point_of(x);
  }

 private:
  Vector<double> shift_{}, pivot_{}, axis_{};
  double angle_ = 0;
};

/// Room still grows geometrically, for a deck of many instances.
template <class List>
void make_room(List& list, List const& more) {
  if (list.size() + more.size() > list.capacity()) list.reserve(list.size() + std::max(list.size(), more.size()));
}

class InstanceBuilder {
 public:
  InstanceBuilder(Reading& reading, std::string const& name)
      : reading_(reading),
        mesh_(reading.model.mesh),
        name_(name),
        nodes_(reading.names.nodes.labels[name]),
        elements_(reading.names.elements.labels[name]) {
    mesh_.instances.push_back({name, mesh_.node_count(), mesh_.element_count()});
  }

  void add_nodes(Scope const& scope, Placement const& place) {
    nodes_.expect(scope.mesh.node_labels);
    make_room(mesh_.coordinates, scope.mesh.coordinates);
    make_room(mesh_.node_labels, scope.mesh.node_labels);
    std::vector<int> indices(scope.mesh.node_count());
    for (int i = 0; i < scope.mesh.node_count(); ++i) {
      int const label = scope.mesh.node_labels[i];
      Point const position = place(scope.mesh.coordinates[i]);
      int const before = nodes_.add(label, mesh_.node_count());
      indices[i] = before == LabelMap::kAbsent ? mesh_.add_node(label, position) : before;
      if (mesh_.coordinates[indices[i]] == position) continue;
      reading_.diagnostics.error({scope.node_lines[i], "*NODE",
                                  fmt::format("node {} is defined twice, in different places; renumber one", label)});
    }
    add_sets(reading_.names.nodes, scope.node_sets, indices);
  }

  void add_elements(Scope const& scope) {
    elements_.expect(scope.mesh.element_labels);
    make_room(mesh_.corners, scope.mesh.corners);
    make_room(mesh_.first_corner, scope.mesh.first_corner);
    make_room(mesh_.element_labels, scope.mesh.element_labels);
    make_room(reading_.element_lines, scope.element_lines);
    for (int const label : scope.refused_elements) elements_.add(label, LabelMap::kRefused);
    std::vector<int> indices(scope.mesh.element_count(), LabelMap::kRefused);
    for (int i = 0; i < scope.mesh.element_count(); ++i) {
      reading_.diagnostics.attempt([&] { indices[i] = add_element(scope, i); });
      if (indices[i] < 0) elements_.add(scope.mesh.element_labels[i], LabelMap::kRefused);
    }
    add_sets(reading_.names.elements, scope.element_sets, indices);
  }

 private:
  int add_element(Scope const& scope, int i) {
    int const label = scope.mesh.element_labels[i];
    auto const problem = [&](std::string const& message) {
      return Problem(scope.element_lines[i], "*ELEMENT", message);
    };
    int corners[kMostElementNodes];
    int count = 0;
    for (int const node : scope.mesh.nodes_of_element(i)) {
      corners[count] = nodes_.find(node);
      if (corners[count++] < 0)
        throw problem(fmt::format("element {} names node {}, which is not defined; add it to *NODE", label, node));
    }
    ElementType const type = scope.mesh.types[i];
    bool const outlines = kind_of(type).shape->dimension < mesh_.dimension();
    int const index = outlines ? kFirstOutline + reading_.outlines.element_count() : mesh_.element_count();
    if (elements_.add(label, index) != LabelMap::kAbsent) {
      throw problem(fmt::format("element {} is defined twice; renumber one", label));
    }
    (outlines ? reading_.outline_lines : reading_.element_lines).push_back(scope.element_lines[i]);
    (outlines ? reading_.outlines : mesh_).add_element(label, type, corners);
    return index;
  }

  void add_sets(Catalogue& catalogue, std::vector<SetRange> const& ranges, std::vector<int> const& indices) const {
    std::map<std::string, std::vector<int>> sets;
    for (SetRange const& range : ranges) {
      std::copy_if(indices.begin() + range.first, indices.begin() + range.end, std::back_inserter(sets[range.name]),
                   [](int index) { return index >= 0; });
    }
    for (auto& [name, members] : sets) catalogue.extend(qualified_name(name_, name), std::move(members));
  }

  Reading& reading_;
  Mesh& mesh_;
  std::string name_;
  LabelMap &nodes_, &elements_;
};

void add_instance(Reading& reading, std::string const& name, std::vector<Scope const*> const& scopes,
                  Placement const& place) {
  reading.placements[name] = place;
  InstanceBuilder builder(reading, name);
  for (Scope const* scope : scopes) builder.add_nodes(*scope, place);
  for (Scope const* scope : scopes) builder.add_elements(*scope);
  for (Scope const* scope : scopes) {
    for (Card const& card : scope->cards) reading.cards.push_back({&card, name});
  }
}

/// That of the elements with the most dimensions.
Space space_of(Deck const& deck) {
  std::vector<Scope const*> scopes{&deck.root};
  for (InstanceScope const& instance : deck.instances) {
    scopes.push_back(&instance.scope);
    auto const part = instance.head.has("PART") ? deck.parts.find(instance.head.name("PART")) : deck.parts.end();
    if (part != deck.parts.end()) scopes.push_back(&part->second);
  }
  std::optional<Space> plane;
  for (Scope const* scope : scopes) {
    for (ElementType const type : scope->mesh.types) {
      ElementKind const& kind = kind_of(type);
      if (kind.shape->dimension == 3) return Space::kSolid;
      if (kind.shape->dimension == 2 && !plane)
        plane = kind.space == Space::kAxisymmetric ? kind.space : Space::kPlaneStrain;
    }
  }
  return plane.value_or(Space::kSolid);
}

}  // namespace

void assemble_mesh(Reading& reading) {
  Deck& deck = reading.deck;
  reading.diagnostics.attempt([&] { reading.model.mesh.space = space_of(deck); });
  reading.names.nodes.assembly_name = reading.names.elements.assembly_name = deck.assembly_name;
  for (InstanceScope const& instance : deck.instances) {
    reading.diagnostics.attempt([&] {
      std::string const name = instance.head.name("NAME"), part = instance.head.name("PART");
      if (reading.names.nodes.labels.count(name) > 0) {
        throw instance.head.problem(fmt::format("the name {} is used twice; rename one", name));
      }
      if (deck.parts.count(part) == 0) {
        throw instance.head.problem(fmt::format("there is no part \"{}\"; define it or correct the name", part));
      }
      Placement place;
      reading.diagnostics.attempt([&] { place = Placement(instance.head); });
      add_instance(reading, name, {&deck.parts.at(part), &instance.scope}, place);
    });
  }
  add_instance(reading, "", {&deck.root}, {});
  for (Card const& card : deck.definitions) reading.cards.push_back({&card, ""});
}

}  // namespace highfill

// Parts and instances become one mesh.
#include <fmt/format.h>

#include <cmath>
#include <numeric>
#include <unordered_set>

#include "host/deck/reading.hpp"
#include "host/user/routines.hpp"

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

void add_card(Reading& reading, PlacedCard const& placed) {
  reading.cards.push_back(placed);
  if (placed.card->is_for(Reader::kSets)) reading.set_additions.push_back({placed, placed.card->is("NSET")});
}

class InstanceBuilder {
 public:
  InstanceBuilder(Reading& reading, std::string const& name, std::string const& shown)
      : reading_(reading),
        mesh_(reading.model.mesh),
        name_(name),
        nodes_(reading.names.nodes.labels[name]),
        elements_(reading.names.elements.labels[name]) {
    mesh_.instances.push_back({shown, mesh_.node_count(), mesh_.element_count()});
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
      mesh_.coordinates[indices[i]] = position;
      reading_.diagnostics.warning(
          {scope.node_lines[i], "*NODE",
           fmt::format(
               "node {} is defined twice, in different places, and takes this one; renumber one if they are two nodes",
               label)});
    }
    note_sets(scope, true, indices);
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
    note_sets(scope, false, indices);
  }

  /// Once its nodes and elements are there.
  void add_cards(Scope const& scope) {
    for (std::size_t i = 0; i <= scope.cards.size(); ++i) {
      auto const end = listed_.lower_bound({&scope, i + 1, false, ""});
      for (auto own = listed_.lower_bound({&scope, i, false, ""}); own != end; ++own) {
        SetAddition& addition = reading_.set_additions.emplace_back();
        addition.of_nodes = std::get<bool>(own->first);
        addition.name = qualified_name(name_, std::get<std::string>(own->first));
        addition.members = std::move(own->second);
      }
      if (i < scope.cards.size()) add_card(reading_, {&scope.cards[i], name_});
    }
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

  void note_sets(Scope const& scope, bool of_nodes, std::vector<int> const& indices) {
    for (SetRange const& range : of_nodes ? scope.node_sets : scope.element_sets) {
      std::copy_if(indices.begin() + range.first, indices.begin() + range.end,
                   std::back_inserter(listed_[{&scope, range.cards_before, of_nodes, range.name}]),
                   [](int index) { return index >= 0; });
    }
  }

  Reading& reading_;
  Mesh& mesh_;
  std::string name_;
  LabelMap &nodes_, &elements_;
  std::map<std::tuple<Scope const*, std::size_t, bool, std::string>, std::vector<int>> listed_;  // as in a SetRange
};

void add_instance(Reading& reading, std::string const& name, std::string const& shown,
                  std::vector<Scope const*> const& scopes, Placement const& place) {
  reading.placements[name] = place;
  InstanceBuilder builder(reading, name, shown);
  for (Scope const* scope : scopes) builder.add_nodes(*scope, place);
  for (Scope const* scope : scopes) builder.add_elements(*scope);
  for (Scope const* scope : scopes) builder.add_cards(*scope);
}

/// Where instances repeat a label, user subroutines are shown 1, 2, 3 and so on, as in Abaqus.
std::vector<int> numbers_for_routines(Mesh const& mesh, std::vector<int> const& labels) {
  if (user_routines().file.empty() || mesh.instances.size() < 2 ||
      std::unordered_set<int>(labels.begin(), labels.end()).size() == labels.size())
    return {};
  std::vector<int> numbers(labels.size());
  std::iota(numbers.begin(), numbers.end(), 1);
  return numbers;
}

/// That of the elements with the most dimensions.
Space space_of(Deck const& deck) {
  std::vector<Scope const*> scopes{&deck.root};
  for (InstanceScope const& instance : deck.instances) {
    scopes.push_back(&instance.scope);
    auto const part = instance.head.has("PART") ? find_named(deck.parts, instance.head.name("PART")) : deck.parts.end();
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
  reading.names.nodes.diagnostics = reading.names.elements.diagnostics = &reading.diagnostics;
  std::map<std::string, bool> instances;
  for (InstanceScope const& instance : deck.instances) instances[instance.head.name("NAME")];
  for (InstanceScope const& instance : deck.instances) {
    reading.diagnostics.attempt([&] {
      std::string const name = instance.head.name("NAME"), part = instance.head.name("PART");
      if (reading.names.nodes.labels.count(name) > 0) {
        throw instance.head.problem(fmt::format("the name {} is used twice; rename one", name));
      }
      auto const found = find_named(deck.parts, part);
      if (found == deck.parts.end()) {
        throw instance.head.problem(fmt::format("there is no part \"{}\"; define it or correct the name", part));
      }
      Placement place;
      reading.diagnostics.attempt([&] { place = Placement(instance.head); });
      add_instance(reading, name, shown_name(instances, instance.head.written("NAME")),
                   {&found->second, &instance.scope}, place);
    });
  }
  add_instance(reading, "", "", {&deck.root}, {});
  for (Card const& card : deck.definitions) add_card(reading, {&card, ""});
  Model& model = reading.model;
  model.node_numbers = numbers_for_routines(model.mesh, model.mesh.node_labels);
  model.element_numbers = numbers_for_routines(model.mesh, model.mesh.element_labels);
}

}  // namespace highfill

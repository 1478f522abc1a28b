// *SOLID SECTION gives elements their materials, and *ORIENTATION their axes.
#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "host/deck/reading.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

/// A section in a part names that part's orientation, which moves with the instance, or else one outside the parts.
PlacedCard orientation_card(Card const& section, std::string const& instance, Reading const& reading) {
  std::string const name = section.name("ORIENTATION");
  for (std::string const& scope : {instance, std::string()}) {
    for (PlacedCard const& placed : reading.cards) {
      if (placed.instance == scope && placed.card->is("ORIENTATION") && placed.card->name("NAME") == name)
        return placed;
    }
  }
  throw section.problem(fmt::format("there is no *ORIENTATION named \"{}\"; define it", name));
}

Orientation read_orientation(PlacedCard const& placed, Reading const& reading) {
  Card const& card = *placed.card;
  card.choice("DEFINITION", {"COORDINATES"});
  bool const cylinder = card.choice("SYSTEM", {"RECTANGULAR", "CYLINDRICAL"}) == 1;
  if (card.row_count() > 2)
    throw card.row(2).problem("there are more than two data lines; give the points and a rotation");
  Row const points = card.row(0), turn = card.row(1);
  points.expect_at_most(9, "point a, point b, origin");
  turn.expect_at_most(2, "axis, angle");
  auto const point = [&](int first) {
    auto const at = [&](int i) { return points.real_or(first + i, 0, "the coordinate"); };
    Point const x = reading.placements.at(placed.instance)({at(0), at(1), at(2)});
    return Vector<double>{x[0], x[1], x[2]};
  };
  Orientation const own{cylinder ? Orientation::System::kCylindrical : Orientation::System::kRectangular,
                        point(0),
                        point(3),
                        point(6),
                        turn.has(0) ? turn.integer(0, "the axis") - 1 : 0,
                        turn.real_or(1, 0, "the angle") * kRadiansPerDegree};
  if (own.turned_about < 0 || own.turned_about > 2)
    throw turn.problem(fmt::format("the axis is {}; use 1, 2 or 3", own.turned_about + 1));
  Vector<double> const a = own.a - own.origin, b = own.b - own.origin, span = cylinder ? b - a : cross(a, b);
  if (!(dot(span, span) > (cylinder ? 0 : 1e-16 * dot(a, a) * dot(b, b))))
    throw points.problem(cylinder ? "the two points of the axis coincide; move one"
                                  : "points a and b lie on one line through the origin; move one");
  return own;
}

bool has_only_dynamic_steps(Deck const& deck) {
  return std::all_of(deck.steps.begin(), deck.steps.end(), [](Section const& step) {
    return std::any_of(step.cards.begin(), step.cards.end(), [](Card const& card) { return card.is("DYNAMIC"); });
  });
}

/// By name, and by the card and instance of the orientation.
using MaterialIndices = std::map<std::tuple<std::string, Card const*, std::string>, int>;

/// Reads the material on first use.
int material_of_section(Card const& card, std::string const& instance, MaterialIndices& indices, Reading& reading) {
  std::vector<Material>& materials = reading.model.materials;
  std::string const name = card.name("MATERIAL");
  PlacedCard const axes = card.has("ORIENTATION") ? orientation_card(card, instance, reading) : PlacedCard{nullptr, ""};
  if (auto const known = indices.find({name, axes.card, axes.instance}); known != indices.end()) return known->second;
  Orientation const orientation = axes.card != nullptr ? read_orientation(axes, reading) : Orientation();
  auto const found = reading.deck.materials.find(name);
  if (found == reading.deck.materials.end()) {
    std::vector<std::string> known;
    for (auto const& entry : reading.deck.materials) known.push_back(entry.first);
    std::string const hint = suggestion(name, known);
    throw card.problem(fmt::format("there is no material \"{}\"{}", name, hint.empty() ? "; define it" : hint));
  }
  auto const read =
      std::find_if(materials.begin(), materials.end(), [&name](Material const& m) { return m.name == name; });
  Material material = read != materials.end()
                          ? *read
                          : read_material(found->second, reading.diagnostics, has_only_dynamic_steps(reading.deck));
  material.orientation = orientation;
  material.lay_out();
  materials.push_back(std::move(material));
  return indices[{name, axes.card, axes.instance}] = static_cast<int>(materials.size()) - 1;
}

}  // namespace

void lay_out_materials(Reading& reading) {
  Model& model = reading.model;
  std::vector<double> const& ratios = model.void_ratio_of_node;
  std::vector<bool> tracks(model.materials.size(), reading.wants_void_ratio && !ratios.empty());
  for (int element = 0; element < model.mesh.element_count() && reading.wants_void_ratio && !ratios.empty();
       ++element) {
    for (int const node : model.mesh.nodes_of_element(element)) {
      if (ratios[node] == 0 && model.material_of_element[element] >= 0)
        tracks[model.material_of_element[element]] = false;
    }
  }
  for (std::size_t i = 0; i < tracks.size(); ++i) model.materials[i].lay_out(model.field_count, tracks[i]);
}

void read_sections(Reading& reading) {
  Model& model = reading.model;
  model.material_of_element.assign(model.mesh.element_count(), -1);
  bool all_read = true;
  MaterialIndices indices;
  reading.for_cards("SOLID SECTION", [&](Card const& card, std::string const& instance) {
    int material = -1;
    all_read = reading.diagnostics.attempt([&] { material = material_of_section(card, instance, indices, reading); }) &&
               all_read;
    IndexSet elements;
    all_read = reading.diagnostics.attempt([&] { elements = reading.names.elements.set(card, "ELSET", instance); }) &&
               all_read;
    card.only_row().real_or(0, 1, "the thickness");  // which means nothing to a solid
    if (material < 0 || !elements) return;
    for (int const element : *elements) {
      int& own = model.material_of_element[element];
      if (own >= 0 && own != material) {
        all_read = false;
        throw card.problem(fmt::format("element {} already has material {}; leave it out of one of the sets",
                                       model.mesh.element_name(element), model.materials[own].name));
      }
      own = material;
    }
  });

  auto const& of_element = model.material_of_element;
  auto const bare = std::find(of_element.begin(), of_element.end(), -1);
  if (bare == of_element.end() || !all_read) return;
  int const element = static_cast<int>(bare - of_element.begin());
  reading.diagnostics.error(
      {reading.element_lines[element], "*ELEMENT",
       fmt::format("element {} has no material ({} in all have none); add a *SOLID SECTION for them",
                   model.mesh.element_name(element), grouped(std::count(bare, of_element.end(), -1)))});
}

}  // namespace highfill

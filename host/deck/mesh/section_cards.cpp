// *SOLID SECTION and the cards that it names give elements their materials, axes, thickness and hourglass stiffness.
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
    std::map<std::string, PlacedCard> named;
    for (PlacedCard const& placed : reading.cards) {
      if (placed.instance == scope && placed.card->is("ORIENTATION")) named.emplace(placed.card->name("NAME"), placed);
    }
    if (auto const found = find_named(named, name); found != named.end()) return found->second;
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
    return vector_of(reading.placements.at(placed.instance)(point_of(vector_in(points, first, "the coordinate"))));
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

enum HourglassMethod { kRelaxStiffness, kStiffness, kEnhanced, kViscous, kCombined };

int hourglass_method(Card const& controls) {
  return controls.choice("HOURGLASS", {"RELAX STIFFNESS", "STIFFNESS", "ENHANCED", "VISCOUS", "COMBINED"});
}

/// The factor on the usual hourglass stiffness.
double read_controls(Card const& card, Diagnostics& diagnostics) {
  if (hourglass_method(card) >= kViscous)
    diagnostics.note(card.problem("hourglassing is resisted by stiffness, not by viscosity"));
  if (card.yes_or("DISTORTION CONTROL", false))
    diagnostics.note(card.problem("there is no distortion control: an element that inverts stops the run"));
  Row const row = card.only_row();
  row.expect_at_most(5, "three hourglass factors, two factors on bulk viscosity");
  if (row.real_or(3, 1, "the factor") != 1 || row.real_or(4, 1, "the factor") != 1)
    throw row.problem("bulk viscosity cannot be scaled for one section; use *BULK VISCOSITY");
  double const scale = row.real_or(0, 0, "the hourglass factor");
  if (scale < 0) throw row.problem(fmt::format("the hourglass factor is {}; use a value above 0", scale));
  return scale > 0 ? scale : 1;
}

/// The same, from a modulus whose usual value is 0.005 G.
double read_hourglass_stiffness(Card const& card, Material const& material, Diagnostics& diagnostics) {
  Row const row = card.only_row();
  double const modulus = row.real_or(0, 0, "the hourglass stiffness");
  if (modulus < 0) throw row.problem(fmt::format("the hourglass stiffness is {}; use a value above 0", modulus));
  if (modulus == 0) return 1;
  if (material.map.current_moduli == kAbsent) return modulus / (0.005 * material.constitutive_model().moduli.shear);
  diagnostics.note(card.problem(
      fmt::format("its value is not used: the stiffness follows the present shear modulus of {}", material.name)));
  return 1;
}

/// By name, by the card and instance of the orientation, by the hourglass factor, and by whether it is in plane stress.
using MaterialIndices = std::map<std::tuple<std::string, Card const*, std::string, double, bool>, int>;

/// Reads it on first use.
Material material_named_by(Card const& card, MaterialIndices const& indices, Reading& reading) {
  auto const found = find_named(reading.deck.materials, card.name("MATERIAL"));
  if (found == reading.deck.materials.end()) {
    std::string const name = card.name("MATERIAL"), hint = suggestion(name, keys_of(reading.deck.materials));
    throw card.problem(fmt::format("there is no material \"{}\"{}", name, hint.empty() ? "; define it" : hint));
  }
  std::string const name = shown_name(reading.deck.materials, found->second.head.written("NAME"));
  auto const read = indices.lower_bound({name, nullptr, "", 0, false});
  if (read != indices.end() && std::get<0>(read->first) == name) return reading.model.materials[read->second];
  Material material = read_material(found->second, reading.diagnostics, has_only_explicit_steps(reading.deck));
  material.name = name;
  material.user.dimension = reading.model.mesh.dimension();
  material.lay_out();
  return material;
}

/// For such a material, the element itself knows the strain through the thickness in plane stress.
bool is_plain_elastic(Material const& material) {
  return material.map.current_moduli == kAbsent && std::holds_alternative<Elastic>(material.law());
}

bool has_plane_stress(PlacedCard const& section, Reading const& reading) {
  Mesh const& mesh = reading.model.mesh;
  if (mesh.space != Space::kPlaneStrain || reading.names.elements.outlines_in(*section.card, "ELSET", section.instance))
    return false;
  IndexSet const elements = reading.names.elements.set(*section.card, "ELSET", section.instance);
  return std::any_of(elements->begin(), elements->end(),
                     [&mesh](int element) { return mesh.kind_at(element).space == Space::kPlaneStress; });
}

/// Why the material cannot be in plane stress; null if it can.
char const* obstacle_to_plane_stress(Material const& material) {
  if (material.user.routine != UserMaterial::Routine::kNone || !material.traits.allows_plane_stress)
    return "only linear elasticity, Mises plasticity and Drucker-Prager";
  if (std::abs(material.orientation.axes_at({1, 2, 0}).z.z) < 1 - 1e-9)
    return "only an orientation whose axis 3 is normal to the plane";
  auto const* const matrix = std::get_if<StiffnessMatrix>(&material.parameters.elasticity);
  for (int i = 0; i < 8 && matrix != nullptr; ++i) {
    if (matrix->triangle[Anisotropic::index(i / 2, 4 + i % 2)] != 0)
      return "no stiffness that joins the plane to the shears 13 and 23";
  }
  return nullptr;
}

int material_of_section(PlacedCard const& section, Card const* stiffness, MaterialIndices& indices, Reading& reading) {
  Card const& card = *section.card;
  PlacedCard const axes =
      card.has("ORIENTATION") ? orientation_card(card, section.instance, reading) : PlacedCard{nullptr, ""};
  Material material = material_named_by(card, indices, reading);
  material.orientation = axes.card != nullptr ? read_orientation(axes, reading) : Orientation();
  material.hourglass_scale =
      (card.has("CONTROLS")
           ? read_controls(reading.named_card("SECTION CONTROLS", card, "CONTROLS"), reading.diagnostics)
           : 1) *
      (stiffness != nullptr ? read_hourglass_stiffness(*stiffness, material, reading.diagnostics) : 1);
  material.lay_out();
  material.parameters.plane_stress = !is_plain_elastic(material) && has_plane_stress(section, reading);
  auto const [entry, is_new] = indices.try_emplace(
      {material.name, axes.card, axes.instance, material.hourglass_scale, material.parameters.plane_stress},
      static_cast<int>(indices.size()));
  if (is_new) reading.model.materials.push_back(std::move(material));
  return entry->second;
}

void check_plane_stress(Card const& card, ElementKind const& kind, Material const& material, Reading const& reading) {
  if (kind.space == Space::kPlaneStress) {
    if (char const* const limit = material.parameters.plane_stress ? obstacle_to_plane_stress(material) : nullptr)
      throw card.problem(fmt::format("{} is in plane stress, which takes {}, so not {}; for ground use CPE{}",
                                     kind.name, limit, material.name, kind.name.substr(3)));
    return;
  }
  if (material.parameters.plane_stress)
    throw card.problem(
        fmt::format("its set mixes {} with elements in plane stress; give each kind its own section", kind.name));
  Card const* const elastic = reading.section_of(material).find("ELASTIC");
  if (elastic != nullptr && std::holds_alternative<EngineeringConstants>(material.parameters.elasticity) &&
      match_name(elastic->text("TYPE"), {"LAMINA"}) == 0)
    throw card.problem(
        fmt::format("{} is a LAMINA, which is only for plane stress; for {} give TYPE=ENGINEERING CONSTANTS",
                    material.name, kind.name));
}

/// In degrees, for the laws that dilate without end.
double dilation_angle(Material const& material) {
  auto const& law = material.parameters.law;
  if (auto const* const cone = std::get_if<ConeParameters>(&law)) return cone->dilation_angle;
  auto const* const coulomb = std::get_if<MohrCoulombParameters>(&law);
  return coulomb != nullptr ? coulomb->dilation_angle : 0;
}

/// An element locks where it has more constraints on its volume than its nodes can meet (Nagtegaal, Parks and Rice
/// 1974). Dilation ties the volume to the shear at every point, which a mean pressure does not relieve (de Borst and
/// Groen 1995).
void warn_of_locking(Card const& card, ElementKind const& kind, Material const& material, Reading& reading) {
  // A dilation of 2 degrees already adds a tenth to a footing's load. At the first ratio, triangles have twice the
  // error that they have at 0.3. Quadratic types have more freedom, and lock much later.
  constexpr double kHarmlessDilation = 0.1, kHarmlessRatio = 0.445, kHarmlessRatioOfQuadratic = 0.495;
  Moduli<double> const moduli = material.constitutive_model().moduli;  // zeros where they vary
  double const ratio = moduli.shear > 0 ? 0.5 * moduli.lame() / (moduli.lame() + moduli.shear) : 0;
  bool const dilates = dilation_angle(material) > kHarmlessDilation, solid = kind.space == Space::kSolid;
  std::string const family = kind.name.substr(0, 3);
  std::string const others = solid ? (dilates ? "C3D8R, C3D10 or C3D20R" : "C3D8R, C3D8, C3D10 or C3D20R")
                                   : family + (dilates ? "4R or " : "4R, " + family + "4 or ") + family + "8R";
  bool const in_flow = kind.locks && !material.parameters.is<NoPlasticity>();
  bool const is_sample = reading.model.mesh.element_count() == 1;  // in a test of the law
  if (in_flow || (kind.b_bar && dilates && !is_sample)) {
    reading.diagnostics.warning(card.problem(
        fmt::format("{} locks in {}, so it overstates the strength of {} and understates its movement; use {}",
                    kind.name, in_flow ? "plastic flow" : "plastic flow with dilation", material.name, others)));
  } else if (kind.locks && ratio > (kind.shape->is_quadratic() ? kHarmlessRatioOfQuadratic : kHarmlessRatio)) {
    reading.diagnostics.warning(card.problem(
        fmt::format("{} locks at a Poisson's ratio of {:.4g}, so it understates the movement of {}; use {}", kind.name,
                    ratio, material.name, others)));
  }
}

void check_suits(Card const& card, ElementKind const& kind, Material const& material, Reading& reading) {
  bool const constant = material.map.current_moduli == kAbsent, flows = !material.parameters.is<NoPlasticity>();
  if (kind.infinite && !constant)
    throw card.problem(
        fmt::format("{} needs a constant stiffness, which {} has not; give it a material with *ELASTIC alone",
                    kind.name, material.name));
  if (kind.infinite && flows)
    reading.diagnostics.note(card.problem(fmt::format("{} takes only the elasticity of {}", kind.name, material.name)));
  if (kind.space != Space::kPlaneStress) warn_of_locking(card, kind, material, reading);  // its thickness is free
}

/// A factor on the hourglass stiffness asks for that control, as HOURGLASS=STIFFNESS does.
bool wants_assumed_strain(Card const& section, bool has_stiffness, Material const& material, Reading& reading) {
  int const method =
      section.has("CONTROLS") ? hourglass_method(reading.named_card("SECTION CONTROLS", section, "CONTROLS")) : -1;
  if (method == kEnhanced && !has_stiffness) {
    if (material.hourglass_scale != 1)
      reading.diagnostics.note(section.problem("HOURGLASS=ENHANCED takes no hourglass factor"));
    return true;
  }
  return reading.model.assumed_strain && method != kStiffness && !has_stiffness && material.hourglass_scale == 1;
}

void assign(PlacedCard const& section, int material, bool has_stiffness, Reading& reading) {
  Card const& card = *section.card;
  Model& model = reading.model;
  if (IndexSet const outlines = reading.names.elements.outlines_in(card, "ELSET", section.instance)) {
    int const first = outlines->front() - kFirstOutline;
    throw card.problem(
        fmt::format("element {} is a {}, and trusses, or plane elements among solid ones, are not supported; leave it "
                    "out of the set",
                    reading.outlines.element_labels[first], reading.outlines.kind_at(first).name));
  }
  IndexSet const elements = reading.names.elements.set(card, "ELSET", section.instance);
  double const thickness = card.only_row().real_or(0, 0, "the thickness");
  bool const is_thick = model.mesh.space == Space::kPlaneStrain && thickness != 0 && thickness != 1;
  if (is_thick && thickness < 0)
    throw card.row(0).problem(fmt::format("the thickness is {}; use a value above 0", thickness));
  if (is_thick) model.mesh.thicknesses.resize(model.mesh.element_count(), 1);
  if (card.has("OFFSET")) reading.diagnostics.note(card.problem("OFFSET has no effect"));
  if (material < 0) return;
  bool const has_other_control =
      wants_assumed_strain(card, has_stiffness, model.materials[material], reading) != model.assumed_strain;
  if (has_other_control) model.other_control_of_element.resize(model.mesh.element_count());
  std::vector<bool> present(element_kinds().size());
  for (int const element : *elements) {
    int& own = model.material_of_element[element];
    if (own >= 0 && (own != material || model.mesh.thickness(element) != (is_thick ? thickness : 1))) {
      throw card.problem(fmt::format("element {} already has material {}; leave it out of one of the sets",
                                     model.mesh.element_name(element), model.materials[own].name));
    }
    own = material;
    if (has_other_control) model.other_control_of_element[element] = 1;
    if (is_thick) model.mesh.thicknesses[element] = thickness;
    present[static_cast<int>(model.mesh.types[element])] = true;
  }
  for (ElementKind const& kind : element_kinds()) {
    if (!present[static_cast<int>(kind.type)]) continue;
    check_plane_stress(card, kind, model.materials[material], reading);
    check_suits(card, kind, model.materials[material], reading);
  }
}

}  // namespace

void lay_out_materials(Reading& reading) {
  Model& model = reading.model;
  std::vector<double> const& ratios = model.void_ratio_of_node;
  std::vector<bool> tracks(model.materials.size(),
                           reading.wants_void_ratio && (!ratios.empty() || model.void_ratio_by_routine));
  for (int element = 0; element < model.mesh.element_count() && reading.wants_void_ratio && !ratios.empty();
       ++element) {
    for (int const node : model.mesh.nodes_of_element(element)) {
      if (ratios[node] == 0 && model.material_of_element[element] >= 0)
        tracks[model.material_of_element[element]] = false;
    }
  }
  for (std::size_t i = 0; i < tracks.size(); ++i)
    model.materials[i].lay_out({model.field_count, model.has_temperature, tracks[i], reading.wants_strain});
}

void read_sections(Reading& reading) {
  Model& model = reading.model;
  model.material_of_element.assign(model.mesh.element_count(), -1);
  model.assumed_strain = !has_only_explicit_steps(reading.deck);
  bool all_read = true;
  MaterialIndices indices;
  std::vector<PlacedCard> const& cards = reading.cards;
  for (std::size_t i = 0; i < cards.size(); ++i) {
    if (!cards[i].card->is_for(Reader::kSections)) continue;
    if (cards[i].card->is("HOURGLASS STIFFNESS") && (i == 0 || !cards[i - 1].card->is("SOLID SECTION")))
      reading.diagnostics.error(
          cards[i].card->problem("it belongs to no section; put it directly under a *SOLID SECTION"));
    if (!cards[i].card->is("SOLID SECTION")) continue;
    Card const* const stiffness =
        i + 1 < cards.size() && cards[i + 1].card->is("HOURGLASS STIFFNESS") ? cards[i + 1].card : nullptr;
    int material = -1;
    reading.diagnostics.attempt([&] { material = material_of_section(cards[i], stiffness, indices, reading); });
    all_read = reading.diagnostics.attempt([&] { assign(cards[i], material, stiffness != nullptr, reading); }) &&
               material >= 0 && all_read;
  }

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

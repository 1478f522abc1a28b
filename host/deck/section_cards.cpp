// *SOLID SECTION gives elements their materials.
#include <fmt/format.h>

#include <algorithm>

#include "host/deck/reading.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

/// Reads the material on first use.
int material_of_section(Card const& card, Reading& reading) {
  std::vector<Material>& materials = reading.model.materials;
  std::string const name = card.name("MATERIAL");
  auto const read =
      std::find_if(materials.begin(), materials.end(), [&name](Material const& m) { return m.name == name; });
  if (read != materials.end()) return static_cast<int>(read - materials.begin());
  auto const found = reading.deck.materials.find(name);
  if (found == reading.deck.materials.end()) {
    std::vector<std::string> known;
    for (auto const& entry : reading.deck.materials) known.push_back(entry.first);
    std::string const hint = suggestion(name, known);
    throw card.problem(fmt::format("there is no material \"{}\"{}", name, hint.empty() ? "; define it" : hint));
  }
  materials.push_back(read_material(found->second, reading.diagnostics));
  return static_cast<int>(materials.size()) - 1;
}

}  // namespace

void read_sections(Reading& reading) {
  Model& model = reading.model;
  model.material_of_element.assign(model.mesh.element_count(), -1);
  bool all_read = true;
  reading.for_cards("SOLID SECTION", [&](Card const& card, std::string const& instance) {
    int material = -1;
    all_read = reading.diagnostics.attempt([&] { material = material_of_section(card, reading); }) && all_read;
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

#include "host/deck/read_deck.hpp"

#include <fmt/format.h>

#include <numeric>

#include "host/deck/reading.hpp"
#include "host/support/errors.hpp"
#include "host/support/machine.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

Model read_model(Deck deck, Diagnostics& diagnostics) {
  Reading reading(std::move(deck), diagnostics);
  reading.model.title = reading.deck.title;
  assemble_mesh(reading);
  settle_plane_mesh(reading);
  read_sets(reading);
  read_sections(reading);
  read_constraints(reading);
  read_initial_conditions(reading);
  join_far_field(reading);
  read_steps(reading);
  lay_out_materials(reading);
  validate(reading);
  return std::move(reading.model);
}

Model read_file(std::function<TextFile()> const& open, std::filesystem::path const& name) {
  Diagnostics diagnostics;
  Model model = read_model(scan_deck(open, name, 1, diagnostics), diagnostics);
  diagnostics.throw_errors();
  model.warnings = diagnostics.warnings();
  model.notes = diagnostics.notes();
  release_free_memory();
  return model;
}

}  // namespace

Card const& Reading::named_card(std::string_view keyword, Card const& user, std::string_view parameter) {
  auto const [entry, is_new] = named_cards_.try_emplace(keyword);
  std::multimap<std::string, Card const*>& named = entry->second;
  if (is_new) {
    for_cards(keyword, [&named](Card const& card, std::string const& /*instance*/) {
      if (card.has("NAME")) named.emplace(card.name("NAME"), &card);
    });
  }
  std::string const name = user.name(parameter);
  auto const [first, end] = named.equal_range(name);
  for (auto other = first; other != end; ++other) {  // each instance of a part lists its cards again
    if (other->second != first->second)
      throw other->second->problem(fmt::format("the name {} is used twice; rename one", name));
  }
  if (first != end) return *first->second;
  std::string const hint = suggestion(name, keys_of(named));
  throw user.problem(fmt::format("there is no *{} named \"{}\"{}", keyword, name, hint.empty() ? "; define it" : hint));
}

int Reading::direction_in(Row const& row, int field) const {
  int const dof = row.integer(field, "the degree of freedom");
  if (dof >= 1 && dof <= model.mesh.dimension()) return dof - 1;
  throw row.problem(fmt::format("the degree of freedom is {}, but the nodes have only displacements; use {}", dof,
                                model.mesh.dimension() == 3 ? "1, 2 or 3" : "1 or 2"));
}

Problem Reading::problem_with(int element, std::string const& text) const {
  return {element_lines[element], "*ELEMENT", fmt::format("element {} {}", model.mesh.element_name(element), text)};
}

IndexSet Reading::all_elements() {
  if (!all_elements_) {
    std::vector<int> all(model.mesh.element_count());
    std::iota(all.begin(), all.end(), 0);
    all_elements_ = std::make_shared<std::vector<int> const>(std::move(all));
  }
  return all_elements_;
}

Model read_deck(std::filesystem::path const& path) {
  return read_file([&] { return TextFile(path); }, path);
}

Model read_deck_text(std::string const& text, std::filesystem::path const& name) {
  return read_file([&] { return TextFile::holding(text); }, name);
}

MaterialFile read_material_file(std::filesystem::path const& path, std::string const& wanted) {
  // A bare list of options gets a name. The line that is put before it is not counted.
  TextFile file(path);
  std::string text;
  bool named = false;
  for (std::string_view line; file.next(line);) {
    named = named || starts_with(squeezed(line), "*MAT") || starts_with(squeezed(line), "*INC");
    text.append(line).push_back('\n');
  }
  Diagnostics diagnostics;
  if (!named) text.insert(0, "*MATERIAL, NAME=SOIL\n");
  Deck const deck = scan_deck([&] { return TextFile::holding(text); }, path, named ? 1 : 0, diagnostics);
  diagnostics.throw_errors();
  std::vector<std::string> const names = keys_of(deck.materials);
  auto const found =
      wanted.empty() && names.size() == 1 ? deck.materials.begin() : deck.materials.find(name_from(wanted));
  if (found == deck.materials.end()) {
    throw InputError(fmt::format(
        "{}: {}", as_utf8(path.string()),
        names.empty() ? "has no material; add *MATERIAL and its options"
                      : fmt::format("has the materials {}; choose one with --material", fmt::join(names, ", "))));
  }
  Material material = read_material(found->second, diagnostics);
  diagnostics.throw_errors();
  return {std::move(material), diagnostics.warnings(), diagnostics.notes()};
}

Material read_material_text(std::string const& material_name, std::string const& options,
                            std::filesystem::path const& file, int first_line) {
  Diagnostics diagnostics;
  std::string const text = fmt::format("*MATERIAL, NAME=\"{}\"\n{}", material_name, options);
  Deck const deck = scan_deck([&] { return TextFile::holding(text); }, file, first_line - 1, diagnostics);
  Section const& section = deck.materials.at(name_from(material_name));
  if (deck.materials.size() > 1 || !deck.root.cards.empty() || !deck.steps.empty() || deck.root.mesh.node_count() > 0) {
    diagnostics.error(section.head.problem("only a material's own options belong here; remove the other keywords"));
  }
  Material material = read_material(section, diagnostics);
  diagnostics.throw_errors();
  return material;
}

}  // namespace highfill

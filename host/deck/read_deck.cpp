#include "host/deck/read_deck.hpp"

#include <fmt/format.h>

#include <numeric>

#include "host/deck/reading.hpp"
#include "host/support/machine.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

Model read_model(Deck deck, Diagnostics& diagnostics) {
  Reading reading(std::move(deck), diagnostics);
  reading.model.title = reading.deck.title;
  assemble_mesh(reading);
  read_sets(reading);
  read_sections(reading);
  read_constraints(reading);
  read_initial_conditions(reading);
  read_steps(reading);
  validate(reading);
  return std::move(reading.model);
}

Model read_file(TextFile file, std::filesystem::path const& name) {
  Diagnostics diagnostics;
  LineSource source(std::move(file), name, 1, diagnostics);
  Model model = read_model(scan_deck(source, diagnostics), diagnostics);
  diagnostics.throw_errors();
  model.warnings = diagnostics.warnings();
  model.notes = diagnostics.notes();
  release_free_memory();
  return model;
}

}  // namespace

Card const& Reading::named_card(std::string_view keyword, Card const& user, std::string_view parameter) const {
  std::string const name = user.name(parameter);
  Card const* found = nullptr;
  std::vector<std::string> known;
  for (PlacedCard const& placed : cards) {
    if (!placed.card->is(keyword) || !placed.card->has("NAME")) continue;
    known.push_back(placed.card->name("NAME"));
    if (known.back() != name) continue;
    if (found != nullptr) throw placed.card->problem(fmt::format("the name {} is used twice; rename one", name));
    found = placed.card;
  }
  if (found != nullptr) return *found;
  std::string const hint = suggestion(name, known);
  throw user.problem(fmt::format("there is no *{} named \"{}\"{}", keyword, name, hint.empty() ? "; define it" : hint));
}

IndexSet Reading::all_elements() {
  if (!all_elements_) {
    std::vector<int> all(model.mesh.element_count());
    std::iota(all.begin(), all.end(), 0);
    all_elements_ = std::make_shared<std::vector<int> const>(std::move(all));
  }
  return all_elements_;
}

Model read_deck(std::filesystem::path const& path) { return read_file(TextFile(path), path); }

Model read_deck_text(std::string text, std::filesystem::path const& name) {
  return read_file(TextFile::holding(std::move(text)), name);
}

Material read_material_text(std::string const& material_name, std::string const& options,
                            std::filesystem::path const& file, int first_line) {
  Diagnostics diagnostics;
  LineSource source(TextFile::holding(fmt::format("*MATERIAL, NAME=\"{}\"\n{}", material_name, options)), file,
                    first_line - 1, diagnostics);
  Deck const deck = scan_deck(source, diagnostics);
  Section const& section = deck.materials.at(name_from(material_name));
  if (deck.materials.size() > 1 || !deck.root.cards.empty() || !deck.steps.empty() || deck.root.mesh.node_count() > 0) {
    diagnostics.error(section.head.problem("only a material's own options belong here; remove the other keywords"));
  }
  Material material = read_material(section, diagnostics);
  diagnostics.throw_errors();
  return material;
}

}  // namespace highfill

#include "host/deck/materials/material_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "host/deck/reading.hpp"
#include "host/support/errors.hpp"
#include "host/support/text.hpp"

namespace highfill {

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
      wanted.empty() && names.size() == 1 ? deck.materials.begin() : find_named(deck.materials, unquoted(wanted));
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
  Section const& section = deck.materials.at(name_from('"' + material_name + '"'));
  if (deck.materials.size() > 1 || !deck.root.cards.empty() || !deck.steps.empty() || deck.root.mesh.node_count() > 0) {
    diagnostics.error(section.head.problem("only a material's own options belong here; remove the other keywords"));
  }
  Material material = read_material(section, diagnostics);
  diagnostics.throw_errors();
  return material;
}

}  // namespace highfill

// A *MATERIAL: checks that its options go together, and calls their readers.
#include <fmt/format.h>

#include "host/deck/materials/material_draft.hpp"
#include "host/deck/materials/material_options.hpp"
#include "host/deck/reading.hpp"

namespace highfill {
namespace {

/// Returns the one card that gives this, or null.
Card const* expect_at_most_one(MaterialDraft const& draft, MaterialOption::Gives what) {
  Card const* first = nullptr;
  for (MaterialOption const& option : material_options()) {
    Card const* const card = (option.gives & what) != 0 ? draft.find(option.name) : nullptr;
    if (card != nullptr && first != nullptr)
      throw card->problem(fmt::format("the material has *{} too; keep one of them", first->keyword().name));
    if (card != nullptr) first = card;
  }
  return first;
}

/// Returns whether the options can be read together.
bool check_options(Section const& section, MaterialDraft const& draft) {
  Diagnostics& diagnostics = draft.diagnostics;
  bool sound = true;
  for (Card const& card : section.cards) {
    sound = diagnostics.attempt([&] { card.expect_supported(); }) && sound;
    if (!card.keyword().supported) continue;
    if (card.is_for(Reader::kNone)) {
      diagnostics.note(
          card.problem("has no effect, since the analysis has no heat flow, thermal strain or pore pressure"));
    } else if (draft.find(card.keyword().name) != &card && !card.has("RATE") && !card.is("CAP CREEP")) {
      diagnostics.error(card.problem("it is given twice; keep one"));
    }
    for (MaterialOption const& option : material_options()) {
      if (card.is(option.name) && !option.parent.empty())
        diagnostics.attempt([&] { draft.needed_by(card, option.parent); });
    }
  }
  return diagnostics.attempt([&] {
    if (expect_at_most_one(draft, MaterialOption::kStiffness) == nullptr && sound)
      throw section.head.problem(fmt::format("material {} has no stiffness; add *ELASTIC", draft.material.name));
    expect_at_most_one(draft, MaterialOption::kStrength);
  }) && sound;
}

/// Reads all that can be read, so that the user hears of every fault at once. Returns whether there was none.
bool read_options(MaterialDraft& draft, MaterialOptions const& options) {
  bool sound = true;
  for (MaterialOption const& option : options) {
    Card const* const card = option.read != nullptr ? draft.find(option.name) : nullptr;
    if (card != nullptr) sound = draft.diagnostics.attempt([&] { option.read(draft, *card); }) && sound;
  }
  return sound;
}

/// An elastic material in place of a faulty one, so that the rest of the deck can be checked.
Material stand_in_for(Material const& faulty) {
  Material material;
  material.name = faulty.name;
  material.density = faulty.density;
  material.user.states = faulty.user.states;
  material.parameters.elasticity = IsotropicElasticity{1, 0};
  return material;
}

}  // namespace

MaterialOptions const& material_options() {
  static MaterialOptions const all = [] {
    MaterialOptions joined;
    for (MaterialOptions const& own :
         {elasticity_options(), cone_options(), law_options(), creep_options(), user_options()})
      joined.insert(joined.end(), own.begin(), own.end());
    return joined;
  }();
  return all;
}

Material read_material(Section const& section, Diagnostics& diagnostics, bool only_dynamic) {
  MaterialDraft draft(section, diagnostics, only_dynamic);
  draft.material.name = upper_case(section.head.text("NAME"));
  bool sound = check_options(section, draft);
  for (MaterialOptions const& family : {elasticity_options(), cone_options(), law_options()})
    sound = read_options(draft, family) && sound;
  sound = sound && read_options(draft, creep_options());  // which adds to a law
  sound = read_options(draft, user_options()) && sound;
  sound = sound && diagnostics.attempt([&] { draft.finish(); });
  Material material = sound ? draft.material : stand_in_for(draft.material);
  material.lay_out();
  return material;
}

}  // namespace highfill

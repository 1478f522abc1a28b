#include "host/deck/reading.hpp"

#include <fmt/format.h>

#include <numeric>

#include "host/support/text.hpp"

namespace highfill {

Card const& Reading::named_card(std::string_view keyword, Card const& user, std::string_view parameter) {
  auto const [entry, is_new] = named_cards_.try_emplace(keyword);
  std::multimap<std::string, Card const*>& named = entry->second;
  if (is_new) {
    for_cards(Reader::kWhereNamed, [&named, keyword](Card const& card, std::string const& /*instance*/) {
      if (card.is(keyword) && card.has("NAME")) named.emplace(card.name("NAME"), &card);
    });
  }
  auto const meant = find_named(named, user.name(parameter));
  std::string const name = meant != named.end() ? meant->first : user.name(parameter);
  auto const [first, end] = named.equal_range(name);
  for (auto other = first; other != end; ++other) {  // each instance of a part lists its cards again
    if (other->second != first->second)
      throw other->second->problem(fmt::format("the name {} is used twice; rename one", name));
  }
  if (first != end) return *first->second;
  std::string const hint = suggestion(name, keys_of(named));
  throw user.problem(fmt::format("there is no *{} named \"{}\"{}", keyword, name, hint.empty() ? "; define it" : hint));
}

Section const& Reading::section_of(Material const& material) const {
  return find_named(deck.materials, material.name)->second;
}

void Reading::note_correction(Correction::Part part, std::string const& what) {
  auto const is_same = [&](Correction const& other) { return other.part == part && other.what == what; };
  if (std::none_of(model.corrections.begin(), model.corrections.end(), is_same))
    model.corrections.push_back({part, static_cast<int>(model.steps.size()), what});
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

}  // namespace highfill

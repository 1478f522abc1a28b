#include "host/deck/mesh/names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/support/text.hpp"

namespace highfill {
namespace {

constexpr char const* kOnlyOutlines = "only outlines the mesh; name it in a *SURFACE, or use its nodes";

std::string without_prefix(std::string const& name, std::string const& prefix) {
  std::size_t const dot = name.find('.');
  return dot != std::string::npos && spelt_alike(name.substr(0, dot), prefix) ? name.substr(dot + 1) : name;
}

/// What a name means within an instance, or outside them, where the assembly's name may stand before it.
template <class Map>
auto entry_of(Map const& map, std::string const& name, std::string const& instance, std::string const& assembly) {
  std::string const whole = qualified_name(instance, name),
                    bare = instance.empty() ? without_prefix(name, assembly) : whole;
  auto found = map.find(whole);
  if (found == map.end()) found = map.find(bare);
  bool const is_label = parse_integer(std::string_view(name).substr(name.rfind('.') + 1)).has_value();  // of very many
  if (found == map.end() && !is_label) found = find_named(map, whole);
  return found == map.end() && !is_label ? find_named(map, bare) : found;
}

template <class Map>
typename Map::mapped_type look_up(Map const& map, std::string const& name, std::string const& instance,
                                  std::string const& assembly) {
  auto const found = entry_of(map, name, instance, assembly);
  return found == map.end() ? nullptr : found->second;
}

/// The same, but a name that the assembly lacks may be that of just one instance.
template <class Map>
typename Map::mapped_type look_up_anywhere(Map const& map, std::string const& name, std::string const& instance,
                                           Catalogue const& catalogue) {
  auto found = look_up(map, name, instance, catalogue.assembly_name);
  if (found || !instance.empty() || name.find('.') != std::string::npos) return found;
  int count = 0;
  for (auto const& entry : catalogue.labels) {
    if (auto own = entry.first.empty() ? nullptr : look_up(map, name, entry.first, "")) found = own, ++count;
  }
  return count == 1 ? found : nullptr;
}

}  // namespace

void LabelMap::expect(std::vector<int> const& labels) {
  if (labels.empty() || !dense_.empty() || !sparse_.empty()) return;
  auto const [lowest, highest] = std::minmax_element(labels.begin(), labels.end());
  first_ = *lowest;
  dense_.assign(std::min<std::size_t>(*highest - first_ + 1, 4 * labels.size()), kAbsent);
}

int LabelMap::add(int label, int index) {
  int const before = find(label);
  if (before == kAbsent) (is_dense(label) ? dense_[label - first_] : sparse_[label]) = index;
  return before;
}

int LabelMap::find(int label) const {
  if (is_dense(label)) return dense_[label - first_];
  auto const found = sparse_.find(label);
  return found == sparse_.end() ? kAbsent : found->second;
}

std::vector<int> LabelMap::within(LabelRange const& range) const {
  std::vector<int> labels = range.among(sparse_);
  auto const sparse = static_cast<std::ptrdiff_t>(labels.size());
  long long const end = std::min(range.last + 1LL, first_ + static_cast<long long>(dense_.size()));
  long long const skipped = LabelRange{range.first, first_ - 1, range.stride}.count();
  for (long long label = range.first + skipped * range.stride; label < end; label += range.stride) {
    if (dense_[label - first_] != kAbsent) labels.push_back(static_cast<int>(label));
  }
  std::inplace_merge(labels.begin(), labels.begin() + sparse, labels.end());
  return labels;
}

IndexSet Catalogue::find_set(std::string const& name, std::string const& instance) const {
  return look_up_anywhere(sets, name, instance, *this);
}

std::string const* Catalogue::full_name(std::string const& name, std::string const& instance) const {
  auto const found = entry_of(sets, name, instance, assembly_name);
  return found == sets.end() ? nullptr : &found->first;
}

std::string const* Catalogue::only_instance(std::function<bool(LabelMap const&)> const& holds) const {
  std::string const* found = nullptr;
  for (auto const& [instance, own] : labels) {
    if (!holds(own)) continue;
    if (found != nullptr) return nullptr;
    found = &instance;
  }
  return found;
}

std::string Catalogue::missing_set(std::string const& name) const {
  if (outlines.count(name) > 0) return fmt::format("set {} {}", name, kOnlyOutlines);
  std::string hint = suggestion(name, keys_of(sets));
  for (auto const& entry : sets) {
    if (spelt_alike(entry.first, name)) hint = "; several are spelt alike, so write it in quotes as it was defined";
  }
  for (auto const& [instance, unused] : labels) {
    if (sets.count(qualified_name(instance, name)) > 0) hint = "; did you mean " + qualified_name(instance, name) + "?";
  }
  return fmt::format("there is no {} set \"{}\"{}", noun, name,
                     hint.empty() ? "; define it or correct the name" : hint);
}

void Catalogue::collect(Row const& row, int field, std::string const& instance, std::vector<int>& indices) const {
  if (!row.has(field))
    throw row.problem(fmt::format("the {} or its set is missing; give it as field {}", noun, field + 1));
  std::string owner = instance;
  std::optional<int> label = parse_integer(row.text(field));
  if (!label) {
    std::string const name = name_from(row.text(field));
    if (IndexSet const named = find_set(name, instance)) {
      indices.insert(indices.end(), named->begin(), named->end());
      return;
    }
    std::size_t const dot = name.rfind('.');
    if (dot != std::string::npos) {
      label = parse_integer(std::string_view(name).substr(dot + 1));
      owner = without_prefix(name.substr(0, dot), assembly_name);
      if (auto const meant = find_named(labels, owner); meant != labels.end()) owner = meant->first;
    }
    if (!label || labels.count(owner) == 0) throw row.problem(missing_set(name));
  }
  int index = labels.at(owner).find(*label);
  if (index == LabelMap::kAbsent && owner.empty()) {
    if (auto const* only = only_instance([&](LabelMap const& own) { return own.find(*label) != LabelMap::kAbsent; })) {
      index = labels.at(*only).find(*label);
      diagnostics->note(row.problem(fmt::format("it names no instance, and is taken to mean {}", *only)));
    }
  }
  if (index == LabelMap::kAbsent) {
    bool const may_need_instance = owner.empty() && labels.size() > 1;
    throw row.problem(
        fmt::format("there is no {} {}; {}", noun, qualified_name(owner, std::to_string(*label)),
                    may_need_instance ? "name its instance, as in PART-1-1.12" : "define it or correct the label"));
  }
  if (index >= kFirstOutline && !outlines.empty())
    throw row.problem(fmt::format("element {} {}", *label, kOnlyOutlines));
  if (index >= 0) indices.push_back(index);
}

IndexSet Catalogue::named_set(Row const& row, int field, std::string const& instance) const {
  return parse_integer(row.text(field)) ? nullptr : find_set(name_from(row.text(field)), instance);
}

IndexSet Catalogue::members(Row const& row, int field, std::string const& instance) const {
  if (IndexSet named = named_set(row, field, instance)) return named;
  std::vector<int> indices;
  collect(row, field, instance, indices);
  return std::make_shared<std::vector<int> const>(std::move(indices));
}

IndexSet Catalogue::set(Card const& card, std::string_view parameter, std::string const& instance) const {
  IndexSet named = find_set(card.name(parameter), instance);
  if (!named) throw card.problem(missing_set(card.name(parameter)));
  return named;
}

IndexSet Catalogue::outlines_in(Card const& card, std::string_view parameter, std::string const& instance) const {
  return look_up(outlines, card.name(parameter), instance, assembly_name);
}

void Catalogue::extend(std::string const& name, std::vector<int> indices) {
  // One that nothing else holds yet grows in place, since some decks add a member at a time.
  IndexSet& set = sets[name];
  bool const is_own = set.use_count() == 1;
  auto const grown = is_own ? std::const_pointer_cast<std::vector<int>>(set)
                            : std::make_shared<std::vector<int>>(set ? *set : std::vector<int>());
  if (!std::is_sorted(indices.begin(), indices.end())) std::sort(indices.begin(), indices.end());
  auto const added = grown->insert(grown->end(), indices.begin(), indices.end());
  auto const first = indices.empty() ? added : std::lower_bound(grown->begin(), added, indices.front());
  std::inplace_merge(first, added, grown->end());
  grown->erase(std::unique(first, grown->end()), grown->end());
  set = grown;
}

IndexSet Names::node_surface(Row const& row, int field, std::string const& instance) const {
  return look_up(node_surfaces, name_from(row.text(field)), instance, nodes.assembly_name);
}

FaceSet Names::surface(Row const& row, int field, std::string const& instance) const {
  std::string const name = name_from(row.text(field));
  if (FaceSet faces = look_up_anywhere(surfaces, name, instance, nodes)) return faces;
  std::string const hint = suggestion(name, keys_of(surfaces));
  throw row.problem(fmt::format("there is no surface of element faces named \"{}\"{}", name,
                                hint.empty() ? "; define it with *SURFACE, TYPE=ELEMENT" : hint));
}

std::vector<Face> Names::faces_on_side(Mesh const& mesh, std::vector<int> const& members, Row const& row,
                                       std::string_view label) const {
  int const side = parse_integer(label.substr(label.find_last_not_of("0123456789") + 1)).value_or(0) - 1;
  std::vector<Face> faces;
  faces.reserve(members.size());
  for (int const element : members) {
    int const sides = static_cast<int>(mesh.shape_of(element).faces.size());
    if (side < 0 || side >= sides) {
      throw row.problem(fmt::format("element {} has no face \"{}\"; a {} has faces 1 to {}", mesh.element_name(element),
                                    label, kind_of(mesh.types[element]).name, sides));
    }
    faces.push_back({element, !reversed.empty() && reversed[element] ? sides - 1 - side : side});
  }
  return faces;
}

}  // namespace highfill

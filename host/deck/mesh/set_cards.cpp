// *NSET, *ELSET and *SURFACE.
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "host/deck/mesh/outlines.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

/// Labels in the range that were never defined are passed over, as meshes with gaps require.
void generate(Row const& row, Catalogue const& catalogue, std::string const& instance, std::vector<int>& members) {
  row.expect_at_most(3, "first, last, increment");
  int const first = row.integer(0, "the first label"), last = row.integer(1, "the last label");
  int const stride = row.has(2) ? row.integer(2, "the increment") : 1;
  if (first < 1 || last < first || stride < 1) {
    throw row.problem(fmt::format("{} to {} by {} is no range of labels; give first <= last and a positive increment",
                                  first, last, stride));
  }
  LabelMap const& labels = catalogue.labels.at(instance);
  std::vector<int> const defined = labels.within({first, last, stride});
  for (int const label : defined) {
    if (labels.find(label) >= 0) members.push_back(labels.find(label));
  }
  if (defined.empty()) {
    throw row.problem(
        fmt::format("no {} has a label from {} to {}; correct the range or the INSTANCE", catalogue.noun, first, last));
  }
}

/// Whether these labels include all that a set lists, or some of each range that it generates.
bool has_listed_labels(LabelMap const& labels, Card const& card) {
  for (int i = 0; i < card.row_count(); ++i) {
    Row const row = card.row(i);
    for (int field = 0; field < row.size(); ++field) {
      std::optional<int> const label = parse_integer(row.text(field));
      if (card.has("GENERATE")) {
        LabelRange const range{label.value_or(0), parse_integer(row.text(1)).value_or(0), 1};
        if (range.first > 0 && labels.within(range).empty()) return false;
        break;
      }
      if (label && labels.find(*label) == LabelMap::kAbsent) return false;
    }
  }
  return true;
}

/// That whose labels a set lists. Decks that were edited for other solvers leave INSTANCE out.
std::string instance_of(Card const& card, std::string const& scope, Catalogue const& catalogue,
                        Diagnostics& diagnostics) {
  if (card.has("INSTANCE")) {
    auto const found = find_named(catalogue.labels, card.name("INSTANCE"));
    if (found != catalogue.labels.end()) return found->first;
    throw card.problem(
        fmt::format("there is no instance \"{}\"; define it or correct the name", card.name("INSTANCE")));
  }
  if (!scope.empty() || catalogue.labels.size() == 1 || has_listed_labels(catalogue.labels.at(""), card)) return scope;
  std::string const* const only =
      catalogue.only_instance([&](LabelMap const& own) { return has_listed_labels(own, card); });
  if (only == nullptr) return scope;
  diagnostics.note(
      card.problem(fmt::format("it has no INSTANCE, and is taken to mean {}, which alone has its labels", *only)));
  return *only;
}

void read_set(Card const& card, std::string const& scope, Reading& reading) {
  Catalogue& catalogue = card.is("NSET") ? reading.names.nodes : reading.names.elements;
  std::string const name = qualified_name(scope, card.name(card.keyword().name));
  std::string const instance = instance_of(card, scope, catalogue, reading.diagnostics);
  std::vector<int> members;
  if (card.is("NSET") && card.has("ELSET"))
    members = nodes_of_elements(reading, *reading.names.elements.set(card, "ELSET", scope));
  bool const generated = card.has("GENERATE");
  card.for_rows(reading.diagnostics, [&](Row const& row) {
    if (generated && row.size() > 0) return generate(row, catalogue, instance, members);
    for (int field = 0; field < row.size(); ++field) {
      bool const is_own = card.has("INSTANCE") || parse_integer(row.text(field));
      if (row.has(field)) catalogue.collect(row, field, is_own ? instance : scope, members);
    }
  });
  if (card.is("NSET") && (card.has("UNSORTED") || reading.names.unsorted_node_sets.count(name) > 0)) {
    std::vector<int>& in_order = reading.names.unsorted_node_sets[name];
    if (in_order.empty() && catalogue.sets.count(name) > 0) in_order = *catalogue.sets.at(name);
    in_order.insert(in_order.end(), members.begin(), members.end());
  }
  catalogue.extend(name, std::move(members));
}

void read_node_surface(Card const& card, std::string const& instance, Reading& reading) {
  IndexSet& surface = reading.names.node_surfaces[qualified_name(instance, card.name("NAME"))];
  std::set<int> nodes;
  if (surface) nodes.insert(surface->begin(), surface->end());
  card.for_rows(reading.diagnostics, [&](Row const& row) {
    if (row.size() == 0) return;
    row.expect_at_most(2, "node or set, weight");
    IndexSet const more = reading.names.nodes.members(row, 0, instance);
    nodes.insert(more->begin(), more->end());
  });
  surface = std::make_shared<std::vector<int> const>(nodes.begin(), nodes.end());
}

void read_surface(Card const& card, std::string const& instance, Reading& reading) {
  if (card.choice("TYPE", {"ELEMENT", "NODE"}) == 1) return read_node_surface(card, instance, reading);
  Mesh const& mesh = reading.model.mesh;
  FaceSet& surface = reading.names.surfaces[qualified_name(instance, card.name("NAME"))];
  std::vector<Face> faces = surface ? *surface : std::vector<Face>();
  std::vector<int> with_free_faces;
  card.for_rows(reading.diagnostics, [&](Row const& row) {
    if (row.size() == 0) return;
    row.expect_at_most(2, "element or set, face");
    IndexSet const members = reading.names.elements.members(row, 0, instance);
    bool const outlined = !members->empty() && members->back() >= kFirstOutline;
    if (!row.has(1) && !outlined)
      return void(with_free_faces.insert(with_free_faces.end(), members->begin(), members->end()));
    if (!outlined && upper_case(row.text(1))[0] != 'S')
      throw row.problem(fmt::format("\"{}\" is no face; use S1 to S6", row.text(1)));
    std::vector<Face> const more = outlined ? outlined_faces(reading, *members, row)
                                            : reading.names.faces_on_side(mesh, *members, row, row.text(1));
    faces.insert(faces.end(), more.begin(), more.end());
  });
  if (!with_free_faces.empty()) {
    std::vector<Face> const more = free_faces(mesh, with_free_faces);
    faces.insert(faces.end(), more.begin(), more.end());
  }
  std::sort(faces.begin(), faces.end());
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  surface = std::make_shared<std::vector<Face> const>(std::move(faces));
}

/// Makes the sets in the deck's order, so that one which is built from another gets what that has at the time. One that
/// names a later set waits until the end.
class SetBuilder {
 public:
  explicit SetBuilder(Reading& reading) : reading_(reading) {}

  void build() {
    std::vector<PlacedCard> waiting[2];  // of elements and of nodes
    for (SetAddition& addition : std::exchange(reading_.set_additions, {})) {
      Card const* const card = addition.placed.card;
      reading_.diagnostics.attempt([&] {
        if (card == nullptr) return add_listed(addition);
        if (!has_its_sources(addition)) return waiting[addition.of_nodes ? 1 : 0].push_back(addition.placed);
        if (!addition.of_nodes && gave_nodes_.count(qualified_name(addition.placed.instance, card->name("ELSET"))) > 0)
          note_growth();
        read_set(*card, addition.placed.instance, reading_);
      });
    }
    for (std::vector<PlacedCard> const& cards : waiting) {
      for (PlacedCard const& placed : cards)
        reading_.diagnostics.attempt([&] { read_set(*placed.card, placed.instance, reading_); });
    }
  }

 private:
  Catalogue& catalogue(bool of_nodes) const { return of_nodes ? reading_.names.nodes : reading_.names.elements; }

  void add_listed(SetAddition& addition) {
    if (sources_.count({addition.of_nodes, addition.name}) > 0) note_growth();
    catalogue(addition.of_nodes).extend(addition.name, std::move(addition.members));
  }

  bool has_its_sources(SetAddition const& addition) {
    Card const& card = *addition.placed.card;
    std::string const& scope = addition.placed.instance;
    if (addition.of_nodes && card.has("ELSET")) {
      std::string const* const source = catalogue(false).full_name(card.name("ELSET"), scope);
      if (source == nullptr) return false;
      sources_.emplace(false, *source);
      gave_nodes_.insert(*source);
    }
    std::string const instance = card.has("INSTANCE") ? card.name("INSTANCE") : scope;
    for (int i = 0, rows = card.has_words() ? card.row_count() : 0; i < rows; ++i) {
      Row const row = card.row(i);
      for (int field = 0; field < row.size(); ++field) {
        std::string_view const text = row.text(field);
        if (text.empty() || parse_real(text) || parse_integer(text.substr(text.rfind('.') + 1))) continue;
        std::string const* const source = catalogue(addition.of_nodes).full_name(name_from(text), instance);
        if (source == nullptr) return false;
        sources_.emplace(addition.of_nodes, *source);
      }
    }
    return true;
  }

  void note_growth() const {
    reading_.note_correction(Correction::Part::kAll, "let a set grow with another that it had been built from");
  }

  Reading& reading_;
  std::set<std::pair<bool, std::string>> sources_;  // of other sets so far, with whether they are of nodes
  std::set<std::string> gave_nodes_;                // the element sets among them that made node sets
};

template <class Map>
void note_names_spelt_alike(Map const& map, Reading& reading) {
  std::set<std::string> seen;
  for (auto const& entry : map) {
    if (!seen.insert(upper_case(entry.first)).second)
      reading.note_correction(Correction::Part::kAll, "took names in quotes that differ only in case for one");
  }
}

}  // namespace

void read_sets(Reading& reading) {
  SetBuilder(reading).build();
  note_names_spelt_alike(reading.names.nodes.sets, reading);
  note_names_spelt_alike(reading.names.elements.sets, reading);
}

void read_surfaces(Reading& reading) {
  reading.for_cards(Reader::kSurfaces, [&reading](Card const& card, std::string const& instance) {
    read_surface(card, instance, reading);
  });
  note_names_spelt_alike(reading.names.surfaces, reading);
  set_outlines_aside(reading);
}

}  // namespace highfill

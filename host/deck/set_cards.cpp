// *NSET, *ELSET and *SURFACE.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "host/deck/outlines.hpp"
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

void read_set(Card const& card, std::string const& scope, Reading& reading) {
  Catalogue& catalogue = card.is("NSET") ? reading.names.nodes : reading.names.elements;
  std::string const name = qualified_name(scope, card.name(card.keyword().name));
  std::string const instance = card.has("INSTANCE") ? card.name("INSTANCE") : scope;
  if (catalogue.labels.count(instance) == 0) {
    throw card.problem(fmt::format("there is no instance \"{}\"; define it or correct the name", instance));
  }
  std::vector<int> members;
  if (card.is("NSET") && card.has("ELSET"))
    members = nodes_of_elements(reading, *reading.names.elements.set(card, "ELSET", scope));
  bool const generated = card.has("GENERATE");
  card.for_rows(reading.diagnostics, [&](Row const& row) {
    if (generated && row.size() > 0) return generate(row, catalogue, instance, members);
    for (int field = 0; field < row.size(); ++field) {
      if (row.has(field)) catalogue.collect(row, field, instance, members);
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
    std::vector<Face> const more =
        outlined ? outlined_faces(reading, *members, row) : reading.names.faces_on_side(mesh, *members, row, 1);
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

}  // namespace

void read_sets(Reading& reading) {
  auto const set = [&reading](Card const& card, std::string const& instance) { read_set(card, instance, reading); };
  reading.for_cards("ELSET", set);
  reading.for_cards("NSET", set);
  reading.for_cards(
      "SURFACE", [&reading](Card const& card, std::string const& instance) { read_surface(card, instance, reading); });
  set_outlines_aside(reading);
}

}  // namespace highfill

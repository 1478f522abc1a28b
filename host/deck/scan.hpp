// The first pass over a deck: its structure, nodes and elements. All else is kept as cards, since a name may be used
// before it is defined.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "host/deck/syntax/card.hpp"
#include "host/deck/syntax/line_source.hpp"
#include "materials/tensor.hpp"
#include "mesh/mesh.hpp"

namespace highfill {

/// The members that a *NODE or *ELEMENT keyword put in a set, by their order in the scope.
struct SetRange {
  std::string name;
  int first = 0, end = 0;
  std::size_t cards_before = 0;  // in the scope
};

/// Of *SYSTEM.
struct LocalSystem {
  Vector<double> origin;
  Tensor<double> axes;  // in rows
};

/// Three fields, of which empty ones are 0.
inline Vector<double> vector_in(Row const& row, int first, char const* what) {
  return {row.real_or(first, 0, what), row.real_or(first + 1, 0, what), row.real_or(first + 2, 0, what)};
}

/// A part, an instance, or the deck outside them.
struct Scope {
  Mesh mesh;  // its corners hold node labels
  std::vector<Location> node_lines, element_lines;
  std::vector<SetRange> node_sets, element_sets;
  std::vector<int> refused_elements;  // labels whose fault has been reported
  std::deque<Card> cards;
  std::optional<LocalSystem> system;  // for the nodes that come next
};

/// A keyword that opens something, and the cards within it.
struct Section {
  Card head;
  std::deque<Card> cards;
  bool has_refused_card = false;

  /// The first card of this keyword, or null.
  Card const* find(std::string_view keyword) const;
};

struct InstanceScope {
  Card head;
  Scope scope;
};

struct Deck {
  std::string title, assembly_name;
  Scope root;
  std::map<std::string, Scope> parts;
  std::deque<InstanceScope> instances;
  std::map<std::string, Section> materials;
  std::deque<Section> steps;
  std::deque<Card> definitions;  // sets, amplitudes and the like that stand within steps
};

/// The file is named `path` in messages, and its lines are counted from first_line. It may be opened twice.
Deck scan_deck(std::function<TextFile()> const& open, std::filesystem::path const& path, int first_line,
               Diagnostics& diagnostics);

}  // namespace highfill

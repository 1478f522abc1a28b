// The first pass over a deck: its structure, nodes and elements. All else is kept as cards, since a name may be used
// before it is defined.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "host/deck/card.hpp"
#include "host/deck/line_source.hpp"
#include "mesh/mesh.hpp"

namespace highfill {

/// The members that a *NODE or *ELEMENT keyword put in a set, by their order in the scope.
struct SetRange {
  std::string name;
  int first = 0, end = 0;
};

/// A part, an instance, or the deck outside them.
struct Scope {
  Mesh mesh;  // its corners hold node labels
  std::vector<Location> node_lines, element_lines;
  std::vector<SetRange> node_sets, element_sets;
  std::vector<int> refused_elements;  // labels whose fault has been reported
  std::deque<Card> cards;
};

/// A keyword that opens something, and the cards within it.
struct Section {
  Card head;
  std::deque<Card> cards;
  bool has_refused_card = false;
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

Deck scan_deck(LineSource& source, Diagnostics& diagnostics);

}  // namespace highfill

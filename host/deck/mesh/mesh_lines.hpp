// The data lines of *NODE and *ELEMENT, which are most of a deck and go straight into the mesh.
#pragma once

#include "host/deck/scan.hpp"

namespace highfill {

int label_in(Row const& row, int field, char const* what);

/// Three fields as coordinates in the card's SYSTEM and the scope's *SYSTEM.
class Coordinates {
 public:
  Coordinates(Card const& card, Scope const& scope);

  Point in(Row const& row, int first) const;
  bool are_global() const { return kind_ == 0 && !system_; }

 private:
  int kind_;  // rectangular, cylindrical or spherical
  std::optional<LocalSystem> system_;
};

/// Empty for the global one.
std::optional<LocalSystem> read_system(Card const& card);

class NodeLines {
 public:
  NodeLines(Card const& card, Scope& scope, Diagnostics& diagnostics)
      : scope_(scope), diagnostics_(diagnostics), row_(card.subject()), coordinates_(card, scope) {}

  void take(std::string_view line, Location where);

 private:
  Scope& scope_;
  Diagnostics& diagnostics_;
  Row row_;
  Coordinates coordinates_;
};

class ElementLines {
 public:
  /// The elements of a type that is refused are still read, so that sets which name them raise no second error.
  ElementLines(Card const& card, Scope& scope, Diagnostics& diagnostics);

  void take(std::string_view line, Location where);
  void finish();

 private:
  Scope& scope_;
  Row row_;
  ElementKind const* kind_ = nullptr;
  std::vector<int> element_;  // the label and the nodes so far
  Location first_line_;
};

}  // namespace highfill

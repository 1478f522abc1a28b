// *BOUNDARY, *CLOAD, *DLOAD and *DSLOAD, and how they carry from step to step.
#pragma once

#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "host/deck/reading.hpp"

namespace highfill {

class BoundaryReader {
 public:
  /// Reads the conditions that stand before the first step.
  explicit BoundaryReader(Reading& reading);

  /// Fills in step.boundaries. Steps must come in order.
  void read_step(Section const& section, Step& step);

 private:
  void read_card(Card const& card, std::string const& instance, Step const* step);

  Reading& reading_;
  std::vector<Boundary> in_force_;
  bool implicit_ = false;
};

class LoadReader {
 public:
  explicit LoadReader(Reading& reading) : reading_(reading) {}

  /// Fills in step.loads. Steps must come in order.
  void read_step(Section const& section, Step& step);

 private:
  /// A load is known by its keyword, its label or degree of freedom, and its target as written: a set or a surface, or
  /// else one node or element (Abaqus Analysis User's Guide 34.4.1).
  using Name = std::tuple<std::string_view, std::string, void const*, int>;

  struct Entry {
    Load load;
    Name name;
    int direction = 0;     // of a point load or a body force
    double magnitude = 0;  // with its sign, as the deck gives it
    Location where;

    std::string_view keyword() const { return std::get<0>(name); }
  };

  void read_card(Card const& card, Step const& step, std::vector<Entry>& entries);
  Name name_of(Entry const& entry, Card const& card, Row const& row) const;
  void expect_attached(Row const& row, Entry const& point_load);
  std::vector<Load> end_loads(std::vector<Entry> const& fresh, std::set<std::string_view> const& renewed,
                              Step const& step);
  void turn_gravity(Entry const& old, std::vector<Entry const*> const& successors, std::vector<Load>& ended) const;
  void note_other_names(std::vector<Entry> const& fresh, std::set<std::string_view> const& renewed) const;
  void warn_of_double_gravity(std::vector<Entry> const& entries) const;

  Reading& reading_;
  std::vector<Entry> in_force_;  // as they stood at the end of the last step
  std::vector<bool> attached_;   // for each node and direction: to an element, a tie or an equation
};

}  // namespace highfill

// *BOUNDARY, *CLOAD, *DLOAD and *DSLOAD, and how they carry from step to step.
#pragma once

#include <set>
#include <string>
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
  struct Entry {
    Load load;
    std::string_view keyword;
    int direction = 0;  // of a point load or a body force
    Location where;
  };

  void read_card(Card const& card, Step const& step, std::vector<Entry>& entries);
  void expect_attached(Row const& row, Entry const& point_load);
  void replace_point_loads(std::vector<Entry> const& fresh, std::vector<Load>& ended);
  std::vector<Load> end_loads(std::vector<Entry> const& fresh, std::set<std::string_view> const& renewed,
                              Step const& step);
  void warn_of_double_gravity(std::vector<Entry> const& entries) const;

  Reading& reading_;
  std::vector<Entry> in_force_;  // as they stood at the end of the last step
  std::vector<bool> attached_;   // for each node and direction: to an element, a tie or an equation
};

}  // namespace highfill

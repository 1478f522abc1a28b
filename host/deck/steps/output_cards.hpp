// *OUTPUT and the requests below it, and the older print and file requests.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "host/deck/reading.hpp"

namespace highfill {

/// FREQUENCY, NUMBER INTERVAL, TIME INTERVAL or TIME POINTS; else so many intervals, or with 0 every increment.
Cadence cadence_of(Card const& card, Step const& step, int usual_intervals, Reading& reading);

class OutputReader {
 public:
  explicit OutputReader(Reading& reading) : reading_(reading) {}

  /// Fills in the step's cadences and adds to the model's variables and columns. Steps must come in order.
  void read_step(Section const& section, Step& step);

 private:
  struct Choice {
    Variable variable;
    int component;  // -1 for all
  };

  void read_card(Card const& card, bool& under_history);
  std::vector<VariableKind> offered_at(Site site) const;
  std::vector<Choice> choices_in(Card const& card, Site site, bool history);
  void add_columns(std::vector<Choice> const& choices, Site site, std::string const& set_name, IndexSet const& members);
  void add_preselected(bool history);

  Reading& reading_;
  std::vector<Card const*> frame_cards_, history_cards_;  // those in force, which give the cadences
  bool frames_renewed_ = false, history_renewed_ = false, dynamic_ = false;
  std::set<std::string> column_names_;
};

}  // namespace highfill

// *NGEN, *NFILL and *ELGEN, which make nodes and elements from those above them.
#pragma once

#include <unordered_map>

#include "host/deck/scan.hpp"

namespace highfill {

class Generator {
 public:
  /// Takes one data line.
  void generate(Card const& card, Row const& row, Scope& scope);

 private:
  /// The last index of each label, for as many of a scope's labels as have been seen.
  struct Index {
    std::unordered_map<int, int> of_label;
    std::size_t seen = 0;

    int find(std::vector<int> const& labels, int label);
  };

  void draw_line(Card const& card, Row const& row);
  void fill(Card const& card, Row const& row);
  void repeat_element(Card const& card, Row const& row);

  void count(Row const& row, double more);
  Vector<double> position(Row const& row, int label);
  void add_node(Row const& row, long long label, Vector<double> const& place, double spacing);
  std::vector<int> labels_in_set(Row const& row, std::string const& name, std::size_t cards);

  Scope* scope_ = nullptr;
  Index nodes_, elements_;
  double made_ = 0;
};

}  // namespace highfill

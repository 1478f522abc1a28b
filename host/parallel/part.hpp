// A model cut into parts, one for each rank. A part is a model in its own right, of fewer elements.
#pragma once

#include <vector>

#include "host/model/model.hpp"
#include "mesh/geometry.hpp"

namespace highfill {

struct Neighbour {
  int rank = 0;
  std::vector<int> nodes;  // that both hold, ascending

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Neighbour;
    visit_members(visit, member("rank", &Self::rank), member("nodes", &Self::nodes));
  }
};

struct Part {
  Model model;                        // with no output requests but their times
  std::vector<int> nodes, elements;   // their indices in the whole model, ascending
  std::vector<Neighbour> neighbours;  // ascending

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = Part;
    visit_members(visit, member("model", &Self::model), member("nodes", &Self::nodes),
                  member("elements", &Self::elements), member("neighbours", &Self::neighbours));
  }
};

/// Fills in the model of a part that has its nodes and elements.
void cut_model(Model const& whole, Part& part);

}  // namespace highfill

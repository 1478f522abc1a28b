// The mesh of a site. A label is its index and one, and the nodes of a column follow one another from its base up.
#pragma once

#include "host/embankment/earthworks/site_plan.hpp"
#include "mesh/mesh.hpp"

namespace highfill {

struct SiteMesh {
  /// Where a column's nodes are. Those of its fill lie between the last two.
  struct Nodes {
    int base = 0, ground = 0, surface = 0;  // the ground is that after any cut
  };

  struct Cell {
    PlanPoint centre;  // in the runway's axes
    int top = 0;       // the element whose top is the finished surface
  };

  Mesh mesh;
  std::vector<Nodes> nodes;  // of each column
  std::vector<Cell> cells;

  // The elements come in this order.
  std::vector<int> stratum;   // of each element of ground, and then of cut
  std::vector<double> depth;  // of each of those, below the terrain
  int first_cut = 0;
  std::vector<int> first_of_lift;  // from the lowest, and one past the last
  std::vector<double> lift_top;
};

SiteMesh mesh_site(SitePlan const& plan);

}  // namespace highfill

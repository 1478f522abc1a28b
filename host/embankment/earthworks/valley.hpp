// Meshes level fill across an idealised valley. The runway runs along x and the valley along y; z is 0 on its floor.
//
// The plan grid is spaced so that the valley's sides and the fill's slopes rise by one layer of elements in each
// column. Lifts are then level, the mesh conforms, and where fill thins out its bricks collapse to whole wedges.
#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace highfill {

/// Slopes are horizontal over vertical.
struct Valley {
  double depth = 0, floor_width = 0, side_slope = 0;
  double margin = 0;           // of ground beyond the valley's rims and the fill's toes
  std::vector<double> strata;  // thicknesses from the surface down; they follow the surface
  double platform_width = 0, fill_slope = 0, runway_width = 0;
  int lifts = 0;
  double element_size = 0;  // their height; on the flat they are twice as wide
};

/// Sets hold labels.
struct ValleyMesh {
  Mesh mesh;
  std::vector<std::vector<int>> strata, lifts;
  std::vector<int> under_runway;  // their top faces, S2, carry the pavement
  std::vector<int> base, x_ends, y_ends;
  int crest = 0, mid_height = 0, foundation = 0;  // on the vertical through the middle
  int toe = 0;
};

/// Without making the mesh; an upper bound.
double valley_element_count(Valley const& valley);

ValleyMesh mesh_valley(Valley const& valley);

}  // namespace highfill

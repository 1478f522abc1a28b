// The plan of a site's mesh: a grid, with a column of nodes at each of its points.
//
// Ground is in layers that follow the terrain, and fill in level ones. A column has the layers that fit between its
// ground and its surface, with the first and the last node moved onto those. A brick's edge collapses where its column
// lacks that layer. So the mesh conforms, follows both surfaces without steps, and has no edge much shorter than a
// layer.
#pragma once

#include <optional>

#include "host/embankment/earthworks/earthworks.hpp"

namespace highfill {

struct MeshDesign {
  std::vector<double> strata;  // thicknesses, from the terrain down
  double runway_length = 0, runway_width = 0;
  double lift = 0;                                  // its thickness
  double size = 0;                                  // the elements' height; they are twice as wide
  double margin = 0;                                // of ground beyond the earthworks
  std::optional<std::array<PlanPoint, 2>> section;  // in place of the whole site

  bool on_runway(PlanPoint const& point, double slack = 0) const {
    return point.x >= -slack && point.x <= runway_length + slack && std::abs(point.y) <= runway_width / 2 + slack;
  }
};

struct Column {
  double ground = 0, surface = 0;
  int cut = 0;              // the layers of ground that are dug out
  int top = 0, bottom = 0;  // the levels of its fill, counted from the highest down; equal where there is none

  bool has_fill() const { return bottom > top; }
};

struct SitePlan {
  /// In a section, x runs along it and y is {0}. Beyond the terrain the nearest heights go on.
  SitePlan(Earthworks const& earthworks, MeshDesign const& design);

  MeshDesign design;
  std::vector<double> x, y;
  std::vector<Column> columns;  // with x running fastest
  long long beyond_terrain = 0;

  std::vector<double> depths;  // of the ground's nodes, from 0
  std::vector<int> stratum_of_layer;
  double highest = 0, layer = 0;  // level k is at highest - k layer
  int layers_per_lift = 1, levels = 0;

  /// In the runway's axes.
  PlanPoint place(double at_x, double at_y) const;
  PlanPoint place(std::size_t column) const { return place(x[column % x.size()], y[column / x.size()]); }

  /// The columns at the corners of each cell, anticlockwise: four, or two in a section.
  void for_cells(std::function<void(std::vector<std::size_t> const&)> const& visit) const;

  /// Within a few per cent.
  double element_count() const;

 private:
  void lay_grid(Earthworks const& earthworks);
  void lay_section(Earthworks const& earthworks);
  void lay_ground();
  void fit(Column& column) const;
};

/// The points of the grid, without making it.
double column_count(Earthworks const& earthworks, MeshDesign const& design);

}  // namespace highfill

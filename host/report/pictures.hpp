// Contours on the surface of a mesh and on sections through it, as SVG with an image inside.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "host/report/canvas.hpp"
#include "materials/tensor.hpp"
#include "mesh/geometry.hpp"

namespace highfill {

inline Vector<double> position_of(Mesh const& mesh, int node) { return vector_of(mesh.coordinates[node]); }

struct Contour {
  std::string label;
  std::function<double(int element, int node)> value;
  std::vector<std::string> categories;  // if its values are indices into these
};

struct View {
  Vector<double> right{1, 0, 0}, up{0, 1, 0};  // of unit length
  std::string across, upwards;                 // the axes' labels; empty for no axes
  std::optional<Vector<double>> cut_through;   // a point of the section; without one, the surface is shown

  static View oblique();
};

/// A line through the points, or a dot if there is one.
struct Mark {
  std::vector<Vector<double>> points;
  std::string label;
};

class Painter {
 public:
  /// Of these elements only.
  Painter(Mesh const& mesh, std::vector<bool> present);

  Box const& box() const { return box_; }
  bool shows(int element) const { return present_[element]; }
  std::string paint(View const& view, Contour const& contour, std::vector<Mark> const& marks = {}) const;

 private:
  struct Spot {
    Vector<double> at;
    double value;
  };
  using Take = std::function<void(std::vector<Spot> const&)>;

  void find_skin();
  void for_polygons(View const& view, Contour const& contour, Take const& take) const;
  void cut(int element, View const& view, Contour const& contour, std::vector<Spot>& polygon) const;

  Mesh const& mesh_;
  std::vector<bool> present_;
  std::vector<Face> skin_;
  Box box_;
};

}  // namespace highfill

// Structured meshes as deck text.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "mesh/shape.hpp"

namespace highfill::test {

using Axis = std::vector<double>;

Axis uniform(double length, int count, double start = 0);

/// From `from` to `to`, in cells that grow geometrically from the given first one.
Axis graded(double from, double to, int count, double first);

/// The two axes, which share an end, as one that ascends.
Axis joined(Axis a, Axis const& b);

/// The linear bricks and wedges, and COLLAPSED for C3D8R bricks that are collapsed to wedges.
std::vector<std::string> const& element_types();

/// Those, and every other finite element.
std::vector<std::string> all_element_types();

/// It has the element sets ALL and TOP, and the node sets ALL, X0, X1, Y0, Y1, Z0 and Z1. A cell is two wedges or
/// triangles, or six tetrahedra. For plane elements z is {0}.
class Grid {
 public:
  using Where = std::function<bool(Point const&)>;
  using Move = std::function<Point(Point const&)>;

  /// Sets are chosen by position before the move. Edges stay straight unless they are to be curved by it.
  Grid(Axis const& x, Axis const& y, Axis const& z, std::string const& type = "C3D8R", Move const& move = {},
       bool curved = false);

  Grid& nodes(std::string const& name, Where const& where);

  /// By the middle of the cell.
  Grid& elements(std::string const& name, Where const& where);

  /// The faces whose corners are all there.
  Grid& surface(std::string const& name, Where const& where);

  /// The mesh, with all its elements made of a material that has these options.
  std::string of(std::string const& material) const;

  std::string const& text() const { return text_; }
  std::vector<Point> const& positions() const { return moved_; }  // of node labels 1, 2, ...
  std::vector<Point> const& places() const { return points_; }    // before the move

 private:
  void add_middle_nodes(Move const& curve);
  void add_set(char const* keyword, std::string const& name, std::vector<Point> const& points, Where const& where);

  std::string text_;
  std::vector<Point> points_, moved_, middles_;
  Shape const* shape_;
  std::vector<std::vector<std::size_t>> elements_;
};

inline Grid unit_cube(std::string const& type = "C3D8R") { return {{0, 1}, {0, 1}, {0, 1}, type}; }

/// Rollers on X0, Y0 and Z0.
constexpr char const* kSymmetry = "*BOUNDARY\nX0, 1\nY0, 2\nZ0, 3\n";

/// No sideways movement, on a fixed base.
constexpr char const* kConfined = "*BOUNDARY\nALL, 1, 2\nZ0, 3\n";

inline double constrained_modulus(double young, double poisson) {
  return young * (1 - poisson) / ((1 + poisson) * (1 - 2 * poisson));
}

}  // namespace highfill::test

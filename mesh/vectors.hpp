// Between a mesh's points and the vectors of tensor algebra, and their sizes.
#pragma once

#include <cmath>

#include "materials/tensor.hpp"
#include "mesh/interpolation.hpp"

namespace highfill {

inline Vector<double> vector_of(Point const& point) { return {point[0], point[1], point[2]}; }
inline Point point_of(Vector<double> const& v) { return {v.x, v.y, v.z}; }

inline double length_of(Vector<double> const& v) { return std::sqrt(dot(v, v)); }
inline Vector<double> unit_along(Vector<double> const& v) { return (1 / length_of(v)) * v; }

}  // namespace highfill

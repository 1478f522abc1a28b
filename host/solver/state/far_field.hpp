// The matrices of an infinite element, in the shape that the deck gives it.
#pragma once

#include "host/user/point_starts.hpp"
#include "kernels/element_block.hpp"

namespace highfill {

/// For each inner node: rho cp along the face's normal and rho cs across it, times its share of the area (Lysmer and
/// Kuhlemeyer 1969).
std::vector<Sym<double>> dashpots_of(Model const& model, int element);

/// Fills in its InfiniteFields. It holds the traction of its initial stress, if it has one.
void place_infinite_element(Model const& model, int element, PointLaw const& law, PointStart start, bool stressed,
                            Fields<double> const& fields);

}  // namespace highfill

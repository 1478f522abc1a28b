// The element types.
#pragma once

#include <string>
#include <string_view>

#include "mesh/shape.hpp"

namespace highfill {

/// An index into element_kinds(), on which checkpoints depend. Only those that code makes have names.
enum class ElementType : std::uint8_t { kC3D8R, kC3D8, kC3D6 };

enum class Space { kSolid, kPlaneStrain, kPlaneStress, kAxisymmetric };

/// The largest ratios, in the natural shape, of the integrals of div(u)^2, |grad u|^2 and |u|^2 to the sum of |u|^2 at
/// the nodes, weighted by their masses over the least.
struct NaturalBounds {
  double divergence = 0, gradient = 0, value = 0;
};

struct ElementKind {
  ElementType type;
  std::string name;
  Shape const* shape;
  Space space;
  Quadrature const* rule;  // of its stresses
  bool one_point = false;  // the mean gradient with hourglass control
  bool b_bar = false;      // its volumetric strain and pressure are its means
  bool locks = false;      // in plastic flow
  bool infinite = false;   // its first face joins the mesh

  int points() const { return one_point || infinite ? 1 : static_cast<int>(rule->weights.size()); }
  NaturalBounds natural_bounds() const;
};

/// Every element type. The last ones are lines, which are read only as the outlines of other elements.
std::vector<ElementKind> const& element_kinds();

inline ElementKind const& kind_of(ElementType type) { return element_kinds()[static_cast<int>(type)]; }

/// By its name in capitals. A hybrid, incompatible or modified type gives the nearest. Null if there is none.
ElementKind const* find_kind(std::string_view name);

}  // namespace highfill

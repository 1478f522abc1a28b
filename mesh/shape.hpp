// Element shapes: node order, faces and shape functions, in Abaqus's conventions.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace highfill {

using Point = std::array<double, 3>;

constexpr int kMostElementNodes = 8, kMostRulePoints = 8;

/// Shape functions at the points of a rule that integrates the element's volume exactly.
struct Quadrature {
  std::vector<double> weights;
  std::vector<double> values;     // [point][node]
  std::vector<double> gradients;  // [point][node][natural direction]
};

/// Corner nodes with the right-hand normal pointing into the element. A triangle repeats its last node.
using FaceNodes = std::array<int, 4>;

struct Shape {
  int nodes = 0;
  std::uint8_t vtk_type = 0;
  std::vector<FaceNodes> faces;  // S1, S2, ...
  Quadrature quadrature;
};

enum class ElementType : std::uint8_t { kC3D8R, kC3D8, kC3D6 };

struct ElementKind {
  ElementType type;
  std::string_view name;
  Shape const* shape;
  bool one_point;  // the mean gradient with hourglass control, in place of the shape's quadrature

  int points() const { return one_point ? 1 : static_cast<int>(shape->quadrature.weights.size()); }
};

/// Every element type, in the order of the enumeration.
std::vector<ElementKind> const& element_kinds();

inline ElementKind const& kind_of(ElementType type) { return element_kinds()[static_cast<int>(type)]; }

}  // namespace highfill

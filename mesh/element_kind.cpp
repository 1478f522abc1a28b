#include "mesh/element_kind.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <tuple>

namespace highfill {
namespace {

std::vector<ElementKind> make_kinds() {
  std::vector<ElementKind> kinds;
  auto const add = [&kinds](std::string const& name, Outline outline, bool quadratic, Space space) -> ElementKind& {
    Shape const& shape = shape_of(outline, quadratic);
    bool const simplex = outline == Outline::kTriangle || outline == Outline::kTetrahedron,
               reduced = name.back() == 'R';
    ElementKind kind{static_cast<ElementType>(kinds.size()), name, &shape, space,
                     reduced || (simplex && !quadratic) ? &shape.reduced : &shape.quadrature};
    kind.one_point = reduced && !quadratic;
    // Around an axis, the gradient at the centre is not the mean one.
    if (kind.one_point && space == Space::kAxisymmetric) kind.rule = &shape.quadrature;
    kind.b_bar = !quadratic && !reduced && !simplex && space != Space::kPlaneStress;
    kind.locks = !reduced && (quadratic ? !simplex || space == Space::kAxisymmetric : simplex);
    return kinds.emplace_back(kind);
  };
  add("C3D8R", Outline::kBrick, false, Space::kSolid);
  add("C3D8", Outline::kBrick, false, Space::kSolid);
  add("C3D6", Outline::kWedge, false, Space::kSolid);
  add("C3D4", Outline::kTetrahedron, false, Space::kSolid);
  add("C3D10", Outline::kTetrahedron, true, Space::kSolid);
  add("C3D15", Outline::kWedge, true, Space::kSolid);
  add("C3D20", Outline::kBrick, true, Space::kSolid);
  add("C3D20R", Outline::kBrick, true, Space::kSolid);
  for (auto const& [family, space] : {std::pair<std::string, Space>("CPE", Space::kPlaneStrain),
                                      {"CAX", Space::kAxisymmetric},
                                      {"CPS", Space::kPlaneStress}}) {
    for (char const* nodes : {"3", "4", "4R", "6", "8", "8R"})
      add(family + nodes, *nodes == '3' || *nodes == '6' ? Outline::kTriangle : Outline::kQuadrilateral, *nodes > '4',
          space);
  }
  add("CIN3D8", Outline::kBrick, false, Space::kSolid).infinite = true;
  add("CINPE4", Outline::kQuadrilateral, false, Space::kPlaneStrain).infinite = true;
  add("CINAX4", Outline::kQuadrilateral, false, Space::kAxisymmetric).infinite = true;
  for (auto const& [name, outline, space] : {std::tuple("CIN3D12R", Outline::kBrick, Space::kSolid),
                                             {"CINPE5R", Outline::kQuadrilateral, Space::kPlaneStrain},
                                             {"CINAX5R", Outline::kQuadrilateral, Space::kAxisymmetric}}) {
    ElementKind& kind = add(name, outline, true, space);
    kind.shape = &shape_with_quadratic_face(outline);
    kind.rule = &kind.shape->quadrature;
    kind.infinite = true;
  }
  add("T3D2", Outline::kLine, false, Space::kSolid);
  add("T3D3", Outline::kLine, true, Space::kSolid);
  return kinds;
}

}  // namespace

std::vector<ElementKind> const& element_kinds() {
  static std::vector<ElementKind> const kinds = make_kinds();
  return kinds;
}

ElementKind const* find_kind(std::string_view name) {
  for (ElementKind const& kind : element_kinds()) {
    if (name.substr(0, kind.name.size()) != kind.name) continue;
    std::string_view const rest = name.substr(kind.name.size());
    bool const is_variant = rest == "H" || rest == "I" || rest == "IH" || rest == "M" || rest == "MH" || rest == "HS";
    if (rest.empty() || (is_variant && !kind.infinite)) return &kind;
  }
  return nullptr;
}

NaturalBounds ElementKind::natural_bounds() const {
  if (!shape->is_quadratic()) return {};
  auto const count = static_cast<Eigen::Index>(rule->weights.size());
  Eigen::Index const nodes = shape->nodes;
  Eigen::MatrixXd divergence(count, 3 * nodes), gradient(3 * count, nodes), value(count, nodes);
  double const least = *std::min_element(shape->mass_shares.begin(), shape->mass_shares.end());
  for (Eigen::Index i = 0; i < count; ++i) {
    for (Eigen::Index a = 0; a < nodes; ++a) {
      double const scale = std::sqrt(rule->weights[i] * least / shape->mass_shares[a]);
      value(i, a) = scale * rule->values[i * nodes + a];
      for (int k = 0; k < 3; ++k)
        divergence(i, 3 * a + k) = gradient(3 * i + k, a) = scale * rule->gradients[3 * (i * nodes + a) + k];
    }
  }
  auto const largest = [](Eigen::MatrixXd const& a) {
    return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(a.transpose().lazyProduct(a), Eigen::EigenvaluesOnly)
        .eigenvalues()
        .maxCoeff();
  };
  return {largest(divergence), largest(gradient), largest(value)};
}

}  // namespace highfill

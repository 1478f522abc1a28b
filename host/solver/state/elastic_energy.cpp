#include "host/solver/state/elastic_energy.hpp"

#include <algorithm>
#include <array>

#include "kernels/point_map.hpp"

namespace highfill {
namespace {

using ShapeGradient = Vector<double>;

/// As a PointMap's, at a point or in the mean.
struct ShapeGradients {
  double volume = 0;
  ShapeGradient of_node[kMostElementNodes] = {};
};

template <bool Plane>
void find_gradients(Mesh const& mesh, int element, ShapeGradient const* x, std::size_t point,
                    ShapeGradients& gradients) {
  Quadrature const& rule = *mesh.kind_at(element).rule;
  int const nodes = mesh.shape_of(element).nodes;
  PointMap<double, Plane> const map(&rule.values[point * nodes], &rule.gradients[3 * point * nodes], nodes, x,
                                    mesh.space == Space::kAxisymmetric, mesh.thickness(element));
  gradients.volume = rule.weights[point] * map.size;
  for (int a = 0; a < nodes; ++a) gradients.of_node[a] = map.shape_gradient(a);
}

class RowWriter {
 public:
  RowWriter(ElasticEnergy& energy, ElementKind const& kind, Moduli<double> const& moduli)
      : energy_(energy),
        nodes_(kind.shape->nodes),
        solid_(kind.space == Space::kSolid),
        plane_stress_(kind.space == Space::kPlaneStress),
        moduli_(moduli),
        thinning_(kind.space == Space::kPlaneStress ? moduli.thinning() : 0) {
    energy.rows = 0;
  }

  void add_dilation(ShapeGradients const& gradients) { add_stretch(gradients, moduli_.bulk, 1, 1, 1); }

  /// 2 G e:e, over an orthonormal basis of deviators.
  void add_shear(ShapeGradients const& gradients) {
    add_stretch(gradients, moduli_.shear, 1, -1, 0);
    add_stretch(gradients, moduli_.shear / 3, 1, 1, -2);
    double const scale = std::sqrt(std::abs(moduli_.shear * gradients.volume));
    ShapeGradient const* const n = gradients.of_node;
    add([&](int a) { return scale * ShapeGradient{n[a].y, n[a].x, 0}; });
    if (!solid_) return;
    add([&](int a) { return scale * ShapeGradient{n[a].z, 0, n[a].x}; });
    add([&](int a) { return scale * ShapeGradient{0, n[a].z, n[a].y}; });
  }

  void add_hourglass_stiffness(ShapeGradients const& mean, ShapeGradient const* x, double factor) {
    double spread = 0;
    for (int a = 0; a < nodes_; ++a)
      spread += squared(mean.of_node[a].x) + squared(mean.of_node[a].y) + (solid_ ? squared(mean.of_node[a].z) : 0);
    double const scale = std::sqrt(std::abs((solid_ ? 1 : 2) * factor * moduli_.shear * mean.volume * spread));
    for (int mode = 0; mode < (solid_ ? 4 : 1); ++mode) {
      Signs const shape = hourglass_shape(mode, mean, x);
      add([&](int a) { return ShapeGradient{scale * shape[a], 0, 0}; });
      add([&](int a) { return ShapeGradient{0, scale * shape[a], 0}; });
      if (solid_) add([&](int a) { return ShapeGradient{0, 0, scale * shape[a]}; });
    }
  }

  /// As kernels/assumed_strain.hpp has it, but in orthonormal axes.
  void add_assumed_strain(ShapeGradients const& mean, ShapeGradient const* x) {
    double const volume = std::abs(mean.volume), shear = moduli_.shear, on_trace = -moduli_.thinning();
    double const young = 9 * moduli_.bulk * shear / (3 * moduli_.bulk + shear);
    ShapeGradient axis[3] = {};
    Signs shapes[4];
    for (int k = 0; k < (solid_ ? 3 : 2); ++k) axis[k] = mode_of(kLinearSigns[k], x);
    for (int mode = 0; mode < (solid_ ? 4 : 1); ++mode) shapes[mode] = hourglass_shape(mode, mean, x);
    for (int k = 0; k < 2 && !solid_; ++k) {
      double const modulus = plane_stress_ ? young : 2 * shear * (1 + on_trace);
      ShapeGradient const along = (std::sqrt(modulus * volume / 3) / dot(axis[k], axis[k])) * axis[k];
      add([&](int a) { return shapes[0][a] * along; });
    }
    if (!solid_) return;
    double per_length[3] = {};
    for (int k = 0; k < 3; ++k) {
      int const i = (k + 1) % 3, j = (k + 2) % 3;
      ShapeGradient const normal = cross(axis[i], axis[j]), first = (1 / length_of(axis[i])) * axis[i];
      ShapeGradient const second = (1 / length_of(normal)) * cross(normal, first);
      ShapeGradient const dual_i = (1 / dot(normal, normal)) * cross(axis[j], normal);
      ShapeGradient const dual_j = (1 / dot(normal, normal)) * cross(normal, axis[i]);
      auto const slope = [&](int a, ShapeGradient const& way) {
        return shapes[2 - j][a] * dot(dual_i, way) + shapes[2 - i][a] * dot(dual_j, way);
      };
      double const scale = std::sqrt(shear * volume / 3), of_dilation = scale * std::sqrt(1 + 2 * on_trace);
      add([&](int a) { return scale * (slope(a, first) * first - slope(a, second) * second); });
      add([&](int a) { return scale * (slope(a, second) * first + slope(a, first) * second); });
      add([&](int a) { return of_dilation * (slope(a, first) * first + slope(a, second) * second); });
      per_length[i] += dot(dual_i, dual_i) / 2;
      per_length[j] += dot(dual_j, dual_j) / 2;
    }
    for (int k = 0; k < 3; ++k)
      add([&](int a) { return (std::sqrt(young * volume / 9) * per_length[k] * shapes[3][a]) * axis[k]; });
  }

 private:
  using Signs = std::array<double, 8>;  // at the corners

  static constexpr Signs kLinearSigns[3] = {
      {-1, 1, 1, -1, -1, 1, 1, -1}, {-1, -1, 1, 1, -1, -1, 1, 1}, {-1, -1, -1, -1, 1, 1, 1, 1}};
  static constexpr Signs kHourglassSigns[4] = {{1, -1, 1, -1, 1, -1, 1, -1},
                                               {1, -1, -1, 1, -1, 1, 1, -1},
                                               {1, 1, -1, -1, -1, -1, 1, 1},
                                               {-1, 1, -1, 1, 1, -1, 1, -1}};

  ShapeGradient mode_of(Signs const& signs, ShapeGradient const* x) const {
    ShapeGradient sum{};
    for (int a = 1; a < nodes_; ++a) sum = sum + signs[a] * (x[a] - x[0]);
    return sum;
  }

  /// The mode's signs, less their linear part.
  Signs hourglass_shape(int mode, ShapeGradients const& mean, ShapeGradient const* x) const {
    Signs shape = kHourglassSigns[mode];
    ShapeGradient const warp = mode_of(shape, x);
    for (int a = 0; a < nodes_; ++a) shape[a] -= dot(warp, mean.of_node[a]);
    return shape;
  }

  template <class OfNode>
  void add(OfNode const& of_node) {
    int const row = energy_.rows++;
    for (int a = 0; a < nodes_; ++a) {
      ShapeGradient const own = of_node(a);
      energy_.entries[a][0][row] = own.x;
      energy_.entries[a][1][row] = own.y;
      energy_.entries[a][2][row] = own.z;
    }
  }

  /// A sum of the three normal strains.
  void add_stretch(ShapeGradients const& gradients, double modulus, double xx, double yy, double zz) {
    double const scale = std::sqrt(std::abs(modulus * gradients.volume));
    add([&](int a) {
      ShapeGradient const n = scale * gradients.of_node[a];
      return solid_ ? ShapeGradient{xx * n.x, yy * n.y, zz * n.z}
                    : ShapeGradient{(xx + zz * thinning_) * n.x + zz * n.z, (yy + zz * thinning_) * n.y, 0};
    });
  }

  ElasticEnergy& energy_;
  int nodes_;
  bool solid_, plane_stress_;
  Moduli<double> moduli_;
  double thinning_;
};

}  // namespace

void ElasticEnergy::find(Mesh const& mesh, std::vector<Point> const& coordinates, int element,
                         Moduli<double> const& moduli, Formulation const& form) {
  ElementKind const& kind = mesh.kind_at(element);
  Indices const nodes = mesh.nodes_of_element(element);
  ShapeGradient x[kMostElementNodes];
  for (int a = 0; a < nodes.count; ++a) x[a] = vector_of(coordinates[nodes[a]]);
  RowWriter writer(*this, kind, moduli);
  ShapeGradients mean, at_point;
  for (std::size_t point = 0; point < kind.rule->weights.size(); ++point) {
    (mesh.dimension() == 2 ? find_gradients<true> : find_gradients<false>)(mesh, element, x, point, at_point);
    mean.volume += at_point.volume;
    for (int a = 0; a < nodes.count; ++a) mean.of_node[a] = mean.of_node[a] + at_point.volume * at_point.of_node[a];
    if (!kind.one_point) writer.add_shear(at_point);
    if (!kind.one_point && !kind.b_bar) writer.add_dilation(at_point);
  }
  for (int a = 0; a < nodes.count; ++a) mean.of_node[a] = (1 / mean.volume) * mean.of_node[a];
  volume = std::abs(mean.volume);
  if (kind.one_point || kind.b_bar) writer.add_dilation(mean);
  if (!kind.one_point) return;
  writer.add_shear(mean);
  form.assumed_strain ? writer.add_assumed_strain(mean, x) : writer.add_hourglass_stiffness(mean, x, form.hourglass);
}

}  // namespace highfill

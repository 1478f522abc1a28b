#include "host/solver/statics/preconditioner/elastic_energy.hpp"

#include <algorithm>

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

  void add_hourglassing(ShapeGradients const& mean, ShapeGradient const* x, double factor) {
    constexpr double kSigns[4][8] = {{1, -1, 1, -1, 1, -1, 1, -1},
                                     {1, -1, -1, 1, -1, 1, 1, -1},
                                     {1, 1, -1, -1, -1, -1, 1, 1},
                                     {-1, 1, -1, 1, 1, -1, 1, -1}};
    double spread = 0;
    for (int a = 0; a < nodes_; ++a) spread += dot(mean.of_node[a], mean.of_node[a]);
    double const scale = std::sqrt(std::abs((solid_ ? 1 : 2) * factor * moduli_.shear * mean.volume * spread));
    for (int mode = 0; mode < (solid_ ? 4 : 1); ++mode) {
      ShapeGradient warp{};
      for (int a = 1; a < nodes_; ++a) warp = warp + kSigns[mode][a] * (x[a] - x[0]);
      double shape[8];
      for (int a = 0; a < nodes_; ++a) shape[a] = scale * (kSigns[mode][a] - dot(warp, mean.of_node[a]));
      add([&](int a) { return ShapeGradient{shape[a], 0, 0}; });
      add([&](int a) { return ShapeGradient{0, shape[a], 0}; });
      if (solid_) add([&](int a) { return ShapeGradient{0, 0, shape[a]}; });
    }
  }

 private:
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
  bool solid_;
  Moduli<double> moduli_;
  double thinning_;
};

}  // namespace

void ElasticEnergy::find(Mesh const& mesh, int element, Moduli<double> const& moduli, double hourglass) {
  ElementKind const& kind = mesh.kind_at(element);
  Indices const nodes = mesh.nodes_of_element(element);
  ShapeGradient x[kMostElementNodes];
  for (int a = 0; a < nodes.count; ++a) x[a] = vector_of(mesh.coordinates[nodes[a]]);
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
  if (kind.one_point || kind.b_bar) writer.add_dilation(mean);
  if (!kind.one_point) return;
  writer.add_shear(mean);
  writer.add_hourglassing(mean, x, hourglass);
}

}  // namespace highfill

#include "host/planning/elastic_energy.hpp"

#include <algorithm>

#include "kernels/point_map.hpp"

namespace highfill {
namespace {

using Slope = Vector<double>;

/// As a PointMap's, at a point or in the mean.
struct Slopes {
  double volume = 0;
  Slope of_node[kMostElementNodes] = {};
};

template <bool Plane>
void find_slopes(Mesh const& mesh, int element, Slope const* x, std::size_t point, Slopes& slopes) {
  Quadrature const& rule = *mesh.kind_at(element).rule;
  int const nodes = mesh.shape_of(element).nodes;
  PointMap<double, Plane> const map(&rule.values[point * nodes], &rule.gradients[3 * point * nodes], nodes, x,
                                    mesh.space == Space::kAxisymmetric, mesh.thickness(element));
  slopes.volume = rule.weights[point] * map.size;
  for (int a = 0; a < nodes; ++a) slopes.of_node[a] = map.slope(a);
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

  void add_dilation(Slopes const& slopes) { add_stretch(slopes, moduli_.bulk, 1, 1, 1); }

  /// 2 G e:e, over an orthonormal basis of deviators.
  void add_shear(Slopes const& slopes) {
    add_stretch(slopes, moduli_.shear, 1, -1, 0);
    add_stretch(slopes, moduli_.shear / 3, 1, 1, -2);
    double const scale = std::sqrt(std::abs(moduli_.shear * slopes.volume));
    Slope const* const n = slopes.of_node;
    add([&](int a) { return scale * Slope{n[a].y, n[a].x, 0}; });
    if (!solid_) return;
    add([&](int a) { return scale * Slope{n[a].z, 0, n[a].x}; });
    add([&](int a) { return scale * Slope{0, n[a].z, n[a].y}; });
  }

  void add_hourglassing(Slopes const& mean, Slope const* x, double factor) {
    constexpr double kSigns[4][8] = {{1, -1, 1, -1, 1, -1, 1, -1},
                                     {1, -1, -1, 1, -1, 1, 1, -1},
                                     {1, 1, -1, -1, -1, -1, 1, 1},
                                     {-1, 1, -1, 1, 1, -1, 1, -1}};
    double spread = 0;
    for (int a = 0; a < nodes_; ++a) spread += dot(mean.of_node[a], mean.of_node[a]);
    double const scale = std::sqrt(std::abs((solid_ ? 1 : 2) * factor * moduli_.shear * mean.volume * spread));
    for (int mode = 0; mode < (solid_ ? 4 : 1); ++mode) {
      Slope warp{};
      for (int a = 1; a < nodes_; ++a) warp = warp + kSigns[mode][a] * (x[a] - x[0]);
      double shape[8];
      for (int a = 0; a < nodes_; ++a) shape[a] = scale * (kSigns[mode][a] - dot(warp, mean.of_node[a]));
      add([&](int a) { return Slope{shape[a], 0, 0}; });
      add([&](int a) { return Slope{0, shape[a], 0}; });
      if (solid_) add([&](int a) { return Slope{0, 0, shape[a]}; });
    }
  }

 private:
  template <class OfNode>
  void add(OfNode const& of_node) {
    int const row = energy_.rows++;
    for (int a = 0; a < nodes_; ++a) {
      Slope const own = of_node(a);
      energy_.entries[a][0][row] = own.x;
      energy_.entries[a][1][row] = own.y;
      energy_.entries[a][2][row] = own.z;
    }
  }

  /// A sum of the three normal strains.
  void add_stretch(Slopes const& slopes, double modulus, double xx, double yy, double zz) {
    double const scale = std::sqrt(std::abs(modulus * slopes.volume));
    add([&](int a) {
      Slope const n = scale * slopes.of_node[a];
      return solid_ ? Slope{xx * n.x, yy * n.y, zz * n.z}
                    : Slope{(xx + zz * thinning_) * n.x + zz * n.z, (yy + zz * thinning_) * n.y, 0};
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
  Slope x[kMostElementNodes];
  for (int a = 0; a < nodes.count; ++a) x[a] = vector_of(mesh.coordinates[nodes[a]]);
  RowWriter writer(*this, kind, moduli);
  Slopes mean, at_point;
  for (std::size_t point = 0; point < kind.rule->weights.size(); ++point) {
    (mesh.dimension() == 2 ? find_slopes<true> : find_slopes<false>)(mesh, element, x, point, at_point);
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

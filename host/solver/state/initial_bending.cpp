#include "host/solver/state/initial_bending.hpp"

#include <Eigen/Dense>

#include "kernels/assumed_strain.hpp"
#include "kernels/point_map.hpp"
#include "mesh/geometry.hpp"

namespace highfill {
namespace {

/// The signs of xi, eta and zeta at a corner.
Vector<double> corner_signs(int corner) {
  return {(corner + 1) % 4 < 2 ? -1.0 : 1.0, corner % 4 < 2 ? -1.0 : 1.0, corner < 4 ? -1.0 : 1.0};
}

/// Sets the stresses that give these forces of the modes.
template <int Modes, class Shape>
void fit_stress(Shape const& shape, Vector<double> const* mode_force, Fields<double> const& fields) {
  constexpr int kCount = Shape::kFields, kDirections = kCount / Modes;
  Eigen::Matrix<double, kCount, kCount> matrix;
  Eigen::Matrix<double, kCount, 1> wanted;
  auto const flatten = [](Vector<double> const* forces, auto column) {
    for (int i = 0; i < kCount; ++i) {
      Vector<double> const& own = forces[i / kDirections];
      column(i) = i % kDirections == 0 ? own.x : i % kDirections == 1 ? own.y : own.z;
    }
  };
  for (int i = 0; i < kCount; ++i) {
    double unit[kCount] = {};
    unit[i] = 1;
    Vector<double> forces[Modes];
    shape.forces(unit, forces);
    flatten(forces, matrix.col(i));
  }
  flatten(mode_force, wanted.col(0));
  Eigen::Matrix<double, kCount, 1> const stress = matrix.partialPivLu().solve(wanted);
  for (int i = 0; i < kCount && stress.allFinite(); ++i) fields.set(i, stress(i));
}

template <bool Plane>
void start_from_gradient(Model const& model, std::vector<Point> const& coordinates, int element,
                         Sym<double> const& gradient, Fields<double> const& fields) {
  constexpr int kNodes = Plane ? 4 : 8, kModes = Plane ? 1 : 4;
  Mesh const& mesh = model.mesh;
  Quadrature const& rule = mesh.shape_of(element).quadrature;
  Indices const nodes = mesh.nodes_of_element(element);
  Vector<double> x[kNodes], axes[3] = {};
  double height[kNodes];
  for (int a = 0; a < kNodes; ++a) {
    x[a] = vector_of(coordinates[nodes[a]]);
    height[a] = mesh.coordinates[nodes[a]][mesh.vertical()] - mesh.coordinates[nodes[0]][mesh.vertical()];
    Vector<double> const signs = corner_signs(a), offset = x[a] - x[0];
    axes[0] = axes[0] + signs.x * offset;
    axes[1] = axes[1] + signs.y * offset;
    axes[2] = axes[2] + signs.z * offset;
  }

  // The integrals of grad(N), and of the height times that.
  Vector<double> plain[kNodes] = {}, weighted[kNodes] = {};
  double volume = 0, moment = 0;
  for (std::size_t point = 0; point < rule.weights.size(); ++point) {
    PointMap<double, Plane> const map(&rule.values[point * kNodes], &rule.gradients[3 * point * kNodes], kNodes, x,
                                      false, mesh.thickness(element));
    double const share = rule.weights[point] * map.size;
    double level = 0;
    for (int a = 0; a < kNodes; ++a) level += rule.values[point * kNodes + a] * height[a];
    volume += share;
    moment += share * level;
    for (int a = 0; a < kNodes; ++a) {
      plain[a] = plain[a] + share * map.shape_gradient(a);
      weighted[a] = weighted[a] + (share * level) * map.shape_gradient(a);
    }
  }

  // A mode's nodal forces are its signs less their linear part. This is their work on the signs of each mode.
  Eigen::Matrix<double, kModes, kModes> work = kNodes * Eigen::Matrix<double, kModes, kModes>::Identity();
  Eigen::Matrix<double, kModes, 3> missing;
  Vector<double> warp[kModes] = {}, strain[kModes] = {};
  for (int m = 0; m < kModes; ++m) {
    Vector<double> sum{};
    for (int a = 0; a < kNodes; ++a) {
      Vector<double> const s = corner_signs(a);
      double const sign = m == 0 ? s.x * s.y : m == 1 ? s.x * s.z : m == 2 ? s.y * s.z : s.x * s.y * s.z;
      warp[m] = warp[m] + sign * (x[a] - x[0]);
      strain[m] = strain[m] + (sign / volume) * plain[a];
      sum = sum + sign * (weighted[a] - (moment / volume) * plain[a]);
    }
    Vector<double> const force = apply(full(gradient), sum);
    missing.row(m) << force.x, force.y, force.z;
  }
  for (int m = 0; m < kModes; ++m) {
    for (int n = 0; n < kModes; ++n) work(m, n) -= dot(strain[m], warp[n]);
  }
  Eigen::Matrix<double, kModes, 3> const solved = work.inverse() * missing;
  Vector<double> mode_force[kModes];
  for (int m = 0; m < kModes; ++m) mode_force[m] = {solved(m, 0), solved(m, 1), solved(m, 2)};
  if constexpr (Plane) {
    fit_stress<kModes>(AssumedStrainQuadrilateral<double>(axes[0], axes[1], false), mode_force, fields);
  } else {
    fit_stress<kModes>(AssumedStrainBrick<double>(axes[0], axes[1], axes[2]), mode_force, fields);
  }
}

}  // namespace

void start_hourglass_stress(Model const& model, std::vector<Point> const& coordinates, int element,
                            Fields<double> const& fields) {
  if (model.stress_field_of_element.empty() || model.stress_field_of_element[element] < 0) return;
  Sym<double> const& gradient = model.stress_fields[model.stress_field_of_element[element]].gradient;
  if (contract(gradient, gradient) == 0) return;
  (model.mesh.dimension() == 2 ? start_from_gradient<true> : start_from_gradient<false>)(model, coordinates, element,
                                                                                         gradient, fields);
}

}  // namespace highfill

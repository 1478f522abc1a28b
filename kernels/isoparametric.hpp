// Any other finite element, prescribed by the block's table of shape functions: solid or plane, linear or quadratic.
// With Fixed, the table has just the size given, and the loops unroll.
#pragma once

#include "kernels/assumed_strain.hpp"
#include "kernels/point_map.hpp"
#include "kernels/stable_step.hpp"

namespace highfill {

template <class T, Formulation::Kernel Kernel, int Nodes, int Points, bool Fixed>
class Isoparametric {
  static constexpr bool kPlane = Kernel == Formulation::Kernel::kPlane;

 public:
  static constexpr Formulation::Kernel kKernel = Kernel;
  static constexpr int kNodes = Nodes, kPoints = Points, kHourglassFields = kPlane ? 3 : 0;
  static constexpr bool kFixed = Fixed;

  HIGHFILL_INLINE Isoparametric(ElementBlock const& block, Vector<T> const* position, Vector<T> const* motion)
      : form_(block.form),
        nodes_(block.nodes),
        points_(block.layout.points),
        hourglassing_(kPlane && block.layout.own > 0) {
    for (int i = 0; i < (Fixed ? Points : form_.rule_points); ++i) find_gradients(block, i, position);
    if (kPlane && form_.rule_points > points_) take_mean_gradients();
    for (int i = 0; i < points(); ++i) {
      // Differences from the first node, so that a translation gives exactly no strain.
      Tensor<T> gradient{};
      for (int a = 1; a < nodes(); ++a) gradient = gradient + outer(motion[a] - motion[0], shape_gradient_[i][a]);
      if constexpr (kPlane) {
        T normal = form_.thinning * (gradient.x.x + gradient.y.y);
        for (int a = 0; a < nodes() && form_.axisymmetric; ++a) normal += motion[a].x * shape_gradient_[i][a].z;
        gradient = {{gradient.x.x, gradient.x.y, T{}}, {gradient.y.x, gradient.y.y, T{}}, {T{}, T{}, normal}};
      }
      gradient_[i] = gradient;
    }
    if constexpr (kPlane) {
      if (hourglassing_) find_hourglass_mode(position, motion);
    }
  }

  HIGHFILL_INLINE T volume(int point) const { return volume_[point]; }
  HIGHFILL_INLINE Tensor<T> const& gradient(int point) const { return gradient_[point]; }

  template <class S>
  HIGHFILL_INLINE Stiffness<T> stiffness(Moduli<S> const& elastic, bool assumed_strain) const {
    T shear{}, volumetric{};
    if (!Fixed && form_.masses != nullptr) {
      // The natural shape's bounds, stretched by the worst point's map.
      shear = form_.gradient_bound * reach_ + form_.value_bound * hoop_reach_;
      volumetric = squared(root(form_.divergence_bound * reach_) + root(form_.value_bound * hoop_reach_));
    } else {
      linear_bounds(shear, volumetric);
    }
    for (int a = 0; a < 4 && hourglassing_ && !assumed_strain; ++a)
      shear += 0.5 * hourglass_stiffness() * squared(mode_[a]);
    T bound = larger(elastic.lame(), S{}) * volumetric + 2 * elastic.shear * shear;
    if (hourglassing_ && assumed_strain) {
      // The mode is the signs less a part that the mean strain feels too, which a parallelogram has not.
      T reach{}, overlap{};
      for (int a = 0; a < 4; ++a) {
        reach += squared(mode_[a]);
        overlap += squared(mode_[a] - (a % 2 == 0 ? 1.0 : -1.0));
      }
      T const own = volume_[0] * bending_shape().stiffness(elastic);
      bound = larger_eigenvalue(bound, own * reach, bound * own * (form_.axisymmetric ? reach : overlap));
    }
    return {bound, volumetric, elastic.constrained_modulus() - T{}};
  }

  /// As the brick's.
  template <class S>
  HIGHFILL_INLINE T resist_bending(Fields<T> const& fields, bool keeps_state, Moduli<S> const& elastic, double dt,
                                   HourglassReturn<T> const& yielding) {
    return advance_hourglass_stress<1>(bending_shape(), fields, keeps_state, &mode_rate_, elastic, dt, volume_[0],
                                       yielding, &hourglass_);
  }

  /// As the brick's.
  template <class Options, class S>
  HIGHFILL_INLINE T resist_hourglassing(Fields<T> const& fields, int first, Options const& options, S shear_dt,
                                        Tensor<T> const& rotation, T shear_retained) {
    if (!hourglassing_) return T{};
    Vector<T> old = fields.get_vector(first);
    if (options.finite_strain) old = apply(rotation, old);
    hourglass_ = shear_retained * (old + (shear_dt * hourglass_stiffness()) * mode_rate_);
    if (options.keeps_state) fields.set_vector(first, hourglass_);
    return 0.5 * dot(old + hourglass_, mode_rate_);
  }

  HIGHFILL_INLINE void forces(Sym<T> const* stress, Vector<T>* force) const {
    T total{}, mean_pressure{};
    for (int i = 0; i < points(); ++i) {
      total += volume_[i];
      mean_pressure += volume_[i] * pressure(stress[i]);
    }
    mean_pressure /= total;
    for (int a = 0; a < nodes(); ++a) force[a] = hourglassing_ ? mode_[a % 4] * hourglass_ : Vector<T>{};
    for (int i = 0; i < points(); ++i) {
      Sym<T> const s =
          volume_[i] *
          (Fixed || form_.b_bar ? add_isotropic(stress[i], pressure(stress[i]) - mean_pressure) : stress[i]);
      for (int a = 0; a < nodes(); ++a) {
        Vector<T> const& n = shape_gradient_[i][a];
        if constexpr (kPlane) {
          force[a].x += (s.xx + form_.thinning * s.zz) * n.x + s.xy * n.y + s.zz * n.z;
          force[a].y += s.xy * n.x + (s.yy + form_.thinning * s.zz) * n.y;
        } else {
          force[a] = add_applied(force[a], full(s), n);
        }
      }
    }
  }

 private:
  HIGHFILL_INLINE int nodes() const { return Fixed ? Nodes : nodes_; }
  HIGHFILL_INLINE int points() const { return Fixed ? Points : points_; }

  HIGHFILL_INLINE void find_gradients(ElementBlock const& block, int i, Vector<T> const* position) {
    std::ptrdiff_t const first = i * nodes();
    PointMap<T, kPlane> const map(block.shape_values + first, block.shape_gradients + 3 * first, nodes(), position,
                                  form_.axisymmetric, form_.thickness);
    volume_[i] = block.weights[i] * map.size;
    for (int a = 0; a < nodes(); ++a) shape_gradient_[i][a] = map.shape_gradient(a);
    if (Fixed || form_.masses == nullptr) return;
    reach_ = larger(reach_, map.size * largest_row_sum(symmetric_product(map.inverse, map.inverse)));
    hoop_reach_ = larger(hoop_reach_, map.size * map.per_radius * map.per_radius);
  }

  HIGHFILL_INLINE void take_mean_gradients() {
    T total{};
    for (int i = 0; i < form_.rule_points; ++i) total += volume_[i];
    for (int a = 0; a < nodes(); ++a) {
      Vector<T> sum{};
      for (int i = 0; i < form_.rule_points; ++i) sum = sum + volume_[i] * shape_gradient_[i][a];
      shape_gradient_[0][a] = (1.0 / total) * sum;
    }
    volume_[0] = total;
  }

  /// The signs +, -, +, -, less their linear part (Flanagan and Belytschko 1981).
  HIGHFILL_INLINE void find_hourglass_mode(Vector<T> const* position, Vector<T> const* motion) {
    Vector<T> const warp = (position[0] - position[1]) + (position[2] - position[3]);
    axis_[0] = (position[1] - position[0]) + (position[2] - position[3]);
    axis_[1] = (position[3] - position[0]) + (position[2] - position[1]);
    for (int a = 0; a < 4; ++a) {
      mode_[a] = (a % 2 == 0 ? 1.0 : -1.0) - warp.x * shape_gradient_[0][a].x - warp.y * shape_gradient_[0][a].y;
      mode_rate_ = mode_rate_ + mode_[a] * (motion[a] - motion[0]);
    }
  }

  HIGHFILL_INLINE AssumedStrainQuadrilateral<T> bending_shape() const {
    return {axis_[0], axis_[1], form_.plane_stress};
  }

  /// Over G. It is that of a slab of bricks.
  HIGHFILL_INLINE T hourglass_stiffness() const {
    T sum{};
    for (int a = 0; a < 4; ++a) sum += squared(shape_gradient_[0][a].x) + squared(shape_gradient_[0][a].y);
    return 2 * form_.hourglass * volume_[0] * sum;
  }

  HIGHFILL_INLINE Vector<T> divergence(int point, int node) const {
    Vector<T> const& n = shape_gradient_[point][node];
    return kPlane ? Vector<T>{n.x + n.z, n.y, T{}} : n;
  }

  HIGHFILL_INLINE void linear_bounds(T& shear, T& volumetric) const {
    T total{};
    for (int i = 0; i < points(); ++i) {
      Sym<T> a{};
      for (int k = 0; k < nodes(); ++k) a = a + symmetric_part(outer(shape_gradient_[i][k], shape_gradient_[i][k]));
      shear += volume_[i] * (kPlane ? larger(a.xx, a.yy) + magnitude(a.xy) + a.zz : largest_row_sum(a));
      total += volume_[i];
    }
    for (int a = 0; a < nodes(); ++a) {
      Vector<T> mean{};
      T each{};
      for (int i = 0; i < points(); ++i) {
        mean = mean + volume_[i] * divergence(i, a);
        each += volume_[i] * dot(divergence(i, a), divergence(i, a));
      }
      volumetric += Fixed || form_.b_bar ? dot(mean, mean) / total : each;
    }
  }

  Formulation const& form_;
  int nodes_, points_;
  bool hourglassing_;
  Vector<T> shape_gradient_[Points][Nodes];  // grad(N)
  Tensor<T> gradient_[Points];
  T volume_[Points];
  T reach_{}, hoop_reach_{}, mode_[4] = {};
  Vector<T> mode_rate_{}, hourglass_{}, axis_[2] = {};
};

}  // namespace highfill

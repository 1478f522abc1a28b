// A fully integrated element, driven by the block's table of shape functions. Its volumetric strain and pressure are
// the element's means (B-bar), so it does not lock in plastic flow.
#pragma once

#include "kernels/element_block.hpp"
#include "kernels/stable_step.hpp"

namespace highfill {

template <class T, int Nodes, int Points>
class Isoparametric {
 public:
  static constexpr int kNodes = Nodes, kPoints = Points;

  HIGHFILL_INLINE Isoparametric(ElementBlock const& block, Vector<T> const* position, Vector<T> const* motion) {
    for (int i = 0; i < Points; ++i) {
      auto const natural = [&block, i](int a) {
        double const* const at = block.shape_gradients + std::ptrdiff_t{3} * (i * Nodes + a);
        return Vector<double>{at[0], at[1], at[2]};
      };
      // Differences from the first node, so that a translation gives exactly no strain.
      Tensor<T> tangents{};
      HIGHFILL_UNROLL
      for (int a = 1; a < Nodes; ++a) tangents = tangents + outer(natural(a), position[a] - position[0]);
      Tensor<T> const normals = cofactors(tangents);
      T const jacobian = dot(tangents.x, normals.x);
      Tensor<T> const inverse = (1.0 / jacobian) * normals;
      volume_[i] = block.weights[i] * jacobian;
      Tensor<T> gradient{};
      HIGHFILL_UNROLL
      for (int a = 0; a < Nodes; ++a) {
        Vector<double> const n = natural(a);
        slope_[i][a] = n.x * inverse.x + n.y * inverse.y + n.z * inverse.z;
        if (a > 0) gradient = gradient + outer(motion[a] - motion[0], slope_[i][a]);
      }
      gradient_[i] = gradient;
    }
  }

  HIGHFILL_INLINE T volume(int point) const { return volume_[point]; }
  HIGHFILL_INLINE Tensor<T> const& gradient(int point) const { return gradient_[point]; }

  template <class S>
  HIGHFILL_INLINE Stiffness<T> stiffness(Moduli<S> const& elastic) const {
    T total{}, shear{}, volumetric{};
    for (int i = 0; i < Points; ++i) {
      Sym<T> a{};
      for (Vector<T> const& n : slope_[i])
        a = a + Sym<T>{n.x * n.x, n.y * n.y, n.z * n.z, n.x * n.y, n.x * n.z, n.y * n.z};
      shear += volume_[i] * largest_row_sum(a);
      total += volume_[i];
    }
    for (int a = 0; a < Nodes; ++a) {
      Vector<T> mean{};
      for (int i = 0; i < Points; ++i) mean = mean + volume_[i] * slope_[i][a];
      volumetric += dot(mean, mean);
    }
    volumetric /= total;
    return {larger(elastic.lame(), S{}) * volumetric + 2 * elastic.shear * shear, volumetric,
            elastic.constrained_modulus() - T{}};
  }

  HIGHFILL_INLINE void forces(Sym<T> const* stress, Vector<T>* force) const {
    T total{}, mean_pressure{};
    for (int i = 0; i < Points; ++i) {
      total += volume_[i];
      mean_pressure += volume_[i] * pressure(stress[i]);
    }
    mean_pressure /= total;
    for (int a = 0; a < Nodes; ++a) force[a] = Vector<T>{};
    for (int i = 0; i < Points; ++i) {
      Tensor<T> const weighted = full(volume_[i] * add_isotropic(stress[i], pressure(stress[i]) - mean_pressure));
      HIGHFILL_UNROLL
      for (int a = 0; a < Nodes; ++a) force[a] = add_applied(force[a], weighted, slope_[i][a]);
    }
  }

 private:
  Vector<T> slope_[Points][Nodes];  // grad(N)
  Tensor<T> gradient_[Points];
  T volume_[Points];
};

}  // namespace highfill

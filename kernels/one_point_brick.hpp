// C3D8R: the brick with the exact mean gradient (Flanagan and Belytschko 1981). Hourglassing is resisted by their
// stiffness, or by assumed strain.
//
// It is worked in modes. Mode m of corner values is their sum with the signs of xi (bit 1), eta (2) and zeta (4):
// modes 1, 2 and 4 are the linear ones, and 3, 5, 6 and 7 the hourglass ones. With X the modes of position,
//
//   64 V = X1.(X2 x X4) + (X1.(X3 x X5) + X2.(X6 x X3) + X4.(X5 x X6))/3
//
// and its derivatives by each mode give the mean gradient. Corners may coincide.
#pragma once

#include "kernels/assumed_strain.hpp"
#include "kernels/stable_step.hpp"

namespace highfill {

template <class T>
class OnePointBrick {
 public:
  static constexpr Formulation::Kernel kKernel = Formulation::Kernel::kOnePointBrick;
  static constexpr int kNodes = 8, kPoints = 1, kHourglassFields = 12;
  static constexpr bool kFixed = true;

  HIGHFILL_INLINE OnePointBrick(ElementBlock const& block, Vector<T> const* position, Vector<T> const* motion)
      : hourglass_factor_(block.form.hourglass) {
    to_modes(position, x_);
    constexpr double kThird = 1.0 / 3;
    Vector<T> const x3 = kThird * x_[3], x5 = kThird * x_[5], x6 = kThird * x_[6];
    area_[1] = add_cross(cross(x_[2], x_[4]), x3, x_[5]);
    area_[2] = add_cross(cross(x_[4], x_[1]), x6, x_[3]);
    area_[4] = add_cross(cross(x_[1], x_[2]), x5, x_[6]);
    area_[3] = add_cross(cross(x5, x_[1]), x_[2], x6);
    area_[5] = add_cross(cross(x_[1], x3), x6, x_[4]);
    area_[6] = add_cross(cross(x3, x_[2]), x_[4], x5);
    volume64_ = dot(x_[1], area_[1]) + dot(x_[6], area_[6]);
    inverse_ = 1.0 / volume64_;

    to_modes(motion, v_);
    Tensor<T> sum = outer(v_[1], area_[1]);
    HIGHFILL_UNROLL
    for (int m = 2; m < 7; ++m) sum = sum + outer(v_[m], area_[m]);
    gradient_ = inverse_ * sum;
  }

  HIGHFILL_INLINE T volume(int /*point*/) const { return (1.0 / 64) * volume64_; }
  HIGHFILL_INLINE Tensor<T> const& gradient(int /*point*/) const { return gradient_; }

  /// lambda tr(L)^2 + 2 G |sym L|^2 <= (lambda tr(A) + 2 G max eig(A)) |u|^2, which a cube attains.
  template <class S>
  HIGHFILL_INLINE Stiffness<T> stiffness(Moduli<S> const& elastic, bool assumed_strain) const {
    Tensor<T> const linear{area_[1], area_[2], area_[4]};
    T const largest = (largest_row_sum(symmetric_product(linear, linear)) + warp_squared()) * (0.125 * inverse_);
    T const volumetric = volumetric_stiffness();
    S const on_trace = larger(elastic.lame(), S{}) + (assumed_strain ? 0 : 8 * hourglass_factor_) * elastic.shear;
    T bound = on_trace * volumetric + 2 * elastic.shear * largest;
    if (assumed_strain) bound = with_hourglassing(bound, AssumedStrainBrick<T>::modulus_bound(elastic) * largest);
    return {bound, volumetric, elastic.constrained_modulus() - T{}};
  }

  /// By assumed strain. Returns the power of the hourglass forces.
  template <class S>
  HIGHFILL_INLINE T resist_bending(Fields<T> const& fields, bool keeps_state, Moduli<S> const& elastic, double dt,
                                   HourglassReturn<T> const& yielding) {
    Tensor<T> const against = -1.0 * gradient_;
    Vector<T> rate[4];
    HIGHFILL_UNROLL
    for (int i = 0; i < 4; ++i) rate[i] = add_applied(v_[hourglass_mode(i)], against, x_[hourglass_mode(i)]);
    return advance_hourglass_stress<4>(AssumedStrainBrick<T>(x_[1], x_[2], x_[4]), fields, keeps_state, rate, elastic,
                                       dt, volume(0), yielding, hourglass_);
  }

  /// By stiffness, likewise. The forces shrink in a return as the stress deviator does, so
  /// they saturate in flowing soil and cannot carry a failed one.
  template <class Options, class S>
  HIGHFILL_INLINE T resist_hourglassing(Fields<T> const& fields, int first, Options const& options, S shear_dt,
                                        Tensor<T> const& rotation, T shear_retained) {
    T const k = (hourglass_factor_ * shear_dt) * volumetric_stiffness();
    Tensor<T> const against = -1.0 * gradient_;
    T power{};
    HIGHFILL_UNROLL
    for (int i = 0; i < 4; ++i) {
      int const m = hourglass_mode(i);
      Vector<T> const rate = add_applied(v_[m], against, x_[m]);
      Vector<T> old = fields.get_vector(first + 3 * i);
      if (options.finite_strain) old = apply(rotation, old);
      hourglass_[i] = shear_retained * (old + k * rate);
      if (options.keeps_state) {
        fields.set_vector(first + 3 * i, hourglass_[i]);
        power += dot(old + hourglass_[i], rate);
      }
    }
    return 0.5 * power;
  }

  HIGHFILL_INLINE void forces(Sym<T> const* stress, Vector<T>* force) const {
    // The hourglass forces are made orthogonal to every linear field.
    Tensor<T> moment = outer(hourglass_[0], x_[3]);
    HIGHFILL_UNROLL
    for (int i = 1; i < 4; ++i) moment = moment + outer(hourglass_[i], x_[hourglass_mode(i)]);
    Tensor<T> const s = full((1.0 / 64) * stress[0]) - inverse_ * moment;
    Vector<T> const modes[8] = {{},
                                apply(s, area_[1]),
                                apply(s, area_[2]),
                                add_applied(hourglass_[0], s, area_[3]),
                                apply(s, area_[4]),
                                add_applied(hourglass_[1], s, area_[5]),
                                add_applied(hourglass_[2], s, area_[6]),
                                hourglass_[3]};
    from_modes(modes, force);
  }

 private:
  HIGHFILL_INLINE static constexpr int hourglass_mode(int i) { return i == 0 ? 3 : i + 4; }

  HIGHFILL_INLINE static Vector<T> add_cross(Vector<T> const& sum, Vector<T> const& a, Vector<T> const& b) {
    return {sum.x + a.y * b.z - a.z * b.y, sum.y + a.z * b.x - a.x * b.z, sum.z + a.x * b.y - a.y * b.x};
  }

  /// The four modes of the bottom or the top face.
  HIGHFILL_INLINE static void face_to_modes(Vector<T> const* corner, Vector<T>* mode) {
    Vector<T> const front = corner[1] + corner[0], along_front = corner[1] - corner[0];
    Vector<T> const back = corner[2] + corner[3], along_back = corner[2] - corner[3];
    mode[0] = back + front;
    mode[1] = along_back + along_front;
    mode[2] = back - front;
    mode[3] = along_back - along_front;
  }

  HIGHFILL_INLINE static void to_modes(Vector<T> const* corner, Vector<T>* mode) {
    Vector<T> bottom[4], top[4];
    face_to_modes(corner, bottom);
    face_to_modes(corner + 4, top);
    HIGHFILL_UNROLL
    for (int m = 0; m < 4; ++m) {
      mode[m] = top[m] + bottom[m];
      mode[m + 4] = top[m] - bottom[m];
    }
  }

  HIGHFILL_INLINE static void from_modes(Vector<T> const* mode, Vector<T>* corner) {
    HIGHFILL_UNROLL
    for (int first = 0; first < 8; first += 4) {
      Vector<T> face[4];
      face[0] = first == 0 ? -1.0 * mode[4] : mode[4];
      HIGHFILL_UNROLL
      for (int m = 1; m < 4; ++m) face[m] = first == 0 ? mode[m] - mode[m + 4] : mode[m] + mode[m + 4];
      Vector<T> const front = face[0] - face[2], along_front = face[1] - face[3];
      Vector<T> const back = face[0] + face[2], along_back = face[1] + face[3];
      corner[first] = front - along_front;
      corner[first + 1] = front + along_front;
      corner[first + 2] = back + along_back;
      corner[first + 3] = back - along_back;
    }
  }

  /// From bounds on the mean strain's stiffness and the hourglass modes' own. In a parallelepiped they act on
  /// different motions. Otherwise a unit of motion has hourglass rates of up to `reach` times as much, and `overlap` of
  /// that may come from the motions that strain it.
  HIGHFILL_INLINE T with_hourglassing(T linear, T own) const {
    T tilt{}, warp{};
    HIGHFILL_UNROLL
    for (int i = 0; i < 4; ++i) {
      Vector<T> const& x = x_[hourglass_mode(i)];
      tilt += squared(dot(area_[1], x)) + squared(dot(area_[2], x)) + squared(dot(area_[4], x));
      warp += dot(x, x);
    }
    T const slant = root(tilt + warp * warp_squared()) * magnitude(inverse_);
    T const overlap = slant + root(warp_squared() * (dot(x_[1], x_[1]) + dot(x_[2], x_[2]) + dot(x_[4], x_[4]))) *
                                  magnitude(inverse_);
    return larger_eigenvalue(linear, own * squared(1.0 + slant), linear * own * squared(smaller(overlap, 1.0 + slant)));
  }

  HIGHFILL_INLINE T warp_squared() const {
    return dot(area_[3], area_[3]) + dot(area_[5], area_[5]) + dot(area_[6], area_[6]);
  }

  HIGHFILL_INLINE T volumetric_stiffness() const {
    return (dot(area_[1], area_[1]) + dot(area_[2], area_[2]) + dot(area_[4], area_[4]) + warp_squared()) *
           (0.125 * inverse_);
  }

  double hourglass_factor_;
  Vector<T> x_[8], v_[8];
  Vector<T> area_[7];  // the derivative of 64 V by each mode
  Vector<T> hourglass_[4];
  Tensor<T> gradient_;
  T volume64_, inverse_;
};

}  // namespace highfill

// Hourglass control by assumed strain (Belytschko and Bindeman 1993; Puso 2000). The hourglass modes give a strain that
// varies along each natural direction. Only its part in the plane of the other two directions counts, under plane
// stress. So a parallelepiped bends and twists exactly, whatever its proportions, and nothing locks.
//
// The stresses are kept as contravariant components, times the volume, so they turn with the element. The law is not
// asked about them: HourglassReturn has them give way.
#pragma once

#include "kernels/element_block.hpp"

namespace highfill {

/// What the stress at an element's centre leaves of the hourglass stress.
template <class T>
class HourglassReturn {
 public:
  /// In plastic shear the stiffness is divided by this. With 1, limit loads rise by 6 to 19 %. With 100, a cracked slab
  /// has mechanisms that the true one has not.
  static constexpr double kSoftening = 25;

  /// `retained` is the law's shear_retained. Compaction ends by itself, so it relaxes the hourglass stress only as fast
  /// as the deviator. Shear beyond the compaction may be a collapse, and relaxes it kSoftening times as fast. `scale`
  /// multiplies the result.
  template <class S>
  HIGHFILL_INLINE HourglassReturn(Envelope const& envelope, Moduli<S> const& elastic, Sym<T> const& before,
                                  Sym<T> const& strain, Sym<T> const& after, T retained, T scale)
      : envelope_(envelope), before_(before), after_(after), retained_(scale * retained), in_flow_(splat<T>(1)) {
    if (!any(retained < 1.0)) return;
    T const compaction = larger((pressure(before) - pressure(after)) * (1.0 / elastic.bulk) - trace(strain), T{});
    T const q = mises(after) + kTiny;
    T const shear = larger((1.0 - retained) * q - 3.0 * elastic.shear * retained * compaction, T{});
    in_flow_ = q / (q + (kSoftening - 1) * shear);
  }

  /// The factor on the elastic trial. Its Mises stress, and that before the increment, are root mean squares over the
  /// element.
  ///
  /// A section that carries a force N has room for the moment Mp (1 - (N/Np)^2). Beyond that room the stiffness is soft
  /// already, so that a bending element does not pass its limit while its centre is still elastic.
  template <class Trial, class Old>
  HIGHFILL_INLINE T factor(Trial const& trial_squared, Old const& old_squared) const {
    if (!envelope_.exists) return retained_ * in_flow_;
    T const room = room_at(after_), squares = trial_squared();
    if (!any(squares > room * room)) return retained_ * in_flow_;
    T const trial = root(squares) + kTiny, stiff = room + larger(root(old_squared()) - room_at(before_), T{});
    T allowed = stiff + (1 / kSoftening) * (trial - stiff);
    // With no friction the plastic moment is a limit too, but for the initial stress that grows with depth.
    if (envelope_.friction == 0) {
      allowed = smaller(allowed, kPlasticMoment * envelope_.cohesion / envelope_.a0 +
                                     kOfInitialStress * larger(pressure(after_), T{}));
    }
    return retained_ * smaller(in_flow_, allowed / trial);
  }

 private:
  /// The root mean square of the linear stress that has the plastic moment, over the yield stress: sqrt(3)/2.
  static constexpr double kPlasticMoment = 0.8660254037844386;

  /// That of an initial stress is less than this times the pressure, even in the top element.
  static constexpr double kOfInitialStress = 2;

  /// Confined soil keeps room for this share of its frictional strength, or a fill that is near failure zigzags.
  static constexpr double kOfFriction = 0.3;

  HIGHFILL_INLINE T room_at(Sym<T> const& stress) const {
    return kPlasticMoment * larger(envelope_.reserve(stress), kOfFriction * envelope_.friction * pressure(stress));
  }

  Envelope const& envelope_;
  Sym<T> before_, after_;
  T retained_, in_flow_;
};

/// A brick's. Its hourglass modes are, in order, those of xi eta, xi zeta, eta zeta and xi eta zeta.
template <class T>
class AssumedStrainBrick {
 public:
  static constexpr int kFields = 12;

  /// The modes of position along xi, eta and zeta.
  HIGHFILL_INLINE AssumedStrainBrick(Vector<T> const& xi, Vector<T> const& eta, Vector<T> const& zeta)
      : axis_{xi, eta, zeta} {
    HIGHFILL_UNROLL
    for (int k = 0; k < 3; ++k) length_[k] = dot(axis_[k], axis_[k]);
    HIGHFILL_UNROLL
    for (int k = 0; k < 3; ++k) {
      skew_[k] = dot(axis_[next(k)], axis_[last(k)]);
      area_[k] = length_[next(k)] * length_[last(k)] - skew_[k] * skew_[k];
    }
  }

  /// The stress that varies along direction k is at 3 k: with i and j the next two directions, its components ii, jj
  /// and ij. Those of the fourth mode follow. `scale` is the volume times the time that the rates act.
  template <class S>
  HIGHFILL_INLINE void add_elastic(Vector<T> const* rate, Moduli<S> const& elastic, T scale, T* stress) const {
    S const on_trace = -elastic.thinning(),
            young = 9.0 * elastic.bulk * elastic.shear / (3.0 * elastic.bulk + elastic.shear);
    T per_length[3] = {};
    HIGHFILL_UNROLL
    for (int k = 0; k < 3; ++k) {
      int const i = next(k), j = last(k);
      T const per_area = 1.0 / area_[k];
      T const m_ii = per_area * length_[j], m_jj = per_area * length_[i], m_ij = -per_area * skew_[k];
      Vector<T> const &with_i = rate[mode_without(j)], &with_j = rate[mode_without(i)];
      T const e_ii = dot(axis_[i], with_i), e_jj = dot(axis_[j], with_j);
      T const e_ij = 0.5 * (dot(axis_[i], with_j) + dot(axis_[j], with_i));
      T const dilation = m_ii * e_ii + m_jj * e_jj + 2.0 * m_ij * e_ij;

      // For 2 x 2 matrices, m e m = tr(m e) m - det(m) adj(e).
      T const modulus = (2.0 / 3) * elastic.shear * scale;
      T const along = (1.0 + on_trace) * modulus * dilation, across = modulus * per_area;
      stress[3 * k] += along * m_ii - across * e_jj;
      stress[3 * k + 1] += along * m_jj - across * e_ii;
      stress[3 * k + 2] += along * m_ij + across * e_ij;
      per_length[i] += m_ii;
      per_length[j] += m_jj;
    }
    HIGHFILL_UNROLL
    for (int k = 0; k < 3; ++k)
      stress[9 + k] += (1.0 / 36) * young * scale * squared(per_length[k]) * dot(axis_[k], rate[3]);
  }

  /// The mean over the element of the squared Mises stress, times the squared volume.
  HIGHFILL_INLINE T mean_square(T const* stress) const {
    T sum{};
    HIGHFILL_UNROLL
    for (int k = 0; k < 3; ++k) {
      T const* const s = stress + 3 * k;
      T const normal = s[0] * length_[next(k)] + s[1] * length_[last(k)] + 2.0 * s[2] * skew_[k];
      sum += normal * normal + 3.0 * (area_[k] * (s[2] * s[2] - s[0] * s[1]) + squared(stress[9 + k] * length_[k]));
    }
    return 3.0 * magnitude(sum);
  }

  HIGHFILL_INLINE void forces(T const* stress, Vector<T>* of_mode) const {
    HIGHFILL_UNROLL
    for (int k = 0; k < 3; ++k) {
      int const i = next(k), j = last(k);
      of_mode[mode_without(k)] =
          stress[3 * j + 1] * axis_[i] + stress[3 * i] * axis_[j] + (stress[3 * i + 2] + stress[3 * j + 2]) * axis_[k];
    }
    of_mode[3] = stress[9] * axis_[0] + stress[10] * axis_[1] + stress[11] * axis_[2];
  }

  /// The energy of a unit of hourglass motion is at most this times V max eig(A), with A as in Stiffness.
  template <class S>
  HIGHFILL_INLINE static S modulus_bound(Moduli<S> const& elastic) {
    return (4.0 / 3) * elastic.shear * (1.0 + 2.0 * larger(-elastic.thinning(), S{}));
  }

 private:
  HIGHFILL_INLINE static constexpr int next(int k) { return (k + 1) % 3; }
  HIGHFILL_INLINE static constexpr int last(int k) { return (k + 2) % 3; }
  HIGHFILL_INLINE static constexpr int mode_without(int k) { return 2 - k; }

  Vector<T> axis_[3];
  T length_[3];          // squared
  T skew_[3], area_[3];  // of the other two axes: their product, and the square of their cross product
};

/// A quadrilateral's, whose one mode bends it along both directions.
template <class T>
class AssumedStrainQuadrilateral {
 public:
  static constexpr int kFields = 2;

  HIGHFILL_INLINE AssumedStrainQuadrilateral(Vector<T> const& xi, Vector<T> const& eta, bool plane_stress)
      : axis_{xi, eta}, length_{dot(xi, xi), dot(eta, eta)}, plane_stress_(plane_stress) {}

  template <class S>
  HIGHFILL_INLINE S modulus(Moduli<S> const& elastic) const {
    return plane_stress_ ? 9.0 * elastic.bulk * elastic.shear / (3.0 * elastic.bulk + elastic.shear)
                         : 2.0 * elastic.shear * (1.0 - elastic.thinning());
  }

  template <class S>
  HIGHFILL_INLINE void add_elastic(Vector<T> const* rate, Moduli<S> const& elastic, T scale, T* stress) const {
    for (int k = 0; k < 2; ++k)
      stress[k] += (1.0 / 3) * modulus(elastic) * scale * dot(axis_[k], rate[0]) / squared(length_[k]);
  }

  /// In plane strain, flow brings the stress across the plane to half of that in it.
  HIGHFILL_INLINE T mean_square(T const* stress) const {
    return (plane_stress_ ? 3 : 2.25) * (squared(stress[0] * length_[0]) + squared(stress[1] * length_[1]));
  }

  HIGHFILL_INLINE void forces(T const* stress, Vector<T>* of_mode) const {
    of_mode[0] = stress[0] * axis_[0] + stress[1] * axis_[1];
  }

  /// No less than the force of the mode for a unit of it, over the volume.
  template <class S>
  HIGHFILL_INLINE T stiffness(Moduli<S> const& elastic) const {
    T const first = 1.0 / length_[0], second = 1.0 / length_[1];
    return (1.0 / 3) * modulus(elastic) * (larger(first, second) + magnitude(dot(axis_[0], axis_[1])) * first * second);
  }

 private:
  Vector<T> axis_[2];
  T length_[2];  // squared
  bool plane_stress_;
};

/// Advances the hourglass stresses in the fields, sets the force of each mode, and returns their power if the state is
/// kept.
template <int Modes, class Shape, class T, class S>
HIGHFILL_INLINE T advance_hourglass_stress(Shape const& shape, Fields<T> const& fields, bool keeps_state,
                                           Vector<T> const* rate, Moduli<S> const& elastic, double dt, T volume,
                                           HourglassReturn<T> const& yielding, Vector<T>* force) {
  T stress[Shape::kFields];
  auto const read = [&fields](T* values) {
    HIGHFILL_UNROLL
    for (int i = 0; i < Shape::kFields; ++i) values[i] = fields.get(i);
  };
  read(stress);
  shape.add_elastic(rate, elastic, dt * volume, stress);
  T const per_volume = 1.0 / volume;
  T const factor = yielding.factor([&] { return squared(per_volume) * shape.mean_square(stress); },
                                   [&] {
                                     T old[Shape::kFields];
                                     read(old);
                                     return squared(per_volume) * shape.mean_square(old);
                                   });
  HIGHFILL_UNROLL
  for (int i = 0; i < Shape::kFields; ++i) stress[i] *= factor;
  T power{};
  if (keeps_state) {
    T sum[Shape::kFields];
    HIGHFILL_UNROLL
    for (int i = 0; i < Shape::kFields; ++i) {
      sum[i] = fields.get(i) + stress[i];
      fields.set(i, stress[i]);
    }
    shape.forces(sum, force);
    HIGHFILL_UNROLL
    for (int m = 0; m < Modes; ++m) power += dot(force[m], rate[m]);
  }
  shape.forces(stress, force);
  return 0.5 * power;
}

}  // namespace highfill

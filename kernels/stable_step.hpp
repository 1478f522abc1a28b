// The stable time step of one element. It is a bound, not an estimate: no mode of the mesh is faster than the
// fastest element.
#pragma once

#include "materials/elastic.hpp"

namespace highfill {

/// With A the sum over nodes of grad(N) grad(N)^T.
template <class T>
struct Stiffness {
  T bound;        // no less than the largest eigenvalue of the element's stiffness matrix
  T volumetric;   // V tr(A): that eigenvalue for a unit bulk modulus and no shear
  T constrained;  // the constrained modulus
};

/// Gershgorin's bound on the largest eigenvalue.
template <class T>
HIGHFILL_INLINE T largest_row_sum(Sym<T> const& a) {
  T const xy = magnitude(a.xy), xz = magnitude(a.xz), yz = magnitude(a.yz);
  return larger(larger(a.xx + xy + xz, a.yy + xy + yz), a.zz + xz + yz);
}

/// Of a symmetric 2 x 2 matrix, from its diagonal and the square of the other entry.
template <class T>
HIGHFILL_INLINE T larger_eigenvalue(T first, T second, T coupling_squared) {
  return 0.5 * (first + second) + root(0.25 * squared(first - second) + magnitude(coupling_squared));
}

struct Damping {
  double linear = 0, quadratic = 0;  // bulk viscosity b1, b2
  double beta = 0;                   // Rayleigh's, on elastic stiffness
};

template <class T>
struct StableTimeStep {
  T viscosity;  // tension over volumetric strain rate
  T decay, undamped_squared;

  /// One over the stable step.
  HIGHFILL_INLINE T rate() const { return decay + root(decay * decay + undamped_squared); }

  /// Whether rate() is more than this, with no root.
  HIGHFILL_INLINE Mask<T> exceeds(T other) const { return other * (other - 2.0 * decay) < undamped_squared; }
};

/// Bulk viscosity is b1 rho c L + rho (b2 L)^2 |rate| with L = c h, where h is the undamped stable step; rho c^2 is
/// the constrained modulus. Central differences with lagging damping need k dt^2/4 + c dt/2 <= m.
template <class T>
HIGHFILL_INLINE StableTimeStep<T> stable_time_step(Stiffness<T> const& k, T inverse_mass, Damping const& damping,
                                                   T volume_rate) {
  T const undamped_squared = 0.25 * k.bound * inverse_mass;
  T const h = 1.0 / root(undamped_squared);
  T const viscosity = k.constrained * h * (damping.linear - squared(damping.quadratic) * h * smaller(volume_rate, T{}));
  T const decay = 0.25 * inverse_mass * (viscosity * k.volumetric + damping.beta * k.bound);
  return {viscosity, decay, undamped_squared};
}

/// The corner mass at which stable_time_step() gives this step when nothing moves: a quadratic in sqrt(m).
inline double corner_mass_for_step(Stiffness<double> const& k, Damping const& damping, double dt) {
  double const half = 0.5 * dt * damping.linear * k.constrained * k.volumetric / root(k.bound);
  return squared(half + root(half * half + k.bound * dt * (0.25 * dt + 0.5 * damping.beta)));
}

}  // namespace highfill

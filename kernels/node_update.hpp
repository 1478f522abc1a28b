// Central differences at the nodes, DOF by DOF. Each update also clears the force for the next sweep.
//
// The inverse mass is one over the mass of a free DOF, minus that if a boundary condition moves the DOF, and zero if
// the DOF is held, inactive or spare. A DOF of zero inverse mass has zero velocity.
#pragma once

#include <cstddef>

#include "materials/number.hpp"

namespace highfill {

/// A DOF at time n, once the forces of that time are known.
template <class T>
struct Kick {
  T acceleration;
  T applied;  // the load, with the reaction on a prescribed DOF
  T damping;  // the force of mass damping
};

/// For a sweep that only sums the forces.
struct NoUpdate {
  enum Sum { kSums };
};

struct TimeStep {
  enum Sum { kExternalWork, kDampingWork, kSums };

  double* moved = nullptr;     // the position in finite strain, else the displacement
  double* velocity = nullptr;  // half a step before time n
  double* force = nullptr;
  double const* external = nullptr;
  double const* inverse_mass = nullptr;
  double const* alpha = nullptr;    // null if there is no mass damping
  double const* imposed = nullptr;  // the acceleration of prescribed DOFs; null if there are none
  double dt_before = 0, dt_after = 0;

  /// Mass damping acts on the velocity at time n.
  template <class T>
  HIGHFILL_INLINE Kick<T> kick(std::size_t dof) const {
    T const mu = load<T>(inverse_mass + dof), f = load<T>(force + dof), applied = load<T>(external + dof);
    T a = mu * (applied - f);
    if (alpha == nullptr && (imposed == nullptr || !any(mu < 0.0))) return {a, applied, T{}};

    T const v = load<T>(velocity + dof), rate = alpha == nullptr ? T{} : load<T>(alpha + dof);
    T const mass = select(mu != 0.0, 1.0 / select(mu != 0.0, magnitude(mu), splat<T>(1)), T{});
    a = (a - rate * v) / (1.0 + 0.5 * dt_before * rate);
    if (imposed != nullptr) a = select(mu < 0.0, load<T>(imposed + dof), a);
    T const damping = mass * rate * (v + 0.5 * dt_before * a);
    return {a, select(mu < 0.0, f + mass * a + damping, applied), damping};
  }

  template <class T>
  HIGHFILL_INLINE void operator()(std::size_t dof, T* sums) const {
    Kick<T> const now = kick<T>(dof);
    T const v = load<T>(velocity + dof), v_after = v + 0.5 * (dt_before + dt_after) * now.acceleration;
    T const travel = 0.5 * (dt_before * v + dt_after * v_after);
    sums[kExternalWork] += now.applied * travel;
    sums[kDampingWork] += now.damping * travel;
    store(velocity + dof, v_after);
    store(moved + dof, load<T>(moved + dof) + dt_after * v_after);
    store(force + dof, T{});
  }
};

/// The same update in pseudo-time, with a step of one.
struct RelaxationStep {
  // Forces are squared and weighted by inverse mass, and motions by mass, so that small elements count.
  enum Sum { kResidual, kPrescribedForce, kPowerBefore, kPowerAfter, kSpeed, kIncrement, kVirtualWork, kSums };

  double* increment;
  double* velocity;
  double* force;
  double const* external;
  double const* inverse_mass;
  double const* travelled;       // the part of the increment that has been committed already; usually null
  double momentum, step_length;  // v = momentum v + step_length r/m
  double lead;                   // the increment also moves by lead r/m, which damps in proportion to stiffness

  template <class T>
  HIGHFILL_INLINE void operator()(std::size_t dof, T* sums) const {
    T const mu = load<T>(inverse_mass + dof), f = load<T>(force + dof), v = load<T>(velocity + dof);
    Mask<T> const free = mu > 0.0;
    T const r = select(free, load<T>(external + dof) - f, T{});
    T const mass = select(free, 1.0 / select(free, mu, splat<T>(1)), T{});
    T const a = mu * r;
    T const v_after = momentum * v + step_length * a;
    T const du = load<T>(increment + dof);
    T const whole = travelled == nullptr ? du : du + load<T>(travelled + dof);
    sums[kResidual] += a * r;
    sums[kPrescribedForce] -= smaller(mu, T{}) * f * f;
    sums[kPowerBefore] += v * r;
    sums[kPowerAfter] += v_after * r;
    sums[kSpeed] += mass * v_after * v_after;
    sums[kIncrement] += mass * whole * whole;
    sums[kVirtualWork] += whole * r;
    store(velocity + dof, v_after);
    store(increment + dof, du + v_after + lead * a);
    store(force + dof, T{});
  }
};

}  // namespace highfill

// Central differences at the nodes, slot by slot. Each update also clears the force for the next sweep.
//
// Mobility is one over the mass of a free slot, minus that if a boundary condition drives the slot, and zero if the
// slot is held, inactive or spare. A slot of zero mobility has zero velocity.
#pragma once

#include <cstddef>

#include "materials/number.hpp"

namespace highfill {

/// A slot at time n, once the forces of that time are known.
template <class T>
struct Kick {
  T acceleration;
  T applied;  // the load, with the reaction on a driven slot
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
  double const* mobility = nullptr;
  double const* alpha = nullptr;    // null if there is no mass damping
  double const* imposed = nullptr;  // the acceleration of driven slots; null if there are none
  double dt_before = 0, dt_after = 0;

  /// Mass damping acts on the velocity at time n.
  template <class T>
  HIGHFILL_INLINE Kick<T> kick(std::size_t slot) const {
    T const mu = load<T>(mobility + slot), f = load<T>(force + slot), applied = load<T>(external + slot);
    T a = mu * (applied - f);
    if (alpha == nullptr && (imposed == nullptr || !any(mu < 0.0))) return {a, applied, T{}};

    T const v = load<T>(velocity + slot), rate = alpha == nullptr ? T{} : load<T>(alpha + slot);
    T const mass = select(mu != 0.0, 1.0 / select(mu != 0.0, magnitude(mu), splat<T>(1)), T{});
    a = (a - rate * v) / (1.0 + 0.5 * dt_before * rate);
    if (imposed != nullptr) a = select(mu < 0.0, load<T>(imposed + slot), a);
    T const damping = mass * rate * (v + 0.5 * dt_before * a);
    return {a, select(mu < 0.0, f + mass * a + damping, applied), damping};
  }

  template <class T>
  HIGHFILL_INLINE void operator()(std::size_t slot, T* sums) const {
    Kick<T> const now = kick<T>(slot);
    T const v = load<T>(velocity + slot), v_after = v + 0.5 * (dt_before + dt_after) * now.acceleration;
    T const travel = 0.5 * (dt_before * v + dt_after * v_after);
    sums[kExternalWork] += now.applied * travel;
    sums[kDampingWork] += now.damping * travel;
    store(velocity + slot, v_after);
    store(moved + slot, load<T>(moved + slot) + dt_after * v_after);
    store(force + slot, T{});
  }
};

/// The same update in pseudo-time, with a step of one.
struct RelaxationStep {
  // Forces are squared and weighted by mobility, and motions by mass, so that small elements count.
  enum Sum { kResidual, kDrivenForce, kPowerBefore, kPowerAfter, kSpeed, kIncrement, kVirtualWork, kSums };

  double* increment;
  double* velocity;
  double* force;
  double const* external;
  double const* mobility;
  double const* travelled;  // the part of the increment that has been committed already; usually null
  double carry, push;       // v = carry v + push r/m
  double lead;              // the increment also moves by lead r/m, which damps in proportion to stiffness

  template <class T>
  HIGHFILL_INLINE void operator()(std::size_t slot, T* sums) const {
    T const mu = load<T>(mobility + slot), f = load<T>(force + slot), v = load<T>(velocity + slot);
    Mask<T> const free = mu > 0.0;
    T const r = select(free, load<T>(external + slot) - f, T{});
    T const mass = select(free, 1.0 / select(free, mu, splat<T>(1)), T{});
    T const a = mu * r;
    T const v_after = carry * v + push * a;
    T const du = load<T>(increment + slot);
    T const whole = travelled == nullptr ? du : du + load<T>(travelled + slot);
    sums[kResidual] += a * r;
    sums[kDrivenForce] -= smaller(mu, T{}) * f * f;
    sums[kPowerBefore] += v * r;
    sums[kPowerAfter] += v_after * r;
    sums[kSpeed] += mass * v_after * v_after;
    sums[kIncrement] += mass * whole * whole;
    sums[kVirtualWork] += whole * r;
    store(velocity + slot, v_after);
    store(increment + slot, du + v_after + lead * a);
    store(force + slot, T{});
  }
};

}  // namespace highfill

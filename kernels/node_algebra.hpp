// Whole-array operations on nodal fields, for the work between sweeps.
#pragma once

#include "kernels/device_array.hpp"
#include "kernels/node_update.hpp"

namespace highfill {

/// What boundary conditions make of a slot. Its value is the sign of the slot's mobility.
enum Freedom : signed char { kDriven = -1, kHeld = 0, kFree = 1 };

/// y = a x + b y.
void combine(double a, Field const& x, double b, Field const& y);

/// mobility = freedom/(scale mass), and zero where there is no mass.
void set_mobility(Field const& mobility, DeviceArray<Freedom> const& freedom, Field const& mass, double scale);

void zero_unless_free(Field const& field, Field const& mobility);

/// Over the free slots: the norm of a - b weighted by mobility, and that of a motion weighted by mass.
double force_norm(Field const& a, Field const& b, Field const& mobility);
double motion_norm(Field const& motion, Field const& mobility);

/// The norms of internal force, weighted by one over the mass: on all slots, and on the driven ones.
struct CarriedForce {
  double all = 0, driven = 0;
};
CarriedForce carried_force(Field const& force, Field const& mass, double scale, DeviceArray<Freedom> const& freedom);

double dot_product(Field const& a, Field const& b);

/// At time n, which lies half a step beyond what the updates have counted.
struct MotionEnergy {
  double kinetic = 0, external_work = 0, damping_work = 0;
  double unresolved = 0;  // dt^2 a.M.a/8, by which central differences miss the energy balance at any one time
};
MotionEnergy motion_energy(TimeStep const& update, std::size_t slots);

}  // namespace highfill

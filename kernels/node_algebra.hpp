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

// These sum over the first so many slots.

/// Over the free slots: (a - b)^2 weighted by mobility, and the square of a motion weighted by mass.
double squared_force(std::size_t slots, Field const& a, Field const& b, Field const& mobility);
double squared_motion(std::size_t slots, Field const& motion, Field const& mobility);

/// The square of the force, weighted by one over the mass: on all slots, and on the driven ones.
std::array<double, 2> squared_carried(std::size_t slots, Field const& force, Field const& mass, double scale,
                                      DeviceArray<Freedom> const& freedom);

double sum_of_products(std::size_t slots, Field const& a, Field const& b);

/// As the members of MotionEnergy.
std::array<double, 4> motion_sums(std::size_t slots, TimeStep const& update);

}  // namespace highfill

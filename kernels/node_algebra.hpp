// Whole-array operations on nodal fields, for the work between sweeps.
#pragma once

#include "kernels/device_array.hpp"
#include "kernels/node_update.hpp"

namespace highfill {

/// What boundary conditions make of a DOF. Its value is the sign of the DOF's inverse mass.
enum DofStatus : signed char { kPrescribed = -1, kFixed = 0, kFree = 1 };

/// y = a x + b y.
void combine(double a, Field const& x, double b, Field const& y);

/// inverse mass = status/(scale mass), and zero where there is no mass.
void set_inverse_mass(Field const& inverse_mass, DeviceArray<DofStatus> const& status, Field const& mass, double scale);

void zero_unless_free(Field const& field, Field const& inverse_mass);

// These sum over the first so many DOFs.

/// Over the free DOFs: (a - b)^2 weighted by inverse mass, and the square of a motion weighted by mass.
double squared_force(std::size_t dofs, Field const& a, Field const& b, Field const& inverse_mass);
double squared_motion(std::size_t dofs, Field const& motion, Field const& inverse_mass);

/// The square of the force, weighted by one over the mass: on all DOFs, and on the prescribed ones.
std::array<double, 2> squared_carried(std::size_t dofs, Field const& force, Field const& mass, double scale,
                                      DeviceArray<DofStatus> const& status);

/// The load less the force, summed over the free DOFs along x, y and z; and the sum of the sizes of the forces.
std::array<double, 4> resultant_sums(std::size_t dofs, Field const& load, Field const& force,
                                     Field const& inverse_mass);

double sum_of_products(std::size_t dofs, Field const& a, Field const& b);

/// As the members of MotionEnergy.
std::array<double, 4> motion_sums(std::size_t dofs, TimeStep const& update);

}  // namespace highfill

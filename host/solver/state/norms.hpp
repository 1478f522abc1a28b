// Measures of nodal fields over the whole model, in which a node that ranks share counts once.
#pragma once

#include "host/solver/state/body.hpp"

namespace highfill {

/// Over the free DOFs: the norm of the load less this force, weighted by inverse mass, and that of a motion, by mass.
double residual_norm(Body const& body, Field const& force);
double motion_norm(Body const& body, Field const& motion);

/// By how much the reactions miss the loads, over the forces that pass between them.
double resultant_share(Body const& body, Field const& force);

/// The norms of internal force, weighted by one over the mass: on all DOFs, and on the prescribed ones.
struct CarriedForce {
  double all = 0, prescribed = 0;
};
CarriedForce carried_force(Body const& body, Field const& force, Field const& mass, double scale,
                           DeviceArray<DofStatus> const& status);

double dot_product(Body const& body, Field const& a, Field const& b);

/// At time n, which lies half a step beyond what the updates have counted.
struct MotionEnergy {
  double kinetic = 0, external_work = 0, damping_work = 0;
  double unresolved = 0;  // dt^2 a.M.a/8, by which central differences miss the energy balance at any one time
};
MotionEnergy motion_energy(Body const& body, TimeStep const& update);

struct LargestMotion {
  int node = -1;  // on the ranks that do not own it
  double size = 0;
};
LargestMotion largest_motion(Body const& body, Field const& motion);

}  // namespace highfill

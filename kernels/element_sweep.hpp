// What a sweep over elements is asked for, and what it reports.
#pragma once

#include "kernels/element_block.hpp"

namespace highfill {

enum class Purpose {
  kTrial,    // forces from the committed state and the increment so far; writes no state
  kAssess,   // the same, and how well that increment is integrated
  kCommit,   // the same, and keeps the state
  kDynamic,  // one time step: keeps the state, adds viscosity and finds the stable step
};

struct ElementSweep {
  Purpose purpose = Purpose::kTrial;
  bool finite_strain = false;
  double const* position = nullptr;  // in statics at the start of the increment, in dynamics at its end
  double const* motion = nullptr;    // in statics the displacement increment, in dynamics the velocity
  double* force = nullptr;           // internal forces are added to it
  double dt = 1;                     // of the velocity
  Clock clock;
  bool probes = false;  // a dynamic sweep measures the stiffness of user materials afresh
  double linear_viscosity = 0, quadratic_viscosity = 0;
  double* stiffness_of_place = nullptr;  // where wanted: three numbers a place, as in Stiffness

  // With one element a thread: three numbers for each entry of the blocks' one array of DOFs, and its start.
  double* corner_forces = nullptr;
  Dof const* first_corner = nullptr;
};

enum class Fault { kNone, kInverted, kNotFinite, kNoReturn };

struct ElementTally {
  double stress_work = 0, elastic_work = 0, hourglass_work = 0, viscous_work = 0;
  double fastest = 0;  // one over the stable step

  // Volume integrals of squared stress: the integration error, how far the stress half way lies off the straight
  // line, the change, the change had it been elastic, and the stress itself.
  double error = 0, bend = 0, change = 0, elastic_change = 0, carried = 0;
  double largest_flow = 0;  // the largest plastic strain increment
  int flow_place = -1;

  Fault fault = Fault::kNone;
  int fault_place = -1;
  bool outgrown = false;  // a point is stiffer than the masses of relaxation allow

  void add(ElementTally const& other) {
    stress_work += other.stress_work;
    elastic_work += other.elastic_work;
    hourglass_work += other.hourglass_work;
    viscous_work += other.viscous_work;
    fastest = larger(fastest, other.fastest);
    error += other.error;
    bend += other.bend;
    change += other.change;
    elastic_change += other.elastic_change;
    carried += other.carried;
    outgrown = outgrown || other.outgrown;
    if (other.largest_flow > largest_flow) {
      largest_flow = other.largest_flow;
      flow_place = other.flow_place;
    }
    if (fault == Fault::kNone) {
      fault = other.fault;
      fault_place = other.fault_place;
    }
  }
};

}  // namespace highfill

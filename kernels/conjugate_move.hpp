// The node kernels of conjugate steps. The nodes stand one trial step s beyond a base, whose out-of-balance force is r,
// and the sweep has found that force less by y. The base moves on by theta s, where the force is r - theta y.
#pragma once

#include "kernels/coarse_node.hpp"
#include "kernels/device_array.hpp"

namespace highfill {

struct ConjugateFields {
  double *increment, *step, *residual, *force;
  double const *external, *inverse_mass;
};

/// The nodes that count in sums, leaf by leaf.
struct Leaves {
  DeviceArray<int> first_member;
  DeviceArray<Dof> members;
  Field residual, residual_change;  // r and y against each coarse function
  Field sums;
};

/// Products of s, r and y. Forces are weighted by inverse mass or by compliance, and motions by mass.
struct ConjugateSums {
  enum {
    kStepResidual,
    kStepChange,
    kStepStep,
    kIncrement,
    kPrescribedForce,
    kTrial,
    kVirtualWork,  // of the trial residual on the increment
    kByInverseMass,
    kByCompliance = 10,
    kCount = 13
  };
  enum { kResidualResidual, kResidualChange, kChangeChange };  // from kByInverseMass and kByCompliance on
};

/// Also fills in the leaves' residual and fall.
std::array<double, ConjugateSums::kCount> measure_step(ConjugateFields const& fields,
                                                       DeviceArray<CoarseNode> const& nodes, Leaves const& leaves);

/// The coarse motion of the leaves times their residual and their fall.
std::array<double, 2> coarse_work(Field const& motion, Leaves const& leaves);

/// The next step is push (compliance times the new residual, plus the coarse motion) + carry s.
struct ConjugateMove {
  double theta, step_length, momentum;
};

/// Also clears the force for the next sweep. Where there is a `response`, it stands for compliance and coarse motion.
void move_conjugately(ConjugateFields const& fields, DeviceArray<CoarseNode> const& nodes,
                      DeviceArray<int> const& leaf_of_node, Field const& coarse_motion, double const* response,
                      ConjugateMove const& move);

// For a preconditioner that works on whole fields.

/// Writes r - theta y.
void correct_residual(ConjugateFields const& fields, double theta, Field const& corrected);

/// The work of the response on that and on y, over the first so many DOFs.
std::array<double, 2> response_work(ConjugateFields const& fields, std::size_t dofs, Field const& corrected,
                                    Field const& response);

}  // namespace highfill

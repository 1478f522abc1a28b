// Loads and prescribed motion on a few DOFs. No DOF appears twice in a list, so none of this needs atomics.
#pragma once

#include "kernels/device_array.hpp"
#include "kernels/face_rule.hpp"
#include "kernels/node_access.hpp"

namespace highfill {

struct SparseField {
  DeviceArray<Dof> dofs;
  Field values;
};

void add_sparse(double factor, SparseField const& sparse, Field const& dense);
void write_sparse(SparseField const& sparse, Field const& dense);
void read_sparse(SparseField const& sparse, Field const& dense);

/// The force of a unit pressure on corner a of the bilinear face a, b, c, d, along its right-hand normal. It is the
/// exact integral, and serves a triangle that repeats a corner.
HIGHFILL_INLINE Vector<double> pressure_on_corner(Vector<double> const& a, Vector<double> const& b,
                                                  Vector<double> const& c, Vector<double> const& d) {
  return (1.0 / 12) * (cross(b - a, d - a) + cross(c - a, d - b));
}

/// Pressure that follows the faces as they move. Each node sums its own faces.
struct PressureOnFaces {
  struct Corner {
    Dof others[3];  // the rest of the face, in order
    int factor;     // index in factors
    double pressure;
    int face = -1, node = 0;  // where the face is not bilinear or its pressure not uniform: which it is, and which node
  };

  struct WholeFace {
    int rule;
    double thickness;
    Dof nodes[FaceRule::kMostNodes];
    double shares[FaceRule::kMostPoints];  // of the pressure, at each point
  };

  DeviceArray<Dof> nodes;
  DeviceArray<int> first_corner;  // of each node, and one past the last
  DeviceArray<Corner> corners;
  Field factors;
  DeviceArray<WholeFace> faces;
  DeviceArray<FaceRule> rules;
};

/// The faces lie at position + increment; the increment may be empty.
void add_follower_pressure(PressureOnFaces const& pressure, Field const& position, Field const& increment,
                           Field const& external);

/// A prescribed DOF moves by its scale times the change in one of a few functions of time.
struct PrescribedDof {
  Dof dof;
  int function;
  double scale;
  double jump;  // to be made at the start of a static step
};

/// target = scale changes[function] + jump_share jump, on the prescribed DOFs.
void write_prescribed(DeviceArray<PrescribedDof> const& prescribed, Field const& changes, double jump_share,
                      Field const& target);

/// The acceleration that takes each prescribed DOF to the velocity scale rates[function] in this time.
void impose_acceleration(DeviceArray<PrescribedDof> const& prescribed, Field const& rates, double time,
                         Field const& velocity, Field const& imposed);

}  // namespace highfill

// A material that only the host can run, one point at a time: one with user subroutines.
#pragma once

#include <mutex>

#include "materials/elastic.hpp"

namespace highfill {

/// What such a material is told besides the strain.
template <class T>
struct PointContext {
  Vector<T> position;
  T length;            // the side of a cube or a square of the element's size; half that if it is quadratic
  Tensor<T> gradient;  // of the displacement increment, at its middle
  Tensor<T> rotation;  // through which the stress has been turned already
  int number = 1;      // of the point in its element
  bool finite_strain = false;
};

/// How hard to look for the moduli of a law that does not state them.
enum class ModuliEstimate { kNone, kAlongTheStrain, kFully };

struct HostPoint {
  PointContext<double> where;
  int element = 1;  // its number in the assembly
  Sym<double> strain, stress;
  double* state;
  Moduli<double> moduli;
};

class HostLaw {
 public:
  HostLaw() = default;
  HostLaw(HostLaw const&) = delete;
  HostLaw& operator=(HostLaw const&) = delete;
  virtual ~HostLaw() = default;

  virtual Response<double> update(HostPoint& point, Clock const& clock, ModuliEstimate estimate) const = 0;

  /// To be held around updates. It keeps other threads out, unless the law is known to bear them.
  virtual std::unique_lock<std::mutex> turn() const = 0;
};

}  // namespace highfill

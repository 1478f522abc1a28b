// The elements, as the kernels take them. They are stored in packs, field by field, so that one aligned load reads a
// field of a pack on the CPU and one coalesced load on the GPU. A pack that is not full repeats its last element, which
// is harmless to any law.
#pragma once

#include <cstddef>

#include "kernels/node_access.hpp"
#include "materials/point.hpp"

namespace highfill {

constexpr int kWarp = 32;

/// The elements in a pack, for the kernels of each number type.
template <class T>
constexpr int kPackWidth = kLanesOf<T> == 1 ? kWarp : kLanesOf<T>;

/// The fields of one pack.
template <class T>
struct Fields {
  double* first;
  int lanes;

  HIGHFILL_INLINE Fields from(int field) const { return {first + std::ptrdiff_t{field} * lanes, lanes}; }
  HIGHFILL_INLINE T get(int field) const { return load<T>(first + std::ptrdiff_t{field} * lanes); }
  HIGHFILL_INLINE void set(int field, T value) const { store(first + std::ptrdiff_t{field} * lanes, value); }

  HIGHFILL_INLINE Vector<T> get_vector(int field) const { return {get(field), get(field + 1), get(field + 2)}; }
  HIGHFILL_INLINE void set_vector(int field, Vector<T> const& value) const {
    set(field, value.x);
    set(field + 1, value.y);
    set(field + 2, value.z);
  }

  HIGHFILL_INLINE Sym<T> get_sym(int field) const {
    return {get(field), get(field + 1), get(field + 2), get(field + 3), get(field + 4), get(field + 5)};
  }
  HIGHFILL_INLINE void set_sym(int field, Sym<T> const& value) const {
    set_vector(field, {value.xx, value.yy, value.zz});
    set_vector(field + 3, {value.xy, value.xz, value.yz});
  }
};

/// Where each quantity lies among an element's fields: the points one after another, then the element's own.
struct FieldLayout {
  static constexpr int kStress = 0, kVolume = 6, kState = 7;  // within a point

  int points = 0, states = 0, lanes = 0;
  int own = 0;  // hourglass forces, or all that an infinite element has

  HIGHFILL_INLINE constexpr int point(int index) const { return index * (kState + states); }
  HIGHFILL_INLINE constexpr int inverse_corner_mass() const { return point(points); }  // of its lightest corner
  HIGHFILL_INLINE constexpr int hourglass() const { return inverse_corner_mass() + 1; }
  HIGHFILL_INLINE constexpr int count() const { return hourglass() + own; }

  HIGHFILL_INLINE double volume(Fields<double> const& fields) const {
    double sum = 0;
    for (int index = 0; index < points; ++index) sum += fields.get(point(index) + kVolume);
    return sum;
  }

  /// The fields of the element, or of the pack that starts with it, at this index in a block.
  template <class T>
  HIGHFILL_INLINE Fields<T> fields_at(double* block, std::size_t index) const {
    return {block + index / lanes * count() * lanes + index % lanes, lanes};
  }
};

/// How an element is integrated.
struct Formulation {
  enum class Kernel { kOnePointBrick, kFullBrick, kSolid, kPlane, kInfinite };

  /// Hourglass stiffness over G V tr(A), for a brick.
  static constexpr double kHourglassFactor = 0.005;

  Kernel kernel = Kernel::kOnePointBrick;
  int rule_points = 0;  // one point may be the mean of several
  bool b_bar = false, axisymmetric = false;
  double thickness = 1;
  double thinning = 0;  // in plane stress, the strain through the thickness over the sum of those in the plane
  double hourglass = kHourglassFactor;

  // Of a quadratic element: its nodes' masses over the least, and the bounds of its natural shape that go with them.
  double const* masses = nullptr;
  double divergence_bound = 0, gradient_bound = 0, value_bound = 0;

  bool plane_stress = false;
  bool assumed_strain = false;  // controls the hourglassing of a one-point element, in place of that stiffness
};

class HostLaw;

/// What a block needs whose material has user subroutines.
struct HostMaterial {
  HostLaw const* law = nullptr;
  int const* labels = nullptr;  // the number in the assembly of the element at each place
  Vector<double> centre{};      // from which positions are measured
};

/// For elements that the step in hand adds with strain. They feel a share of their nodes' whole displacement, which
/// rises from 0 to 1.
struct StrainRamp {
  double rate = 0;               // of that share, in step time; 0 for all other elements
  double const* base = nullptr;  // the nodes' displacement, or in finite strain their original position
};

/// Elements of one type and material that are added and removed together.
struct ElementBlock {
  int nodes = 0;
  FieldLayout layout;
  Formulation form;
  ConstitutiveModel material;
  HostMaterial on_host;
  StrainRamp strain_ramp;
  double stiffness_damping = 0;             // Rayleigh's beta
  double const* weights = nullptr;          // [point]
  double const* shape_values = nullptr;     // [point][node]
  double const* shape_gradients = nullptr;  // [point][node][natural direction]
  Dof const* dofs = nullptr;                // [pack][node][lane]: each node's first DOF
  double* fields = nullptr;                 // [pack][field][lane]
  int first_place = 0;                      // a place counts lanes through all the blocks

  /// A node's share in the value at a point.
  HIGHFILL_INLINE double shape_value(int point, int node) const {
    return layout.points == 1 ? 1.0 / nodes : shape_values[point * nodes + node];
  }

  /// The elements of which a user's routine has deleted every point.
  template <class T>
  HIGHFILL_INLINE Mask<T> deleted(Fields<T> const& own) const {
    if (material.map.deletion == kAbsent) return Mask<T>{};
    Mask<T> all = every_lane<T>();
    for (int i = 0; i < layout.points; ++i)
      all = all & (own.get(layout.point(i) + FieldLayout::kState + material.map.deletion) == 0.0);
    return all;
  }

  /// The first DOF of one corner of the element, or those of the pack that starts with it, at this index.
  template <class T>
  HIGHFILL_INLINE Dof const* corner_dofs(std::size_t index, std::size_t corner) const {
    return dofs + (index / kPackWidth<T> * nodes + corner) * kPackWidth<T> + index % kPackWidth<T>;
  }
};

/// Consecutive elements of a block, starting with a whole pack.
struct Run {
  int block = 0, first = 0, count = 0;
};

}  // namespace highfill

// A point of any material: its law, and what a point may carry besides that law's state.
#pragma once

#include "materials/field_grid.hpp"
#include "materials/laws.hpp"

namespace highfill {

/// Where each thing lies among a point's state variables. The law's own come first.
struct StateMap {
  int count = 0, of_law = 0;
  int void_ratio = kAbsent;               // where the law has none of its own
  int axes = kAbsent;                     // the material's first two, which turn with it
  int current_moduli = kAbsent;           // where the stiffness changes: see CurrentModuli
  int fields = kAbsent, field_count = 0;  // as the last increment had them, then as this one is to
  int temperatures = 0;                   // 1 if the first of those is the temperature
  int strain = kAbsent;                   // total and inelastic, where they are output
  int history = kAbsent;                  // for user subroutines: the strain, the deformation gradient, three energies
  int user = kAbsent, user_count = 0;     // their state variables
  int outputs = kAbsent, output_count = 0;  // those of UVARM
  int inelastic = kAbsent;                  // strain, where GETVRM is asked for it
  int deletion = kAbsent;                   // the user's state variable that deletes the point when it is 0

  template <class Visit>
  static void members(Visit const& visit) {
    using Self = StateMap;
    visit_members(visit, member("count", &Self::count), member("of_law", &Self::of_law),
                  member("void_ratio", &Self::void_ratio), member("axes", &Self::axes),
                  member("current_moduli", &Self::current_moduli), member("fields", &Self::fields),
                  member("field_count", &Self::field_count), member("temperatures", &Self::temperatures),
                  member("strain", &Self::strain), member("history", &Self::history), member("user", &Self::user),
                  member("user_count", &Self::user_count), member("outputs", &Self::outputs),
                  member("output_count", &Self::output_count), member("inelastic", &Self::inelastic),
                  member("deletion", &Self::deletion));
  }

  HIGHFILL_INLINE int next_fields() const { return fields + field_count; }
  /// Without the temperature.
  HIGHFILL_INLINE int numbered_fields() const { return field_count - temperatures; }
};

/// The moduli of the committed state; how many times stiffer relaxation's masses allow the point to be, and how many
/// times stiffer it has been seen to be.
enum CurrentModuli { kCurrentBulk, kCurrentShear, kStiffnessAllowed, kStiffnessSeen, kModuliStates };

/// Without those for user subroutines.
constexpr int kMostStates = kMostLawStates + 1 + 6 + kModuliStates + 2 * kMostFieldSlots + 12;

struct ConstitutiveModel {
  Law law;  // where there are no fields
  MaterialParameters parameters;
  FieldGrid grid;
  StateMap map;
  Moduli<double> moduli{};      // where they do not change
  int gradual_state = kAbsent;  // as in LawTraits
  Envelope envelope{};          // likewise; none where fields change the strength

  /// Where the grid's fields start among the point's.
  HIGHFILL_INLINE int first_grid_field() const { return map.temperatures - grid.temperatures; }

  Moduli<double> moduli_at(double const* state) const {
    return map.current_moduli == kAbsent
               ? moduli
               : Moduli<double>{state[map.current_moduli + kCurrentBulk], state[map.current_moduli + kCurrentShear]};
  }
};

template <class T, class States = T[kMostStates]>
struct MaterialPoint {
  Sym<T> strain;  // the increment
  Sym<T> stress;
  States state;
  Response<T> response;
  Moduli<T> moduli;  // after the update
};

/// Rows of the rotation into the material's axes.
template <class T>
HIGHFILL_INLINE Tensor<T> axes_at(T const* state) {
  Vector<T> const first{state[0], state[1], state[2]}, second{state[3], state[4], state[5]};
  return {first, second, cross(first, second)};
}

template <class T>
HIGHFILL_INLINE void put_axes(Tensor<T> const& axes, T* state) {
  put(Sym<T>{axes.x.x, axes.x.y, axes.x.z, axes.y.x, axes.y.y, axes.y.z}, state);
}

#if defined(__CUDACC__)
#define HIGHFILL_ON_BOTH __host__ __device__ __attribute__((noinline))
#else
#define HIGHFILL_ON_BOTH
#endif

/// Advances points by their strain. It is defined in point_update.hpp, and compiled once for each number type.
template <class T>
HIGHFILL_ON_BOTH void update_points(ConstitutiveModel const& material, Clock const& clock, MaterialPoint<T>* points,
                                    int count);

}  // namespace highfill

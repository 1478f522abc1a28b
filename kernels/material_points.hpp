// Where elements and laws meet. A hot pair is fused into one kernel; any other pair meets through a small buffer of
// points and one call, so that build time grows as elements plus laws.
#pragma once

#include "kernels/element_block.hpp"

namespace highfill {

template <class Chosen>
struct FusedLaw {
  static constexpr bool kGeneral = false, kOnHost = false;
  static constexpr bool kHotInDynamics = !std::is_same_v<Chosen, Circular<CreepingCap>>;  // creep takes years

  template <class T>
  using Point = MaterialPoint<T, T[Chosen::kStates + 1]>;

  Chosen law;

  HIGHFILL_INLINE explicit FusedLaw(ElementBlock const& block) : law(*std::get_if<Chosen>(&block.material.law)) {}

  HIGHFILL_INLINE static constexpr int states() { return Chosen::kStates; }
  HIGHFILL_INLINE static constexpr bool stores_all_work() { return false; }

  /// The moduli before the update, and after it.
  template <class Point>
  HIGHFILL_INLINE Moduli<double> before(Point const& point) const {
    return law.moduli(point.stress, point.state);
  }

  template <class Point>
  HIGHFILL_INLINE Moduli<double> after(Point const& point) const {
    return before(point);
  }

  template <class Point>
  HIGHFILL_INLINE void update(Point* points, int count, Clock const& clock) const {
    for (int i = 0; i < count; ++i)
      points[i].response = law.update(points[i].strain, points[i].stress, points[i].state, clock);
  }
};

class BufferedLaw {
 public:
  static constexpr bool kGeneral = true, kOnHost = false, kHotInDynamics = true;

  template <class T>
  using Point = MaterialPoint<T>;

  HIGHFILL_INLINE explicit BufferedLaw(ElementBlock const& block) : material_(block.material), map_(material_.map) {}

  HIGHFILL_INLINE int states() const { return map_.count; }

  HIGHFILL_INLINE bool stores_all_work() const { return !material_.parameters.yields() && map_.history == kAbsent; }

  template <class T, class States>
  HIGHFILL_INLINE Moduli<T> before(MaterialPoint<T, States> const& point) const {
    if (map_.current_moduli == kAbsent) return material_.moduli.as<T>();
    return {point.state[map_.current_moduli + kCurrentBulk], point.state[map_.current_moduli + kCurrentShear]};
  }

  template <class T, class States>
  HIGHFILL_INLINE Moduli<T> after(MaterialPoint<T, States> const& point) const {
    return point.moduli;
  }

  /// An estimate of the relative error of an increment, from the change in the law's gradual state. Halving the strain
  /// cannot show that error, which comes from the true path of strain not being straight. It is of second order. The
  /// weight gives Duncan-Chang's unloading from near failure to 0.5 %.
  template <class T, class States>
  HIGHFILL_INLINE T path_error(MaterialPoint<T, States> const& start, MaterialPoint<T, States> const& end) const {
    constexpr double kWeight = 0.5;
    int const state = material_.gradual_state;
    return state == kAbsent ? T{} : kWeight * squared(end.state[state] - start.state[state]);
  }

  /// Whether fields change its linear moduli, and the stress with them.
  HIGHFILL_INLINE bool keeps_elastic_strain() const {
    return material_.grid.moduli_vary && !material_.parameters.is_porous();
  }

  /// Has the next update take the point's fields this share of the way through the increment that begins at `start`.
  template <class T, class States>
  HIGHFILL_INLINE void aim_fields(MaterialPoint<T, States>& point, MaterialPoint<T, States> const& start,
                                  double share) const {
    for (int i = 0; i < map_.field_count; ++i) {
      T const from = start.state[map_.fields + i], to = start.state[map_.next_fields() + i];
      point.state[map_.next_fields() + i] = to + (1 - share) * (from - to);
    }
  }

  template <class T, class States>
  HIGHFILL_INLINE void turn_state(MaterialPoint<T, States>& point, Tensor<T> const& rotation) const {
    for (int first = map_.strain; map_.strain != kAbsent && first < map_.strain + 12; first += 6)
      put(rotated(rotation, sym_at(&point.state[first])), &point.state[first]);
    if (map_.axes != kAbsent)
      put_axes(times_transposed(axes_at(&point.state[map_.axes]), rotation), &point.state[map_.axes]);
  }

  template <class T>
  HIGHFILL_INLINE void update(MaterialPoint<T>* points, int count, Clock const& clock) const {
    update_points(material_, clock, points, count);
  }

  /// The inelastic strain is what the mean moduli of the increment do not account for.
  template <class T, class States>
  HIGHFILL_INLINE void keep_strain(MaterialPoint<T, States>& point, Sym<T> const& stress_before) const {
    if (map_.strain == kAbsent) return;
    T* const strains = &point.state[map_.strain];
    put(sym_at(strains) + point.strain, strains);
    if (stores_all_work()) return;
    Sym<T> const elastic = elastic_strain(point.stress - stress_before, before(point), point.moduli);
    put(sym_at(strains + 6) + point.strain - elastic, strains + 6);
  }

  /// Brings the current moduli up to date in a point that is to be kept.
  template <class T, class States>
  HIGHFILL_INLINE void store_moduli(MaterialPoint<T, States>& point) const {
    if (map_.current_moduli == kAbsent) return;
    T* const current_moduli = &point.state[map_.current_moduli];
    current_moduli[kStiffnessAllowed] = smaller(current_moduli[kStiffnessAllowed] / stiffening(point), splat<T>(1e6));
    current_moduli[kStiffnessSeen] = splat<T>(1);
    current_moduli[kCurrentBulk] = point.moduli.bulk;
    current_moduli[kCurrentShear] = point.moduli.shear;
  }

  /// Notes how stiff a trial has made the point, and returns whether that is more than is allowed. An overshoot may
  /// be wild, so it counts only for so much.
  template <class T, class States>
  HIGHFILL_INLINE bool check_moduli(MaterialPoint<T, States> const& point, Fields<T> const& fields, int first) const {
    if (map_.current_moduli == kAbsent) return false;
    T const* const current_moduli = &point.state[map_.current_moduli];
    T const now = stiffening(point), allowed = current_moduli[kStiffnessAllowed];
    if (any(now > current_moduli[kStiffnessSeen]))
      fields.set(first + map_.current_moduli + kStiffnessSeen,
                 larger(smaller(now, 3.0 * allowed), current_moduli[kStiffnessSeen]));
    return any(now > allowed);
  }

 protected:
  ConstitutiveModel const& material_;
  StateMap map_;

 private:
  template <class T, class States>
  HIGHFILL_INLINE T stiffening(MaterialPoint<T, States> const& point) const {
    Moduli<T> const committed = before(point);
    return larger(point.moduli.bulk / committed.bulk, point.moduli.shear / committed.shear);
  }
};

}  // namespace highfill

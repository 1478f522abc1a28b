// Where elements and laws meet. A hot pair is fused into one kernel; any other pair meets through a small buffer of
// points and one call, so that build time grows as elements plus laws.
#pragma once

#include "kernels/element_block.hpp"

namespace highfill {

template <class Chosen>
struct FusedLaw {
  static constexpr bool kGeneral = false, kOnHost = false;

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
  static constexpr bool kGeneral = true, kOnHost = false;

  template <class T>
  using Point = MaterialPoint<T>;

  HIGHFILL_INLINE explicit BufferedLaw(ElementBlock const& block) : material_(block.material), map_(material_.map) {}

  HIGHFILL_INLINE int states() const { return map_.count; }

  HIGHFILL_INLINE bool stores_all_work() const {
    return material_.recipe.is_elastic() && !material_.recipe.creeps() && map_.history == kAbsent;
  }

  template <class T, class States>
  HIGHFILL_INLINE Moduli<T> before(MaterialPoint<T, States> const& point) const {
    if (map_.gauge == kAbsent) return material_.moduli.as<T>();
    return {point.state[map_.gauge + kGaugedBulk], point.state[map_.gauge + kGaugedShear]};
  }

  template <class T, class States>
  HIGHFILL_INLINE Moduli<T> after(MaterialPoint<T, States> const& point) const {
    return point.moduli;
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

  /// Brings the gauge up to date in a point that is to be kept.
  template <class T, class States>
  HIGHFILL_INLINE void keep_gauge(MaterialPoint<T, States>& point) const {
    if (map_.gauge == kAbsent) return;
    T* const gauge = &point.state[map_.gauge];
    gauge[kStiffnessAllowed] = smaller(gauge[kStiffnessAllowed] / stiffening(point), splat<T>(1e6));
    gauge[kStiffnessSeen] = splat<T>(1);
    gauge[kGaugedBulk] = point.moduli.bulk;
    gauge[kGaugedShear] = point.moduli.shear;
  }

  /// Notes how stiff a trial has made the point, and returns whether that is more than is allowed. An overshoot may
  /// be wild, so it counts only for so much.
  template <class T, class States>
  HIGHFILL_INLINE bool watch_gauge(MaterialPoint<T, States> const& point, Fields<T> const& fields, int first) const {
    if (map_.gauge == kAbsent) return false;
    T const* const gauge = &point.state[map_.gauge];
    T const now = stiffening(point), allowed = gauge[kStiffnessAllowed];
    if (any(now > gauge[kStiffnessSeen]))
      fields.set(first + map_.gauge + kStiffnessSeen, larger(smaller(now, 3.0 * allowed), gauge[kStiffnessSeen]));
    return any(now > allowed);
  }

 protected:
  Constitution const& material_;
  StateMap map_;

 private:
  template <class T, class States>
  HIGHFILL_INLINE T stiffening(MaterialPoint<T, States> const& point) const {
    Moduli<T> const gauged = before(point);
    return larger(point.moduli.bulk / gauged.bulk, point.moduli.shear / gauged.shear);
  }
};

}  // namespace highfill

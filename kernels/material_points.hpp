// Where elements and laws meet. A hot pair is fused into one kernel; any other pair meets through a small buffer of
// points and one call, so that build time grows as elements plus laws.
#pragma once

#include "materials/laws.hpp"

namespace highfill {

template <class T>
struct MaterialPoint {
  Sym<T> strain;  // the increment
  Sym<T> stress;
  T state[kMostStates];
  Response<T> response;
};

template <class Chosen, class T>
HIGHFILL_INLINE void update_points(Chosen const& law, MaterialPoint<T>* points, int count) {
  for (int i = 0; i < count; ++i) points[i].response = law.update(points[i].strain, points[i].stress, points[i].state);
}

template <class Chosen>
struct FusedLaw {
  Chosen law;

  HIGHFILL_INLINE explicit FusedLaw(Law const& any) : law(*std::get_if<Chosen>(&any)) {}

  HIGHFILL_INLINE static constexpr int states() { return Chosen::kStates; }
  HIGHFILL_INLINE Elastic const& elasticity() const { return law.elasticity(); }

  template <class T>
  HIGHFILL_INLINE void update(MaterialPoint<T>* points, int count) const {
    update_points(law, points, count);
  }
};

class BufferedLaw {
 public:
  HIGHFILL_INLINE explicit BufferedLaw(Law const& law)
      : law_(law), elastic_(elasticity_of(law)), states_(state_count(law)) {}

  HIGHFILL_INLINE int states() const { return states_; }
  HIGHFILL_INLINE Elastic const& elasticity() const { return elastic_; }

  template <class T>
  HIGHFILL_OUT_OF_LINE void update(MaterialPoint<T>* points, int count) const {
    visit_law(law_, [=](auto const& law) { update_points(law, points, count); });
  }

 private:
  Law const& law_;
  Elastic elastic_;
  int states_;
};

}  // namespace highfill

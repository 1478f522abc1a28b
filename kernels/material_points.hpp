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

template <class Chosen>
struct FusedLaw {
  Chosen law;

  HIGHFILL_INLINE static constexpr int states() { return Chosen::kStates; }
  HIGHFILL_INLINE Elastic const& elasticity() const { return law.elasticity(); }

  template <class T>
  HIGHFILL_INLINE void update(MaterialPoint<T>* points, int count) const {
    for (MaterialPoint<T>* point = points; point != points + count; ++point) {
      point->response = law.update(point->strain, point->stress, point->state);
    }
  }
};

class BufferedLaw {
 public:
  explicit BufferedLaw(Law const& law) : law_(law), elastic_(elasticity_of(law)), states_(state_count(law)) {}

  int states() const { return states_; }
  Elastic const& elasticity() const { return elastic_; }
  void update(MaterialPoint<Pack>* points, int count) const;

 private:
  Law const& law_;
  Elastic elastic_;
  int states_;
};

}  // namespace highfill

// Plasticity models whose yield function and potential depend on stress through p and t alone. Such a model solves
// its return in the p-t plane:
//
//   MeridianReturn<T> return_to_surface(p_trial, t_trial, moduli, state, clock)
//
// and the laws here, in lode.hpp and in porous.hpp carry that to the full tensor.
#pragma once

#include "materials/elastic.hpp"
#include "materials/root_search.hpp"
#include "materials/table.hpp"

namespace highfill {

template <class T>
struct MeridianReturn {
  T p;
  T retained;  // t over its trial value
  Mask<T> failed;
};

/// Whether a model's return has a last argument, the pressure at the start of the increment.
template <class Model>
constexpr bool kTakesOldPressure = false;

/// A meridian model with a circular deviatoric section (K = 1, so t = q), where the return is radial.
template <class Model>
struct Circular {
  static constexpr int kStates = Model::kStates;

  Elastic elastic;
  Model model;

  template <class T>
  HIGHFILL_INLINE Moduli<double> moduli(Sym<T> const& /*stress*/, T const* /*state*/) const {
    return elastic;
  }

  template <class T>
  HIGHFILL_INLINE Response<T> update(Sym<T> const& strain, Sym<T>& stress, T* state, Clock const& clock) const {
    Sym<T> const trial = elastic.trial(stress, strain);
    T const p = pressure(trial);
    Sym<T> const s = add_isotropic(trial, p);
    MeridianReturn<T> back{};
    if constexpr (kTakesOldPressure<Model>) {
      back = model.return_to_surface(p, mises_of_deviator(s), elastic, state, clock, pressure(stress));
    } else {
      back = model.return_to_surface(p, mises_of_deviator(s), elastic, state, clock);
    }
    stress = add_isotropic(back.retained * s, -back.p);
    return {back.retained, back.failed};
  }

  InitialFit start(InitialPoint const& point) const { return model.start(point); }
};

/// Raises the compaction x along its table until excess(x), the yield function at an initial stress, has gone.
template <class Excess>
InitialFit compact_to_stress(Table const& table, double slack, double& compaction, Excess const& excess) {
  double const first = compaction, reach = table.rows[table.count - 1].x - first, at_first = excess(first);
  if (at_first <= slack) return InitialFit::kInside;
  if (reach <= 0 || excess(first + reach) > slack) return InitialFit::kBeyondTable;
  find_root(0.0, at_first / reach, 1e-7 * slack, [&](double rise) {
    compaction = first + smaller(rise, reach);
    return rise > reach ? smaller(excess(compaction), 0.0) : excess(compaction);
  });
  return InitialFit::kSurfaceRaised;
}

}  // namespace highfill

// Porous elasticity, alone or under a meridian model. With J the elastic volume ratio:
//
//   p + pt = (p0 + pt) exp[(1 + e0)(1 - J)/kappa]      dS = 2 G d(elastic deviatoric strain)
//
// G is constant, or keeps Poisson's ratio. A return is the linear one, with the secant moduli of the elastic strain
// that it leaves, which is exact for the pressure.
#pragma once

#include "materials/functions.hpp"
#include "materials/lode.hpp"
#include "materials/root_search.hpp"

namespace highfill {

struct PorousElastic {
  static constexpr int kStates = 3;
  static constexpr int kStrain = 0, kVolume = 1, kInitialPressure = 2;  // ln(J), 1 + e0 and p0

  /// Bounds on ln((p + pt)/(p0 + pt)). Some stiffness is kept in tension, and beyond the other the update fails.
  static constexpr double kLoosest = -14, kDensest = 60;

  double kappa = 0, tensile_limit = 0;
  double shear = 0, shear_per_bulk = 0;  // one of them is 0

  /// The pressure, and the tangent bulk modulus.
  template <class T>
  struct Spring {
    T p, bulk;
    T steepness;  // (1 + e0) J/kappa
    Mask<T> crushed;
  };

  template <class T>
  HIGHFILL_INLINE Spring<T> spring(T const* state) const {
    T const swelling = state[kStrain] * secant_of_exp(state[kStrain]), stiffness = state[kVolume] / kappa;
    T const exponent = -stiffness * swelling, steepness = stiffness * clamped(1.0 + swelling, 1e-3, 2);
    T const level = larger(state[kInitialPressure] + tensile_limit, splat<T>(1e-100)) *
                    exponential(clamped(exponent, kLoosest, kDensest));
    return {level - tensile_limit, level * steepness, steepness, exponent > kDensest};
  }

  template <class T>
  HIGHFILL_INLINE Moduli<T> with_bulk(T bulk) const {
    return {bulk, shear + shear_per_bulk * bulk};
  }
};

/// The meridian model of porous elasticity alone.
struct NoYield {
  static constexpr int kStates = 0;

  static InitialFit start(InitialPoint const& /*point*/) { return InitialFit::kInside; }
};

template <class Model>
struct Porous {
  static constexpr int kStates = Model::kStates + PorousElastic::kStates;

  PorousElastic elastic;
  Model model;
  double flow_stress_ratio = 1;
  bool has_rate = false;

  template <class T>
  HIGHFILL_INLINE Moduli<T> moduli(Sym<T> const& /*stress*/, T const* state) const {
    return elastic.with_bulk(elastic.spring(state + Model::kStates).bulk);
  }

  template <class T>
  HIGHFILL_INLINE Response<T> update(Sym<T> const& strain, Sym<T>& stress, T* state, Clock const& clock) const {
    constexpr double kLongest = 0.5;  // a sub-step's strain, over that which multiplies the pressure by e
    T* const own = state + Model::kStates;
    T const length = root(3.0 * contract(strain, strain) + kTiny) * own[PorousElastic::kVolume] / elastic.kappa;
    // The lanes share a clock, so a model with a rate takes its strain whole.
    return in_substeps<kStates>(has_rate ? splat<T>(1) : kLongest / length, stress, state,
                                [&](T share, Sym<T>& next_stress, T* next) {
                                  return substep(share * strain, next_stress, state, next, clock);
                                });
  }

  InitialFit start(InitialPoint const& point) const {
    point.state[Model::kStates + PorousElastic::kVolume] = 1 + point.void_ratio;
    point.state[Model::kStates + PorousElastic::kInitialPressure] = point.p;
    InitialFit const fit = model.start(with_flow_stress_ratio(point, flow_stress_ratio));
    if (!(point.p + elastic.tensile_limit > 0)) return InitialFit::kUnconfined;
    return point.void_ratio == 0 ? InitialFit::kNoVoidRatio : fit;
  }

 private:
  template <class T>
  HIGHFILL_INLINE Response<T> substep(Sym<T> const& strain, Sym<T>& stress, T const* before, T* state,
                                      Clock const& clock) const {
    auto const spring = elastic.spring(before + Model::kStates);
    Sym<T> const start = add_isotropic(deviator(stress), -spring.p);
    auto const secant_share = [&spring](T swelling) {  // of the tangent modulus
      T const secant = secant_of_exp(swelling);
      return secant * secant_of_exp(smaller(-spring.steepness * swelling * secant, splat<T>(30)));
    };
    Response<T> response{splat<T>(1), Mask<T>{}};
    T swelling = trace(strain);
    T const tolerance = 1e-12 / (spring.steepness * root(3.0 * contract(strain, strain)) + 1e-4);
    Mask<T> const failed = find_root(secant_share(swelling), splat<T>(1), tolerance, [&](T share) {
      Moduli<T> const moduli = elastic.with_bulk(share * spring.bulk);
      for (int i = 0; i < kStates; ++i) state[i] = before[i];
      stress = moduli.trial(start, strain);
      if constexpr (Model::kStates == 0) {
        return T{};
      } else {
        Sym<T> const trial = stress;
        response = turning_return(model, flow_stress_ratio, moduli, trial, stress, state, clock);
        swelling = trace(strain) + (pressure(trial) - pressure(stress)) / moduli.bulk;
        return secant_share(swelling) - share;
      }
    });
    state[Model::kStates + PorousElastic::kStrain] += swelling;
    return {response.shear_retained, Mask<T>(response.failed | failed | spring.crushed)};
  }
};

}  // namespace highfill

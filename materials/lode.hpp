// A meridian model whose deviatoric section is not a circle (flow stress ratio K < 1):
//
//   t = q g,   g = A + B cos(3 Theta),   A = (1/K + 1)/2,   B = (1/K - 1)/2
//
// The return keeps the principal axes and turns the Lode angle Theta by D. In the deviatoric plane,
//
//   q_trial cos(D) = q + 3 G dL g        q_trial sin(D) = 9 G dL B sin(3 Theta)
//
// For a given D the first is the model's own return, from t_trial = g q_trial cos(D) with shear modulus G g^2. The
// second is solved for z = sin(D)/sin(3 Theta_trial), which stays regular on the meridians and needs no eigenvectors.
#pragma once

#include "materials/meridian.hpp"

namespace highfill {

/// A deviator as its size q and two tensors of q = 1: its own direction, and that at the Lode angle -2 Theta.
template <class T>
struct LodeFrame {
  T q, cos3;
  Sym<T> radial, doubled;

  HIGHFILL_INLINE explicit LodeFrame(Sym<T> const& s)
      : q(mises_of_deviator(s)),
        cos3(),
        radial((1.0 / q) * s),
        doubled(3.0 * deviator(symmetric_product(full(radial), full(radial)))) {
    cos3 = larger(smaller(1.5 * contract(radial, doubled), splat<T>(1)), splat<T>(-1));
  }
};

/// The deviatoric stress measure t.
template <class T>
HIGHFILL_INLINE T flow_stress_measure(Sym<T> const& stress, double flow_stress_ratio) {
  LodeFrame<T> const frame(deviator(stress));
  return 0.5 * frame.q * (1 / flow_stress_ratio + 1 + (1 / flow_stress_ratio - 1) * frame.cos3);
}

inline InitialPoint with_flow_stress_ratio(InitialPoint point, double flow_stress_ratio) {
  if (flow_stress_ratio != 1) point.t = flow_stress_measure(point.stress, flow_stress_ratio);
  return point;
}

/// Takes a trial stress to the model's surface. With K = 1 that is one pass.
template <class Model, class T>
HIGHFILL_INLINE Response<T> turning_return(Model const& model, double flow_stress_ratio, Moduli<T> const& moduli,
                                           Sym<T> const& trial, Sym<T>& stress, T* state, Clock const& clock) {
  constexpr int kStates = Model::kStates, kMostIterations = 100;
  constexpr double kTolerance = 1e-12;
  double const b = 0.5 * (1 / flow_stress_ratio - 1);

  T const p = pressure(trial);
  LodeFrame<T> const frame(deviator(trial));
  T const sin3_squared = 1.0 - frame.cos3 * frame.cos3;
  T old_state[kStates];
  for (int i = 0; i < kStates; ++i) old_state[i] = state[i];

  // Convexity (K >= 0.778) keeps sin(D) below 0.45, and z below 400 on the extension meridian.
  T z{}, low{}, high = 0.45 / root(sin3_squared + 1e-6), z_before{}, residual_before{};
  for (int iteration = 0;; ++iteration) {
    T const sin_squared = z * z * sin3_squared, cos_d = root(1.0 - sin_squared);
    T const cos_3d = cos_d * (1.0 - 4.0 * sin_squared), sin_3d = z * (3.0 - 4.0 * sin_squared);  // over sin3
    T const cos3 = frame.cos3 * cos_3d - sin3_squared * sin_3d;
    T const g = 1 + b + b * cos3;

    for (int i = 0; i < kStates; ++i) state[i] = old_state[i];
    MeridianReturn<T> const back =
        model.return_to_surface(p, g * frame.q * cos_d, Moduli<T>{moduli.bulk, moduli.shear * g * g}, state, clock);
    T const turning = 3 * b * (1.0 - back.retained) * cos_d / g;
    T const residual = z - turning * (cos_3d + frame.cos3 * sin_3d);

    Mask<T> const going = (magnitude(residual) > kTolerance) & (high - low > kTolerance * (1.0 + z));
    if (!any(going) || iteration == kMostIterations) {
      T const retained = back.retained * cos_d;
      Sym<T> const direction = (cos_d + z * frame.cos3) * frame.radial - z * frame.doubled;
      stress = add_isotropic((retained * frame.q) * direction, -back.p);
      return {retained, Mask<T>(back.failed | going)};
    }

    // Secant steps, started by Newton's at fixed dL; bisection when they leave the bracket or are slow.
    low = select(going & (residual < 0.0), z, low);
    high = select(going & (residual > 0.0), z, high);
    T const slope = iteration == 0 ? 1.0 - 3.0 * turning * cos3
                                   : (residual - residual_before) / select(z != z_before, z - z_before, splat<T>(1));
    T const next = z - residual / larger(slope, splat<T>(1e-6));
    Mask<T> const sound = iteration < 10 || iteration % 4 == 0 ? Mask<T>((next > low) & (next < high)) : Mask<T>{};
    z_before = z;
    residual_before = residual;
    z = select(going, select(sound, next, 0.5 * (low + high)), z);
  }
}

template <class Model>
struct LodeDependent {
  static constexpr int kStates = Model::kStates;

  Elastic elastic;
  Model model;
  double flow_stress_ratio = 1;

  template <class T>
  HIGHFILL_INLINE Moduli<double> moduli(Sym<T> const& /*stress*/, T const* /*state*/) const {
    return elastic;
  }

  template <class T>
  HIGHFILL_INLINE Response<T> update(Sym<T> const& strain, Sym<T>& stress, T* state, Clock const& clock) const {
    return turning_return(model, flow_stress_ratio, elastic.as<T>(), elastic.trial(stress, strain), stress, state,
                          clock);
  }

  InitialFit start(InitialPoint const& point) const {
    return model.start(with_flow_stress_ratio(point, flow_stress_ratio));
  }
};

}  // namespace highfill

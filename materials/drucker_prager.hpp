// Linear Drucker-Prager, by backward Euler, which is closed-form on each segment of the hardening table.
//
//   F = t - p tan(beta) - d(PEEQ)      G = t - p tan(psi)      dPEEQ = cc dL
//
// Where the cone would give t < 0 the stress goes to the apex, p = -d/tan(beta).
#pragma once

#include "materials/meridian.hpp"
#include "materials/table.hpp"

namespace highfill {

struct DruckerPrager {
  static constexpr int kStates = 1;  // PEEQ

  double tan_beta = 0, tan_psi = 0;
  double peeq_per_multiplier = 1;  // cc, from the hardening type
  Table hardening;                 // cohesion d against PEEQ

  template <class T, class S>
  HIGHFILL_INLINE MeridianReturn<T> return_to_surface(T p, T t, Moduli<S> const& moduli, T* state,
                                                      Clock const& /*clock*/) const {
    // Rates are per unit of PEEQ, the table's variable.
    double const per_peeq = 1 / peeq_per_multiplier;
    S const p_rate = moduli.bulk * tan_psi * per_peeq;
    S const t_rate = (3 * per_peeq) * moduli.shear;
    T const peeq = state[0];
    T flow = hardening.distance_to_line(peeq, t - tan_beta * p, t_rate + tan_beta * p_rate - T{});
    MeridianReturn<T> back{p + p_rate * flow, 1.0 - t_rate * flow / t, Mask<T>{}};

    Mask<T> const at_apex = back.retained < 0.0;
    if (any(at_apex)) {
      back.retained = larger(back.retained, T{});
      if (tan_beta > 0) {
        // With no dilation the flow is that which just removes the deviator.
        T const apex_flow =
            tan_psi > 0 ? hardening.distance_to_line(peeq, -tan_beta * p, tan_beta * p_rate - T{}) : t / t_rate;
        flow = select(at_apex, apex_flow, flow);
        back.p = select(at_apex, hardening.at(peeq + flow) * (-1 / tan_beta), back.p);
      }
    }
    state[0] = peeq + flow;
    return back;
  }
};

}  // namespace highfill

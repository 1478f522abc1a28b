// One point of any material, on the host: how it starts, and how it is advanced, by user subroutines if it has them.
#pragma once

#include <vector>

#include "host/model/initial_state.hpp"
#include "host/model/material.hpp"
#include "materials/host_law.hpp"

namespace highfill {

/// What the deck says of a point at the moment that it appears.
struct PointStart {
  Sym<double> stress{};
  bool in_material_axes = true;
  double void_ratio = 0;  // 0 for none
  double peeq = 0, temperature = 0, fields[kMostFields] = {};
  std::vector<double> const* solution = nullptr;
  double const* kept_states = nullptr;  // the user's, in a point that was removed and now comes back
  bool stress_by_routine = false, solution_by_routine = false, void_ratio_by_routine = false;
  Vector<double> position{};
  double length = 1;            // CELENT
  int element = 1, number = 1;  // its element's number in the assembly, and its own number there
};

struct PointState {
  Sym<double> stress{};
  std::vector<double> state;
};

class PointLaw : public HostLaw {
 public:
  /// The material must outlive this.
  explicit PointLaw(Material const& material)
      : material_(material), constitutive_model_(material.constitutive_model()) {}

  /// A routine that gives up leaves last_complaint(), and the fit kNoStiffness.
  InitialFit start(PointStart const& start, PointState& point) const;

  Response<double> update(HostPoint& point, Clock const& clock, ModuliEstimate estimate) const override;
  std::unique_lock<std::mutex> turn() const override;

 private:
  void set_given_states(PointStart const& start, double* state) const;
  InitialFit start_built_in(Sym<double> const& stress, double void_ratio, double* state) const;
  bool start_routine(HostPoint& point, bool is_new) const;
  Response<double> advance(HostPoint& point, Clock const& clock, ModuliEstimate estimate) const;
  bool is_deleted(HostPoint const& point) const;
  Response<double> update_built_in(HostPoint& point, Clock const& clock) const;
  Response<double> update_by_routine(HostPoint& point, Clock const& clock, ModuliEstimate estimate) const;
  Moduli<double> probe(HostPoint const& point, Clock const& clock, Sym<double> const& retreat, double size) const;
  Moduli<double> probe_unloaded(HostPoint const& point, Clock const& clock, Moduli<double> const& known) const;

  Material const& material_;
  ConstitutiveModel constitutive_model_;
};

/// A point that does not turn, in an element of unit size.
PointContext<double> at_rest(Sym<double> const& strain = {});

}  // namespace highfill

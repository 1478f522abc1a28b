// Lumped mass, mass damping, mass scaling and the stable step that goes with them.
#pragma once

#include <vector>

#include "host/solver/conditions/force_terms.hpp"
#include "host/solver/dynamics/nodal_bound.hpp"

namespace highfill {

/// The share of the element bound that is used, which leaves room for the shape to change within a step.
constexpr double kStepSafety = 0.9;

struct CriticalElement {
  int element = -1;   // on the ranks that do not hold it
  double dt = kHuge;  // with the safety factor
};

class Inertia {
 public:
  explicit Inertia(StepContext const& context) : context_(context) {}

  /// Applies the step's *FIXED MASS SCALING, and bounds the stable step by nodes. Not in a step that is resumed.
  void start();

  /// Changes body.mass_scale, for the shapes as they are now. Returns whether any mass changed.
  bool scale(MassScaling const& scaling);

  /// Sets body.inverse_mass, each element's corner mass and the mass damping from body.mass_scale.
  void assemble(DeviceArray<DofStatus> const& status, ForceTerms const& terms);

  /// One over the stable step of the force terms alone. Added to that of the elements, it bounds that of both.
  double term_rate() const { return term_rate_; }

  CriticalElement critical_element() const;

  /// The mass damping, with the damping of the force terms over the mass. Empty if there is neither.
  Field const& alpha() const { return alpha_; }
  double largest_alpha() const { return largest_alpha_; }

  /// The mass in the analysis over the true mass.
  double mass_ratio() const { return mass_ratio_; }

 private:
  CornerMasses corners_of(int element) const;
  void bound_by_nodes();
  double corner_mass(int element, CornerMasses const& corners) const;
  std::vector<double> lump_masses();
  std::vector<double> stiffness_of_places() const;
  Stiffness<double> stiffness_of(int element, std::vector<double> const& of_places) const;
  Damping damping_of(int element) const;
  void scale_at_start();
  bool has_mass(int element) const;
  double scale_of(int element) const;

  StepContext context_;
  Field alpha_;
  std::vector<float> corner_factors_;                       // from the bound by nodes; empty without it
  bool keeps_corner_masses_ = context_.resumed != nullptr;  // that the checkpoint had, until a mass changes
  double largest_alpha_ = 0, mass_ratio_ = 1, term_rate_ = 0;
};

}  // namespace highfill

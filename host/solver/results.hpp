// The state of this rank's body as an observer sees it. All ranks must ask for an energy together.
#pragma once

#include <optional>

#include "host/model/observer.hpp"
#include "host/solver/state/body.hpp"
#include "host/solver/state/norms.hpp"
#include "kernels/readout.hpp"

namespace highfill {

class BodyResults : public Results {
 public:
  BodyResults(Body const& body, NodalState const& nodes) : body_(body), nodes_(nodes) {}

  std::vector<double> values(Variable variable, std::vector<int> const& members) const override;
  double energy(Variable variable) const override;
  bool is_active(Site site, int member) const override;
  std::unique_ptr<Results const> detach(std::set<Variable> const& variables) const override;

 private:
  Field at_nodes(Variable variable, std::vector<int> const& nodes) const;
  DeviceArray<ElementResult> in_elements(Variable tensor, std::vector<int> const& elements) const;
  Field states(Variable variable, std::vector<int> const& elements) const;
  DeviceArray<ElementAddress> addresses(Variable variable, std::vector<int> const& elements) const;

  Body const& body_;
  NodalState nodes_;
  mutable std::optional<Energies> energies_;
};

/// The body's energies, brought up to the time of the nodes.
Energies energies_at(Body const& body, MotionEnergy const& motion);

}  // namespace highfill

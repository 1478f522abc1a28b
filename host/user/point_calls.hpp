// One call of each of the other user subroutines at a point. Any may throw a UserStop.
#pragma once

#include <vector>

#include "host/model/material.hpp"
#include "host/user/arguments.hpp"
#include "materials/host_law.hpp"

namespace highfill {

/// USDFLD or VUSDFLD sets the point's next fields, from its state at the start of the increment. Returns false if the
/// routine wants a shorter increment.
bool call_field_routine(Material const& material, HostPoint& point, Clock const& clock);

/// From the state at the end of the increment.
void call_uvarm(Material const& material, HostPoint& point, Clock const& clock);

void call_sdvini(Material const& material, HostPoint& point);
double call_voidri(HostPoint const& point);

/// In the material's axes.
Sym<double> call_sigini(Material const& material, HostPoint const& point);

/// CREEP, for one increment. Every call starts from the point's state as it was when this was made.
class UserCreep : public CreepRoutine {
 public:
  UserCreep(Material const& material, HostPoint const& point, Clock const& clock);

  double increment(CreepMechanism mechanism, CreepStress<double> const& stress) const override;

  /// Gives the point the state variables of the last call.
  void commit(HostPoint& point) const;

 private:
  double call_creep(CreepMechanism mechanism, CreepStress<double> stress, double expected) const;

  Material const& material_;
  Common common_;
  double creep_time_, crept_[2] = {};  // the latter by each mechanism
  double const* states_;
  mutable std::vector<double> last_states_;
};

}  // namespace highfill

// Solving a model, while there is a Runtime. This header needs no Kokkos.
#pragma once

#include <optional>

#include "host/model/observer.hpp"
#include "host/parallel/subdomain.hpp"
#include "host/solver/runtime.hpp"
#include "host/storage/checkpoints.hpp"

namespace highfill {

/// Runs every step. Throws an AnalysisFailure if one fails, after telling the observer what was reached. All ranks
/// call it together, and only rank 0's observer is shown results.
void analyse(Subdomain const& subdomain, Observer& observer, Checkpoints* checkpoints = nullptr);

/// For a rank that is alone.
inline void analyse(Model const& model, Observer& observer) { analyse(Subdomain(&model), observer); }

/// Throws an InputError for a part that nothing holds against its load, and warns of one that nothing holds at all, and
/// of initial stress that does not balance gravity.
void rehearse(Model const& model, Observer& observer);

struct StableStep {
  double dt = 0;
  int element = 0;  // that sets it
};

/// At the start of the first dynamic step, with its mass scaling, in the undeformed mesh. If there is no such step,
/// for the whole mesh. Empty if no element has a density.
std::optional<StableStep> initial_stable_step(Model const& model);

}  // namespace highfill

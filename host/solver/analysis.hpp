// Solving a model, while there is a Runtime. This header needs no Kokkos.
#pragma once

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

}  // namespace highfill

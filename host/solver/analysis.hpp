// Solving a model. This header needs no Kokkos.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "host/model/model.hpp"
#include "host/solver/observer.hpp"

namespace highfill {

/// Starts Kokkos, which a process can do once, and stops it. It must outlive every call below.
class Runtime {
 public:
  /// With 0, OMP_NUM_THREADS or else every core that the process may use.
  explicit Runtime(int threads);
  Runtime(Runtime const&) = delete;
  Runtime& operator=(Runtime const&) = delete;
  ~Runtime();

  static int threads();
  static std::string backend() { return "openmp"; }
};

/// Runs every step. Throws an AnalysisFailure if one fails, after telling the observer what was reached.
void analyse(Model const& model, Observer& observer);

/// An estimate of the bytes that analyse() adds to the process.
std::size_t memory_needed(Model const& model);

struct StableStep {
  double dt = 0;
  int element = 0;  // that sets it
};

/// At the start of the first dynamic step, with its mass scaling, in the undeformed mesh. If there is no such step,
/// for the whole mesh. Empty if no element has a density.
std::optional<StableStep> initial_stable_step(Model const& model);

/// Bytes read and written in a second by all threads, adding one large array to another.
double memory_bandwidth();

}  // namespace highfill

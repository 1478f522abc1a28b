// What the solver needs in order to save its state and to go on from it. This header needs no Kokkos.
#pragma once

#include <functional>

#include "host/storage/hdf5_file.hpp"

namespace highfill {

struct Reached {
  int steps = 0;             // that have ended
  bool within_next = false;  // the next has begun
};

/// The solver makes these calls on all ranks together. Only rank 0 has the files; the others get and give null.
class Checkpoints {
 public:
  Checkpoints() = default;
  Checkpoints(Checkpoints const&) = delete;
  Checkpoints& operator=(Checkpoints const&) = delete;
  virtual ~Checkpoints() = default;

  /// Where the analysis is to start, and the checkpoint that holds the state there. It is not read after a write().
  virtual Reached start() const = 0;
  virtual Hdf5File* resumed() = 0;

  /// Throws an Interruption if a stop is wanted. For when the last checkpoint still holds all that has been done.
  virtual void stop_if_asked() {}

  /// Asked between sweeps. At the end of a step one is written unasked.
  virtual bool due() = 0;

  /// It may then stop as above.
  virtual void write(Reached const& reached, std::function<void(Hdf5File*)> const& add_state) = 0;
};

}  // namespace highfill

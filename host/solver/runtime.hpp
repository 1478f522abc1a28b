// Where the solver computes. This header needs no Kokkos.
#pragma once

#include <cstddef>
#include <string>

#include "host/solver/accuracy.hpp"
#include "host/solver/backend.hpp"
#include "host/solver/memory.hpp"

namespace highfill {

/// A build is for CUDA, and then has no other back end, or else for the other two.
bool built_for_cuda();

/// Why no GPU can be used; empty if one can. It may be asked before there is a Runtime, which aborts without one.
std::string obstacle_to_gpu();

/// Kernels launched, and copies between host and device, so far.
struct Traffic {
  long long launches = 0, copies = 0;
};

/// Starts Kokkos, which a process can do once, and stops it. It must outlive every analysis.
class Runtime {
 public:
  static constexpr int kMostThreads = 4096;

  /// With 0, OMP_NUM_THREADS or else every core that the process may use.
  explicit Runtime(int threads);
  Runtime(Runtime const&) = delete;
  Runtime& operator=(Runtime const&) = delete;
  ~Runtime();

  /// Between analyses, chooses one of this build's back ends. Returns the one before.
  static Backend use(Backend backend);

  /// Between analyses: whether statics may take conjugate steps, as it does at first. Returns the choice before.
  static bool accelerate(bool wanted);

  /// Likewise.
  static Accuracy aim_for(Accuracy const& wanted);

  static Accuracy accuracy();
  static bool accelerates();
  static Backend backend();
  static int threads();
  static std::string device_name();
  static Traffic traffic();

  /// On the GPU; 0 where there is none.
  static std::size_t free_device_bytes();

  /// Bytes read and written in a second on the device, adding one large array to another.
  static double memory_bandwidth();
};

/// Throws a MachineFailure unless the model fits on the Runtime's back end, with so many ranks on the machine.
void expect_room(Model const& model, int sharers = 1);

}  // namespace highfill

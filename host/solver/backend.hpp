#pragma once

#include <string>

namespace highfill {

enum class Backend {
  kOpenMP,
  kCuda,
  kEmulatedGpu,  // the GPU's kernels, layout and copies, on the CPU: slow, and only for checking them
};

inline std::string name_of(Backend backend) {
  return backend == Backend::kOpenMP ? "openmp" : backend == Backend::kCuda ? "cuda" : "emulated-gpu";
}

}  // namespace highfill

// Chooses where to compute.
//
// A Kokkos that is built for CUDA cannot start without a GPU, and nvcc cannot compile the SIMD kernels. So a CUDA build
// is two programs: highfill, and beside it highfill-openmp, the ordinary CPU build, to which it hands over.
#pragma once

#include <string>

#include "host/solver/runtime.hpp"

namespace highfill {

/// For a --backend value. It does not return if the CPU program takes over, with these arguments.
Backend choose_backend(std::string const& wanted, char** arguments);

}  // namespace highfill

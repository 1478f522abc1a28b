// Chooses where to compute, and starts the ranks.
//
// A Kokkos that is built for CUDA cannot start without a GPU, and nvcc cannot compile the SIMD kernels. So a CUDA build
// is two programs: highfill, and beside it highfill-openmp, the ordinary CPU build, to which it hands over.
#pragma once

#include <string>

#include "host/solver/runtime.hpp"

namespace highfill {

/// The job is the command in short, which has to be the same on all.
void start_ranks(std::string const& job);

/// The same for a --backend value. It does not return if the CPU program takes over, with these arguments.
Backend start_ranks_on(std::string const& backend, std::string const& job, char** arguments);

/// Before anything else: has waiting threads sleep soon, unless the user has chosen how they wait. For that it starts
/// the program again with these arguments. `threads` is the flag's value.
void limit_spinning(int threads, char** arguments);

}  // namespace highfill

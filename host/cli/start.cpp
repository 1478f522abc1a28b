#include "host/cli/start.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include "host/parallel/launch.hpp"
#include "host/parallel/ranks.hpp"
#include "host/support/errors.hpp"

namespace highfill {
namespace {

/// For a --backend value. It does not return if the CPU program takes over, with these arguments.
Backend choose_backend(std::string const& wanted, char** arguments) {
  if (wanted == "cuda" || (wanted == "auto" && built_for_cuda())) {
    std::string const obstacle = obstacle_to_gpu();
    if (obstacle.empty()) return Backend::kCuda;
    if (wanted == "cuda")
      throw MachineFailure(fmt::format("no GPU can be used: {}; --backend auto or openmp runs on the CPU", obstacle));
    if (this_launch().rank == 0) fmt::print(stderr, "no GPU can be used ({}), so this runs on the CPU\n", obstacle);
  }
  if (!built_for_cuda()) return wanted == "emulated-gpu" ? Backend::kEmulatedGpu : Backend::kOpenMP;

  std::string const program =
      (std::filesystem::read_symlink("/proc/self/exe").parent_path() / "highfill-openmp").string();
  execv(program.c_str(), arguments);
  throw MachineFailure(fmt::format("{}: cannot be run: {}; keep the CPU build beside this program under that name",
                                   program, std::generic_category().message(errno)));
}

/// Throws unless every rank has the same. The message takes rank 0's, the other's number and the other's.
void expect_same(std::string const& own, ExitCode code, char const* message) {
  std::string const first = ranks::joined(ranks::first() ? own : "");
  std::string const difference =
      ranks::first_text(own == first ? "" : fmt::format(fmt::runtime(message), first, ranks::own(), own));
  if (!difference.empty()) throw Failure(code, difference, Known::kToAllRanks);
}

}  // namespace

/// Separate jobs that a launcher has made ranks of one would otherwise all solve rank 0's deck.
void start_ranks(std::string const& job) {
  ranks::start();
  expect_same(job, kBadInput,
              "rank 0 was given \"{}\" and rank {} \"{}\"; give all ranks one command, or start separate jobs with "
              "srun --mpi=none");
}

/// The back end is chosen first, since a program that has started MPI cannot hand over to another.
Backend start_ranks_on(std::string const& backend, std::string const& job, char** arguments) {
  Backend chosen = Backend::kOpenMP;
  std::exception_ptr refusal;
  try {
    chosen = choose_backend(backend, arguments);
  } catch (Failure const&) {
    refusal = std::current_exception();
  }
  start_ranks(job);
  ranks::together([&refusal] {
    if (refusal) std::rethrow_exception(refusal);
  });
  expect_same(name_of(chosen), kMachineFailed,
              "rank 0 would use the {} back end and rank {} the {} one; choose one with --backend");
  return chosen;
}

}  // namespace highfill

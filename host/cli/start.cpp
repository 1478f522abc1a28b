#include "host/cli/start.hpp"

#include <fmt/format.h>
#include <omp.h>
#include <sched.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>
#include <vector>

#include "host/parallel/launch.hpp"
#include "host/parallel/ranks.hpp"
#include "host/support/errors.hpp"

namespace highfill {
namespace {

/// A waiting thread spins for so many turns, some tens of microseconds, and then sleeps. GNU OpenMP's own 300,000 last
/// longer than the slice of time for which another process may hold up the thread that is waited for.
constexpr char kSpins[] = "2000";

/// Runs a program in place of this one, and returns only if that fails. OpenMP may have bound this thread to one core,
/// which the program would take for all that it has.
void hand_over(std::string const& program, char** arguments) {
  cpu_set_t cores;
  CPU_ZERO(&cores);
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> ids(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, ids.data());
    for (int const id : ids) CPU_SET(id, &cores);
  }
  if (CPU_COUNT(&cores) > 0) sched_setaffinity(0, sizeof cores, &cores);
  execv(program.c_str(), arguments);
}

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
  hand_over(program, arguments);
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

/// OpenMP reads the environment only as the program is loaded. A program that was started through the loader's own name
/// cannot find its file.
void limit_spinning(int threads, char** arguments) {
  if (std::getenv("GOMP_SPINCOUNT") != nullptr || std::getenv("OMP_WAIT_POLICY") != nullptr) return;
  if ((threads > 0 ? threads : omp_get_max_threads()) == 1 || getauxval(AT_BASE) == 0) return;
  std::error_code error;
  std::string const program = std::filesystem::read_symlink("/proc/self/exe", error).string();
  if (!error && setenv("GOMP_SPINCOUNT", kSpins, 1) == 0) hand_over(program, arguments);
}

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

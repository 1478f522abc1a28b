#include "host/cli/backend.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include "host/parallel/launch.hpp"
#include "host/support/errors.hpp"

namespace highfill {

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

}  // namespace highfill

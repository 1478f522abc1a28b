#include "host/parallel/launch.hpp"

#include <cstdlib>
#include <initializer_list>

#include "host/support/text.hpp"

namespace highfill {
namespace {

std::optional<int> first_of(std::initializer_list<char const*> variables) {
  for (char const* variable : variables) {
    if (char const* const value = std::getenv(variable)) return parse_integer(value);
  }
  return std::nullopt;
}

}  // namespace

Launch this_launch() {
  std::optional<int> const rank = first_of({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"});
  if (!rank) return {};
  return {true, first_of({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) == 1, *rank,
          first_of({"OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "SLURM_LOCALID"}).value_or(0)};
}

}  // namespace highfill

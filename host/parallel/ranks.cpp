#include "host/parallel/ranks.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <cstring>

namespace highfill::ranks {

Winner winner(double value) {
  std::vector<double> const all = from_each(value);
  auto const best = std::max_element(all.begin(), all.end());
  return {*best, best - all.begin() == own()};
}

bool any(bool flag) { return count() == 1 ? flag : largest(flag ? 1 : 0) > 0; }

std::vector<bool> any(std::vector<bool> const& flags) {
  std::vector<int> raised;
  for (int i = 0; i < static_cast<int>(flags.size()); ++i) {
    if (flags[i]) raised.push_back(i);
  }
  std::vector<bool> all(flags.size());
  for (int const i : joined(raised)) all[i] = true;
  return all;
}

std::string first_text(std::string const& text) {
  return joined(winner(text.empty() ? 0 : 1).is_own ? text : std::string());
}

void together(std::function<void()> const& work) {
  if (count() == 1) return work();
  std::string outcome;  // the exit code, and then the message
  try {
    work();
  } catch (std::exception const& caught) {
    Failure const failure = as_failure(caught);
    outcome = fmt::format("{}{}{}", static_cast<char>(failure.code()), first() ? "" : fmt::format("rank {}: ", own()),
                          failure.what());
  }
  outcome = first_text(outcome);
  if (!outcome.empty()) throw Failure(static_cast<ExitCode>(outcome[0]), outcome.substr(1), Known::kToAllRanks);
}

Company find_company() {
  struct Seat {
    char machine[256];
    cpu_set_t cores;
  } seat{};
  gethostname(seat.machine, sizeof seat.machine - 1);
  sched_getaffinity(0, sizeof seat.cores, &seat.cores);
  int on_machine = 0, on_cores = 0;
  for (Seat other : from_each(seat)) {
    if (std::strcmp(other.machine, seat.machine) != 0) continue;
    ++on_machine;
    CPU_AND(&other.cores, &other.cores, &seat.cores);
    on_cores += CPU_COUNT(&other.cores) > 0 ? 1 : 0;
  }
  return {on_machine, on_cores > 1 ? std::max(1, CPU_COUNT(&seat.cores) / on_cores) : 0};
}

}  // namespace highfill::ranks

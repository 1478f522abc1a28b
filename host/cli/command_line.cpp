#include "host/cli/command_line.hpp"

#include <iostream>
#include <sstream>

#include "host/cli/invocation.hpp"
#include "host/cli/start.hpp"
#include "host/parallel/ranks.hpp"
#include "host/support/errors.hpp"
#include "host/support/signals.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

int report(Failure const& failure) {
  std::cout << std::flush;
  std::istringstream lines(ranks::first() ? failure.what() : "");
  for (std::string line; std::getline(lines, line);)
    std::cerr << (failure.code() == kInterrupted ? "" : "error: ") + line + '\n';
  failure.known_to_all() ? ranks::finish() : ranks::abandon(failure);
  return failure.code();
}

void carry_out(Invocation const& asked) {
  if (asked.command != Command::kRun && asked.command != Command::kEmbankment && ranks::count() > 1)
    throw InputError("only run and embankment work on several ranks; start this command without mpirun",
                     Known::kToAllRanks);
  switch (asked.command) {
    case Command::kRun:
      return run_command(asked.run);
    case Command::kCheck:
      return check_command(asked.run.input);
    case Command::kEmbankment:
      return embankment_command(asked.run, asked.embankment);
    case Command::kBench:
      return bench_command(asked.bench);
    case Command::kPoint:
      return point_command(asked.run.input, asked.point);
    case Command::kLayered:
      return layered_command(asked.run, asked.writes_deck);
    case Command::kReport:
      return report_command(asked.run.input);
  }
}

int dispatch(int count, char** arguments) {
  Invocation asked;
  if (std::optional<ExitCode> const code = parse_command_line(count, arguments, asked)) return *code;
  bool const runs =
      asked.command == Command::kRun || (asked.command == Command::kEmbankment && !asked.embankment.deck_only);
  bool const solves = runs || (asked.command == Command::kBench && asked.bench.decks.empty());
  if (runs) hold_stop_signals();
  if (solves) limit_spinning(asked.threads, arguments);

  if (!asked.user.empty() && asked.backend != "auto" && asked.backend != "openmp") {
    start_ranks(asked.in_short);
    throw InputError("user subroutines run only on the CPU; leave --backend out", Known::kToAllRanks);
  }
  Backend const chosen =
      start_ranks_on(solves && asked.user.empty() ? asked.backend : "openmp", asked.in_short, arguments);
  UserSources const sources{{asked.user.begin(), asked.user.end()}, asked.user_threads, ranks::own(), ranks::count()};
  if (!sources.files.empty()) ranks::together([&sources] { load_user_routines(sources); });
  int const share = ranks::find_company().threads;
  Runtime const runtime(asked.threads > 0 || std::getenv("OMP_NUM_THREADS") != nullptr ? asked.threads : share);
  Runtime::use(chosen);
  Runtime::accelerate(!ranks::any(asked.plain));
  double const accuracy = ranks::from_each(asked.accuracy)[0];
  Runtime::aim_for({accuracy, accuracy});
  carry_out(asked);
  return kDone;
}

}  // namespace

int run_command_line(int count, char** arguments) {
  try {
    int const code = dispatch(count, arguments);
    ranks::finish();
    return code;
  } catch (std::exception const& caught) {
    return report(as_failure(caught));
  }
}

}  // namespace highfill

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <iostream>
#include <sstream>

#include "host/cli/backend.hpp"
#include "host/cli/commands.hpp"
#include "host/parallel/ranks.hpp"
#include "host/support/errors.hpp"
#include "host/support/signals.hpp"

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

/// Throws unless every rank has the same. The message takes rank 0's, the other's number and the other's.
void expect_same(std::string const& own, ExitCode code, char const* message) {
  std::string const first = ranks::joined(ranks::first() ? own : "");
  std::string const difference =
      ranks::first_text(own == first ? "" : fmt::format(fmt::runtime(message), first, ranks::own(), own));
  if (!difference.empty()) throw Failure(code, difference, Known::kToAllRanks);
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

int dispatch(int argc, char** argv) {
  CLI::App app("Explicit finite elements for soil and rockfill", "highfill");
  app.set_version_flag("--version", "highfill " HIGHFILL_VERSION);
  app.require_subcommand(1);

  std::string input, out, backend = "auto", decks;
  int threads = 0;
  RunOptions run_options;
  EmbankmentOptions site;
  BenchOptions bench_options;

  CLI::App* const run = app.add_subcommand("run", "Run an Abaqus input deck");
  CLI::App* const check =
      app.add_subcommand("check", "Read a deck and report its size, quality, stable step and memory");
  CLI::App* const embankment = app.add_subcommand("embankment", "Make and run the deck for a site file");
  CLI::App* const bench = app.add_subcommand("bench", "Time the solver on a cube of yielding bricks");
  run->add_option("DECK", input, "The .inp file")->required();
  check->add_option("DECK", input, "The .inp file")->required();
  embankment->add_option("SITE", input, "The .toml file")->required();
  for (CLI::App* const command : {run, embankment}) {
    command->add_option("--out", out, "The folder for the results; NAME.out for NAME.inp if not given");
    command->add_flag("--force", run_options.folder.force, "Replace earlier results there");
    command->add_flag("--resume", run_options.folder.resume, "Go on from the checkpoint there, if there is one");
    command
        ->add_option("--checkpoint-every", run_options.checkpoint_every, "In seconds, besides at the end of each step")
        ->capture_default_str()
        ->check(CLI::Range(0.0, 1e9));
  }
  for (CLI::App* const command : {run, embankment, bench}) {
    command->add_option("--threads", threads, "All cores if not given")->check(CLI::Range(1, 4096));
    command->add_option("--backend", backend, "Where to compute")
        ->check(CLI::IsMember({"auto", "cuda", "openmp", "emulated-gpu"}));
  }
  embankment->add_flag("--deck-only", site.deck_only, "Write the deck and do not run it");
  embankment->add_option("--mesh-size", site.mesh_size, "In m, in place of the site file's")
      ->check(CLI::Range(1e-6, 1e6));
  bench->add_flag("--json", bench_options.json, "Print JSON");
  bench->add_option("--elements", bench_options.elements, "At least this many")
      ->capture_default_str()
      ->check(CLI::Range(1, 500000000));
  bench->add_option("--steps", bench_options.steps, "About this many time steps")
      ->capture_default_str()
      ->check(CLI::Range(5, 10000));
  bench->add_option("--write-decks", decks, "Write the decks to this folder and do not run them");

  try {
    app.parse(argc, argv);
  } catch (CLI::ParseError const& error) {
    start_ranks(error.what());
    if (ranks::first()) app.exit(error);
    return error.get_exit_code() == 0 ? kDone : kBadInput;
  }
  bool const runs = *run || (*embankment && !site.deck_only);
  if (runs) hold_stop_signals();
  std::string const job =
      fmt::format("{} {}{}", app.get_subcommands()[0]->get_name(), input, out.empty() ? "" : " --out " + out);
  Backend const chosen = start_ranks_on(runs || (*bench && decks.empty()) ? backend : "openmp", job, argv);
  int const share = ranks::find_company().threads;
  Runtime const runtime(threads > 0 || std::getenv("OMP_NUM_THREADS") != nullptr ? threads : share);
  Runtime::use(chosen);
  run_options.input = input;
  run_options.folder.out = out;
  if (*run) run_command(run_options);
  if (*embankment) embankment_command(run_options, site);
  if ((*check || *bench) && ranks::count() > 1)
    throw InputError("only run and embankment work on several ranks; start this command without mpirun",
                     Known::kToAllRanks);
  if (*check) check_command(input);
  bench_options.decks = decks;
  if (*bench) bench_command(bench_options);
  return kDone;
}

}  // namespace
}  // namespace highfill

int main(int argc, char** argv) {
  try {
    int const code = highfill::dispatch(argc, argv);
    highfill::ranks::finish();
    return code;
  } catch (std::exception const& caught) {
    return highfill::report(highfill::as_failure(caught));
  }
}

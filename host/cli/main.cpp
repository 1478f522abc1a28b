#include <CLI/CLI.hpp>
#include <iostream>
#include <new>
#include <sstream>

#include "host/cli/backend.hpp"
#include "host/cli/commands.hpp"
#include "host/support/errors.hpp"

namespace highfill {
namespace {

int report(std::string const& message, int code) {
  std::cout << std::flush;
  std::istringstream lines(message);
  for (std::string line; std::getline(lines, line);) std::cerr << "error: " << line << '\n';
  return code;
}

int dispatch(int argc, char** argv) {
  CLI::App app("Explicit finite elements for soil and rockfill", "highfill");
  app.set_version_flag("--version", "highfill " HIGHFILL_VERSION);
  app.require_subcommand(1);

  std::string input, out, backend = "auto", decks;
  int threads = 0;
  bool force = false;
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
    command->add_flag("--force", force, "Replace earlier results there");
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
    return app.exit(error) == 0 ? kDone : kBadInput;
  }
  bool const solves = !*check && !site.deck_only && decks.empty();
  Backend const chosen = choose_backend(solves ? backend : "openmp", argv);
  Runtime const runtime(threads);
  Runtime::use(chosen);
  if (*run) run_command(input, OutputFolder(out, input, force));
  if (*check) check_command(input);
  if (*embankment) embankment_command({input, out, force, site.deck_only, site.mesh_size});
  bench_options.decks = decks;
  if (*bench) bench_command(bench_options);
  return kDone;
}

}  // namespace
}  // namespace highfill

int main(int argc, char** argv) {
  try {
    return highfill::dispatch(argc, argv);
  } catch (highfill::Failure const& failure) {
    return highfill::report(failure.what(), failure.code());
  } catch (std::bad_alloc const&) {
    return highfill::report("the machine ran out of memory; use a larger one or a coarser mesh",
                            highfill::kMachineFailed);
  } catch (std::exception const& failure) {
    return highfill::report(failure.what(), highfill::kMachineFailed);
  }
}

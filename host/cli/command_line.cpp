#include "host/cli/command_line.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <iostream>
#include <sstream>

#include "host/bench/cube_decks.hpp"
#include "host/cli/commands.hpp"
#include "host/cli/start.hpp"
#include "host/parallel/ranks.hpp"
#include "host/point/legs.hpp"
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

void add_point_options(CLI::App& command, PointOptions& options) {
  command.add_option("--material", options.material, "Its name, where the file has several");
  command.add_option("--stress", options.stress, "At the start: s11,s22,s33,s12,s13,s23, tension positive");
  command.add_option("--void-ratio", options.void_ratio, "At the start")->check(CLI::PositiveNumber);
  command.add_option("--fields", options.fields, "The field variables at the start");
  command.add_option("--state", options.state, "A user material's state variables at the start");
  command.add_option("--leg", options.legs, "As 'duration=1, ds11=0, de22=-0.04, ds33=0'; may be repeated")
      ->allow_extra_args(false);
  CLI::Option* const test = command.add_option("--test", options.test, "In place of legs; axis 2 is axial")
                                ->check(CLI::IsMember(laboratory_tests()));
  command.add_option("--strain", options.strain, "The test's changes of strain, compression positive")->needs(test);
  command.add_option("--load", options.load, "Or its changes of stress")->needs(test);
  command.add_option("--duration", options.duration, "Of each of its stages; 1 if not given")
      ->needs(test)
      ->check(CLI::PositiveNumber);
  command.add_option("--rate", options.rate, "Or its strain or load in a unit of time")
      ->needs(test)
      ->check(CLI::PositiveNumber);
  command.add_option("--times", options.times, "Of the rows; fifty to a leg if not given");
  CLI::Option* const plot = command.add_option("--plot", options.plot, "Draw the curves in this SVG file");
  command.add_option("--label", options.label, "This curve's name there")->needs(plot);
  command.add_option("--data", options.data, "A CSV of laboratory data to draw as points; may be repeated")
      ->needs(plot)
      ->allow_extra_args(false);
  command.add_option("--columns", options.columns, "What the data call things, as q=Deviator,e22=Strain")->needs(plot);
  command.add_option("--curve", options.curves, "An earlier output to draw as a line; may be repeated")
      ->needs(plot)
      ->allow_extra_args(false);
  CLI::Option* const convert =
      command.add_option("--mohr-coulomb", options.mohr_coulomb, "C,PHI: print the Drucker-Prager keywords that match");
  convert->needs(command.add_option("--match", options.match, "Under which conditions")
                     ->check(CLI::IsMember({"plane-strain", "plane-strain-associated", "triaxial"}))
                     ->needs(convert));
}

int dispatch(int argc, char** argv) {
  CLI::App app("Explicit finite elements for soil and rockfill", "highfill");
  app.set_version_flag("--version", "highfill " HIGHFILL_VERSION);
  app.require_subcommand(1);

  std::string input, out, backend = "auto", decks, user;
  bool user_threads = false, plain = false, writes_deck = false;
  PointOptions point_options;
  int threads = 0;
  RunOptions run_options;
  EmbankmentOptions site;
  BenchOptions bench_options;

  CLI::App* const run = app.add_subcommand("run", "Run an Abaqus input deck");
  CLI::App* const check =
      app.add_subcommand("check", "Read a deck and report its size, quality, stable step and memory");
  CLI::App* const embankment = app.add_subcommand("embankment", "Make and run the deck for a site file");
  CLI::App* const bench = app.add_subcommand("bench", "Time the solver on a cube of yielding bricks");
  CLI::App* const point = app.add_subcommand("point", "Drive one material point, as in a laboratory test");
  CLI::App* const layered = app.add_subcommand("layered", "Estimate settlement and a tunnel's forces, with no mesh");
  layered->add_option("CASE", input, "The .toml file")->required();
  layered->add_flag("--deck", writes_deck, "Also write the problem as a deck, to check the estimate");
  CLI::App* const again = app.add_subcommand("report", "Write report.html again from the results");
  again->add_option("DIR", input, "The folder of a run")->required();
  point->add_option("MATERIAL", input, "A deck, or a file with a material's keywords");
  add_point_options(*point, point_options);
  for (CLI::App* const command : {run, check, embankment, point})
    command->add_option("--user", user, "Fortran, C or C++ with UMAT, VUMAT, USDFLD, SDVINI or SIGINI");
  for (CLI::App* const command : {run, embankment})
    command->add_flag("--user-threads", user_threads, "Call them on several threads at once")->needs("--user");
  run->add_option("DECK", input, "The .inp file")->required();
  check->add_option("DECK", input, "The .inp file")->required();
  embankment->add_option("SITE", input, "The .toml file")->required();
  for (CLI::App* const command : {run, embankment, layered}) {
    command->add_option("--out", out, "The folder for the results; NAME.out for NAME.inp if not given");
    command->add_flag("--force", run_options.folder.force, "Replace earlier results there");
  }
  for (CLI::App* const command : {run, embankment}) {
    command->add_flag("--resume", run_options.folder.resume, "Go on from the checkpoint there, if there is one");
    command
        ->add_option("--checkpoint-every", run_options.checkpoint_every, "In seconds, besides at the end of each step")
        ->capture_default_str()
        ->check(CLI::Range(0.0, 1e9));
  }
  for (CLI::App* const command : {run, embankment, bench, layered})
    command->add_option("--threads", threads, "All cores if not given")->check(CLI::Range(1, 4096));
  for (CLI::App* const command : {run, embankment, bench}) {
    command->add_flag("--plain-relaxation", plain, "Solve static steps without acceleration, to compare");
    command->add_option("--backend", backend, "Where to compute")
        ->check(CLI::IsMember({"auto", "cuda", "openmp", "emulated-gpu"}));
  }
  embankment->add_flag("--deck-only", site.deck_only, "Write the deck and do not run it");
  embankment->add_option("--mesh-size", site.mesh_size, "In m, in place of the site file's")
      ->check(CLI::Range(1e-6, 1e6));
  bench->add_option("--law", bench_options.laws, "Only this one; may be repeated")->check(CLI::IsMember(bench_laws()));
  bench->add_flag("--static", bench_options.statics, "Time an elastic block under static loads instead")
      ->excludes("--law");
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
  if (!user.empty() && backend != "auto" && backend != "openmp") {
    start_ranks(job);
    throw InputError("user subroutines run only on the CPU; leave --backend out", Known::kToAllRanks);
  }
  if (!user.empty()) backend = "openmp";
  Backend const chosen = start_ranks_on(runs || (*bench && decks.empty()) ? backend : "openmp", job, argv);
  if (!user.empty()) ranks::together([&] { load_user_routines(user, user_threads); });
  int const share = ranks::find_company().threads;
  Runtime const runtime(threads > 0 || std::getenv("OMP_NUM_THREADS") != nullptr ? threads : share);
  Runtime::use(chosen);
  Runtime::accelerate(!ranks::any(plain));
  run_options.input = input;
  run_options.folder.out = out;
  if (*run) run_command(run_options);
  if (*embankment) embankment_command(run_options, site);
  if ((*check || *bench || *point || *again || *layered) && ranks::count() > 1)
    throw InputError("only run and embankment work on several ranks; start this command without mpirun",
                     Known::kToAllRanks);
  if (*check) check_command(input);
  if (*layered) layered_command(run_options, writes_deck);
  if (*again) report_command(input);
  if (*point) point_command(input, point_options);
  bench_options.decks = decks;
  if (*bench) bench_command(bench_options);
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

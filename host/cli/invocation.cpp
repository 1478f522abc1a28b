#include "host/cli/invocation.hpp"

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include "host/bench/cube_decks.hpp"
#include "host/cli/start.hpp"
#include "host/parallel/messages.hpp"
#include "host/point/legs.hpp"
#include "host/solver/runtime.hpp"

namespace highfill {
namespace {

/// Unlike CLI::Range, it refuses a NaN, and prints a small limit in full.
CLI::Validator between(double least, double most) {
  auto const complaint = [=](std::string const& text) {
    double value = 0;
    bool const fits = CLI::detail::lexical_cast(text, value) && value >= least && value <= most;
    return fits ? std::string() : fmt::format("{} is not a number from {} to {}", text, least, most);
  };
  return {complaint, fmt::format("{} to {}", least, most)};
}

void add_point_options(CLI::App& command, PointOptions& options) {
  command.add_option("--material", options.material, "Its name, where the file has several");
  command.add_option("--stress", options.stress, "At the start: s11,s22,s33,s12,s13,s23, tension positive");
  command.add_option("--void-ratio", options.void_ratio, "At the start")->check(CLI::PositiveNumber);
  command.add_option("--temperature", options.temperature, "Throughout the test; 0 if not given");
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

void add_bench_options(CLI::App& command, BenchOptions& options) {
  command.add_option("--law", options.laws, "Only this one; may be repeated")->check(CLI::IsMember(bench_laws()));
  command.add_flag("--static", options.statics, "Time an elastic block under static loads instead")->excludes("--law");
  command.add_flag("--json", options.json, "Print JSON");
  command.add_option("--elements", options.elements, "At least this many")
      ->capture_default_str()
      ->check(CLI::Range(1, 500000000));
  command.add_option("--steps", options.steps, "About this many time steps")
      ->capture_default_str()
      ->check(CLI::Range(5, 10000));
}

}  // namespace

std::optional<ExitCode> parse_command_line(int count, char** arguments, Invocation& asked) {
  CLI::App app("Explicit finite elements for soil and rockfill", "highfill");
  app.set_version_flag("--version", "highfill " HIGHFILL_VERSION);
  app.require_subcommand(1);

  std::string input, out, decks;

  CLI::App* const run = app.add_subcommand("run", "Run an Abaqus input deck");
  CLI::App* const check =
      app.add_subcommand("check", "Read a deck and report its size, quality, stable step and memory");
  CLI::App* const embankment = app.add_subcommand("embankment", "Make and run the deck for a site file");
  CLI::App* const bench = app.add_subcommand("bench", "Time the solver on a cube of yielding bricks");
  CLI::App* const point = app.add_subcommand("point", "Drive one material point, as in a laboratory test");
  CLI::App* const layered = app.add_subcommand("layered", "Estimate settlement and a tunnel's forces, with no mesh");
  layered->add_option("CASE", input, "The .toml file")->required();
  layered->add_flag("--deck", asked.writes_deck, "Also write the problem as a deck, to check the estimate");
  CLI::App* const again = app.add_subcommand("report", "Write report.html again from the results");
  again->add_option("DIR", input, "The folder of a run")->required();
  point->add_option("MATERIAL", input, "A deck, or a file with a material's keywords");
  add_point_options(*point, asked.point);
  for (CLI::App* const command : {run, check, embankment, point})
    command->add_option("--user", asked.user, "Fortran, C or C++ with user subroutines, such as UMAT; may be repeated")
        ->allow_extra_args(false);
  for (CLI::App* const command : {run, embankment})
    command->add_flag("--user-threads", asked.user_threads, "Call them on several threads at once")->needs("--user");
  run->add_option("DECK", input, "The .inp file")->required();
  check->add_option("DECK", input, "The .inp file")->required();
  embankment->add_option("SITE", input, "The .toml file")->required();
  for (CLI::App* const command : {run, embankment, layered}) {
    command->add_option("--out", out, "The folder for the results; NAME.out for NAME.inp if not given");
    command->add_flag("--force", asked.run.folder.force, "Replace earlier results there");
  }
  for (CLI::App* const command : {run, embankment}) {
    command->add_flag("--resume", asked.run.folder.resume, "Go on from the checkpoint there, if there is one");
    command->add_option("--checkpoint-every", asked.run.checkpoint_every, "In seconds, besides at the end of each step")
        ->capture_default_str()
        ->check(CLI::Range(0.0, 1e9));
  }
  for (CLI::App* const command : {run, embankment, bench, layered})
    command->add_option("--threads", asked.threads, "All cores if not given")
        ->check(CLI::Range(1, Runtime::kMostThreads));
  for (CLI::App* const command : {run, embankment, bench}) {
    command->add_option("--accuracy", asked.accuracy, "The relative error that static steps aim for")
        ->capture_default_str()
        ->check(between(Accuracy::kFinest, Accuracy::kCoarsest));
    command->add_flag("--plain-relaxation", asked.plain, "Solve static steps without acceleration, to compare");
    command->add_option("--backend", asked.backend, "Where to compute")
        ->check(CLI::IsMember({"auto", "cuda", "openmp", "emulated-gpu"}));
  }
  embankment->add_flag("--deck-only", asked.embankment.deck_only, "Write the deck and do not run it");
  embankment->add_option("--mesh-size", asked.embankment.mesh_size, "In m, in place of the site file's")
      ->check(CLI::Range(1e-6, 1e6));
  add_bench_options(*bench, asked.bench);
  bench->add_option("--write-decks", decks, "Write the decks to this folder and do not run them");

  try {
    app.parse(count, arguments);
  } catch (CLI::ParseError const& error) {
    start_ranks(error.what());
    if (ranks::first()) app.exit(error);
    return error.get_exit_code() == 0 ? kDone : kBadInput;
  }

  for (auto const& [own, command] : {std::pair(run, Command::kRun),
                                     {check, Command::kCheck},
                                     {embankment, Command::kEmbankment},
                                     {bench, Command::kBench},
                                     {point, Command::kPoint},
                                     {layered, Command::kLayered},
                                     {again, Command::kReport}}) {
    if (*own) asked.command = command;
  }
  asked.in_short =
      fmt::format("{} {}{}", app.get_subcommands()[0]->get_name(), input, out.empty() ? "" : " --out " + out);
  asked.run.input = input;
  asked.run.folder.out = out;
  asked.bench.decks = decks;
  return std::nullopt;
}

}  // namespace highfill

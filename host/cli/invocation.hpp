// The commands and their flags.
#pragma once

#include <optional>
#include <string>

#include "host/cli/commands.hpp"
#include "host/solver/accuracy.hpp"
#include "host/support/errors.hpp"

namespace highfill {

enum class Command { kRun, kCheck, kEmbankment, kBench, kPoint, kLayered, kReport };

struct Invocation {
  Command command = Command::kRun;
  std::string in_short;  // the command, its input and its folder

  std::string backend = "auto";
  std::vector<std::string> user;
  int threads = 0;
  double accuracy = Accuracy::kUsual;
  bool user_threads = false, plain = false, writes_deck = false;
  RunOptions run;  // its input is that of any command
  EmbankmentOptions embankment;
  PointOptions point;
  BenchOptions bench;
};

/// Returns an exit code if there is nothing to do, after rank 0 has printed the help or the fault.
std::optional<ExitCode> parse_command_line(int count, char** arguments, Invocation& asked);

}  // namespace highfill

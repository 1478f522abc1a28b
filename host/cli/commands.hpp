// The commands. Each throws a Failure if it ends badly, and needs a Runtime if it solves.
#pragma once

#include <filesystem>

#include "host/output/folder.hpp"

namespace highfill {

void run_command(std::filesystem::path const& deck, OutputFolder const& folder);

void check_command(std::filesystem::path const& deck);

struct EmbankmentOptions {
  std::filesystem::path site, out;
  bool force = false, deck_only = false;
  double mesh_size = 0;  // 0 for the site file's
};

void embankment_command(EmbankmentOptions const& options);

struct BenchOptions {
  int elements = 1000000, steps = 100;
  bool json = false;
  std::filesystem::path decks;  // if given, the decks are written there and not run
};

void bench_command(BenchOptions const& options);

}  // namespace highfill

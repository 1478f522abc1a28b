// The commands. Each throws a Failure if it ends badly, and needs a Runtime if it solves.
#pragma once

#include <filesystem>

#include "host/output/folder.hpp"

namespace highfill {

struct RunOptions {
  std::filesystem::path input;
  FolderOptions folder;
  double checkpoint_every = 600;  // seconds
};

// These three are for all ranks together. Rank 0 alone has the folder.
void run_command(RunOptions const& options);
void run_deck(std::filesystem::path const& deck, OutputFolder* folder, double checkpoint_every);

struct EmbankmentOptions {
  bool deck_only = false;
  double mesh_size = 0;  // 0 for the site file's
};

void embankment_command(RunOptions const& run, EmbankmentOptions const& options);

void check_command(std::filesystem::path const& deck);

struct BenchOptions {
  int elements = 1000000, steps = 100;
  bool json = false;
  std::filesystem::path decks;  // if given, the decks are written there and not run
};

void bench_command(BenchOptions const& options);

}  // namespace highfill

// The commands. Each throws a Failure if it ends badly, and needs a Runtime if it solves.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "highfill/highfill.hpp"
#include "host/output/folder.hpp"

namespace highfill {

struct RunOptions {
  std::filesystem::path input;
  FolderOptions folder;
  double checkpoint_every = JobOptions().checkpoint_every;
};

// These two are for all ranks together.
void run_command(RunOptions const& options);

struct EmbankmentOptions {
  bool deck_only = false;
  double mesh_size = 0;  // 0 for the site file's
};

void embankment_command(RunOptions const& run, EmbankmentOptions const& options);

void layered_command(RunOptions const& options, bool writes_deck);
void check_command(std::filesystem::path const& deck);
void report_command(std::filesystem::path const& folder);

/// Lists of numbers are as they were typed.
struct PointOptions {
  std::string material, stress, fields, state, times;
  std::optional<double> temperature;
  double void_ratio = 0;
  std::vector<std::string> legs;
  std::string test, strain, load;
  double duration = 0, rate = 0;
  std::string plot, label, columns;
  std::vector<std::string> data, curves;
  std::string mohr_coulomb, match;
};

void point_command(std::filesystem::path const& file, PointOptions const& options);

struct BenchOptions {
  int elements = 1000000, steps = 100;
  bool json = false, statics = false;
  std::vector<std::string> laws;  // all if empty
  std::filesystem::path decks;    // if given, the decks are written there and not run
};

void bench_command(BenchOptions const& options);

}  // namespace highfill

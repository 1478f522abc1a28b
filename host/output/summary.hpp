// summary.json: the outcome, for scripts.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "host/model/observer.hpp"

namespace highfill {

struct Summary {
  std::string status, message, title, backend;
  int threads = 1;
  double accuracy = 0;
  int elements = 0, nodes = 0;
  double element_steps_per_second = 0, seconds = 0;
  std::vector<std::size_t> peak_memory_bytes;  // of each rank
  std::vector<std::string> warnings;
  std::vector<StepReport> steps;
};

/// The file appears whole or not at all.
void write_summary(std::filesystem::path const& path, Summary const& summary);

}  // namespace highfill

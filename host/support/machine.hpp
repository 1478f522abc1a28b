// What the operating system says of this process and its machine.
#pragma once

#include <chrono>
#include <cstddef>
#include <filesystem>
#include <string>

namespace highfill {

std::size_t peak_memory_bytes();
void reset_peak_memory();
std::size_t resident_memory_bytes();

/// The least limit on the listed control groups, of either version, and on those above them, where Slurm puts it.
std::size_t control_group_limit(std::filesystem::path const& listing, std::filesystem::path const& root);

/// What the process could still take, by the least of the machine's, the control group's and its own limits. So
/// many processes share the first two.
std::size_t available_memory_bytes(int sharers = 1);

/// Hands freed heap back to the system, so that one phase's scratch does not add to the next one's peak.
void release_free_memory();

/// Asks for huge pages under a large array that has not been touched yet.
void prefer_huge_pages(void* data, std::size_t bytes);

std::string processor_name();

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace highfill

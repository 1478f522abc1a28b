#include "host/support/machine.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <memory>
#include <optional>

#include "host/support/text.hpp"

namespace highfill {
namespace {

/// What follows "key:" in a file of such lines.
std::optional<std::string> entry(char const* path, std::string_view key) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (starts_with(line, key)) return std::string(trimmed(std::string_view(line).substr(line.find(':') + 1)));
  }
  return std::nullopt;
}

std::size_t bytes_entry(char const* path, std::string_view key, std::size_t otherwise) {
  auto const kilobytes = entry(path, key);
  return kilobytes ? std::stoull(*kilobytes) * 1024 : otherwise;
}

}  // namespace

std::size_t peak_memory_bytes() { return bytes_entry("/proc/self/status", "VmHWM", 0); }

void reset_peak_memory() { std::ofstream("/proc/self/clear_refs") << 5; }

std::size_t resident_memory_bytes() { return bytes_entry("/proc/self/status", "VmRSS", 0); }

std::size_t control_group_limit(std::filesystem::path const& listing, std::filesystem::path const& root) {
  std::size_t least = std::numeric_limits<std::size_t>::max();
  std::ifstream file(listing);
  for (std::string line; std::getline(file, line);) {
    bool const unified = starts_with(line, "0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    for (std::filesystem::path group = line.substr(line.find('/') + 1);; group = group.parent_path()) {
      std::ifstream limit(unified ? root / group / "memory.max" : root / "memory" / group / "memory.limit_in_bytes");
      if (std::size_t bytes = 0; limit >> bytes) least = std::min(least, bytes);
      if (!group.has_relative_path()) break;
    }
  }
  return least;
}

std::size_t available_memory_bytes(int sharers) {
  std::size_t available = bytes_entry("/proc/meminfo", "MemAvailable", std::numeric_limits<std::size_t>::max());
  auto const limit_to = [&available](std::size_t limit, std::size_t used) {
    available = std::min(available, limit - std::min(limit, used));
  };
  limit_to(control_group_limit("/proc/self/cgroup", "/sys/fs/cgroup"), sharers * resident_memory_bytes());
  available /= sharers;
  for (auto const& [resource, used] : {std::pair(RLIMIT_AS, "VmSize"), std::pair(RLIMIT_DATA, "VmData")}) {
    rlimit own{};
    if (getrlimit(resource, &own) == 0 && own.rlim_cur != RLIM_INFINITY)
      limit_to(own.rlim_cur, bytes_entry("/proc/self/status", used, 0));
  }
  return available;
}

void release_free_memory() {
#if defined(__GLIBC__)
  malloc_trim(0);
#endif
}

void prefer_huge_pages(void* data, std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (std::align(kHugePage, kHugePage, data, bytes) != nullptr) madvise(data, bytes - bytes % kHugePage, MADV_HUGEPAGE);
}

std::string processor_name() { return entry("/proc/cpuinfo", "model name").value_or("unknown processor"); }

}  // namespace highfill

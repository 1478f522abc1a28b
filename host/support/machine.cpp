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

std::size_t available_memory_bytes(int sharers) {
  std::size_t available = bytes_entry("/proc/meminfo", "MemAvailable", std::numeric_limits<std::size_t>::max());
  auto const limit_to = [&available](std::size_t limit, std::size_t used) {
    available = std::min(available, limit - std::min(limit, used));
  };
  std::string const group = entry("/proc/self/cgroup", "0::").value_or(":");
  std::size_t group_limit = 0;
  if (std::ifstream("/sys/fs/cgroup" + group.substr(1) + "/memory.max") >> group_limit) {
    limit_to(group_limit, sharers * resident_memory_bytes());
  }
  available /= sharers;
  rlimit own{};
  if (getrlimit(RLIMIT_AS, &own) == 0 && own.rlim_cur != RLIM_INFINITY) {
    limit_to(own.rlim_cur, bytes_entry("/proc/self/status", "VmSize", 0));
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

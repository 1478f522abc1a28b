// Preloaded into the program, this counts the calls that change the disk and spoils one of them.
//   DISK_FAILS_AT=N   the call, from 1; with 0, the total is printed at the end
//   DISK_FAILURE      "kill": half of the call is done and SIGKILL follows; "full": it and all later writes fail
#include <dlfcn.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace {

struct Plan {
  long calls = 0, fails_at = std::atol(std::getenv("DISK_FAILS_AT"));
  bool kills = std::string_view(std::getenv("DISK_FAILURE")) == "kill";

  ~Plan() {
    if (fails_at == 0) std::printf("disk calls: %ld\n", calls);
  }

  bool fails() { return ++calls >= fails_at && fails_at > 0; }

  void kill_if_due() {
    if (fails() && kills) raise(SIGKILL);
  }
} plan;

template <class Function>
Function* real(Function* /*ours*/, char const* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the library's names are reserved
extern "C" {

ssize_t pwrite(int file, void const* data, size_t bytes, off_t offset) {
  if (!plan.fails()) return real(pwrite, "pwrite")(file, data, bytes, offset);
  if (plan.calls == plan.fails_at) {
    ssize_t const done = real(pwrite, "pwrite")(file, data, (bytes + 1) / 2, offset);
    if (plan.kills) raise(SIGKILL);
    return done;
  }
  errno = ENOSPC;
  return -1;
}

/// What is written outlives the process without it, and the tests are many times faster.
int fsync(int /*file*/) {
  plan.kill_if_due();
  return 0;
}

int rename(char const* from, char const* to) noexcept {
  plan.kill_if_due();
  return real(rename, "rename")(from, to);
}

int ftruncate(int file, off_t bytes) noexcept {
  plan.kill_if_due();
  return real(ftruncate, "ftruncate")(file, bytes);
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

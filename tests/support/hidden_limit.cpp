// Preloaded, it hides a cap on data from the program, whose memory then runs out with no warning.
#include <sys/resource.h>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the library's names are reserved
extern "C" int getrlimit(__rlimit_resource_t resource, rlimit* limit) noexcept {
  int const status = prlimit(0, static_cast<__rlimit_resource>(resource), nullptr, limit);
  if (resource == RLIMIT_DATA) *limit = {RLIM_INFINITY, RLIM_INFINITY};
  return status;
}

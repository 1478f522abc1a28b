// Before any other code of highfill runs, makes sure that the processor has the instructions it was compiled for.
#if defined(__x86_64__) && defined(__AVX2__)

#include <unistd.h>

#include "host/support/errors.hpp"

namespace {

#if defined(__AVX512F__)
constexpr char kRefusal[] =
    "error: this build of highfill needs a processor with AVX-512, and this one has none; build it on this machine, or "
    "with -DHIGHFILL_ARCH=x86-64-v3\n";
#else
constexpr char kRefusal[] =
    "error: this build of highfill needs a processor with AVX2, and this one has none; use a newer one, or build "
    "highfill from source on this machine\n";
#endif

__attribute__((constructor(101), target("arch=x86-64"))) void check_processor() {
  __builtin_cpu_init();
  bool suits = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
#if defined(__AVX512F__)
  suits = suits && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl");
#endif
  if (suits) return;
  [[maybe_unused]] ssize_t const written = write(STDERR_FILENO, kRefusal, sizeof kRefusal - 1);
  _exit(highfill::kMachineFailed);
}

}  // namespace

#endif

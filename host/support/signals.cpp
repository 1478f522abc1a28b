#include "host/support/signals.hpp"

#include <algorithm>
#include <csignal>
#include <iterator>

namespace highfill {
namespace {

constexpr int kStopSignals[] = {SIGTERM, SIGINT, SIGUSR1};

}  // namespace

void hold_stop_signals() {
  sigset_t held;
  sigemptyset(&held);
  for (int const signal : kStopSignals) sigaddset(&held, signal);
  sigaddset(&held, SIGXFSZ);  // a limit on the size of files then shows as a write that fails
  sigprocmask(SIG_BLOCK, &held, nullptr);
}

bool asked_to_stop() {
  sigset_t pending;
  sigpending(&pending);
  return std::any_of(std::begin(kStopSignals), std::end(kStopSignals),
                     [&pending](int signal) { return sigismember(&pending, signal) == 1; });
}

}  // namespace highfill

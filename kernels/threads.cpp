#include "kernels/threads.hpp"

#include <omp.h>

#include <Kokkos_Core.hpp>
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>

namespace highfill {
namespace {

ThreadCount& thread_count() {
  static ThreadCount only(Kokkos::DefaultHostExecutionSpace().concurrency());
  return only;
}

/// Over the threads of this process. It is 0 where Linux does not count it.
double seconds_without_core() {
  double nanoseconds = 0;
  std::error_code error;
  for (std::filesystem::directory_iterator task("/proc/self/task", error), end; !error && task != end;
       task.increment(error)) {
    double running = 0, waiting = 0;
    std::ifstream(task->path() / "schedstat") >> running >> waiting;
    nanoseconds += waiting;
  }
  return 1e-9 * nanoseconds;
}

}  // namespace

void ThreadCount::observe(double seconds, double waited) {
  double const waiting = waited / seconds;
  bool const is_crowded = count_ > 1 && waiting > kCrowded;
  since_change_ += seconds;
  if (is_crowded && was_crowded_) {
    if (count_ == most_) rest_ = since_change_ < kLongestRest ? std::min(2 * rest_, kLongestRest) : kShortestRest;
    count_ = std::max(1, count_ - static_cast<int>(std::ceil(waiting - kCrowded)));
    since_change_ = 0;
  } else if (count_ < most_ && since_change_ > rest_) {
    count_ = most_;
    since_change_ = 0;
  }
  was_crowded_ = is_crowded && since_change_ > 0;
}

void watch_threads() {
  static bool const has_choice = working_threads() > 1;
  if (!has_choice) return;
  static double last_time = omp_get_wtime(), last_waited = seconds_without_core();
  double const now = omp_get_wtime();
  if (now - last_time < ThreadCount::kWindow) return;
  double const waited = seconds_without_core();
  thread_count().observe(now - last_time, waited - last_waited);
  last_time = now;
  last_waited = waited;
}

int working_threads() { return thread_count().get(); }

void share_parts(int parts, void const* context, void (*work)(void const*, int)) {
  int const threads = working_threads();
  if (threads == 1 || parts == 1) {
    for (int part = 0; part < parts; ++part) work(context, part);
    return;
  }
#pragma omp parallel for schedule(dynamic) num_threads(threads)
  for (int part = 0; part < parts; ++part) work(context, part);
}

void share_range(std::size_t count, void const* context, void (*work)(void const*, std::size_t, std::size_t)) {
  // The compiler may round the last few turns of a vectorised loop differently, so no end depends on the threads.
  constexpr std::size_t kMostParts = 256;
  std::size_t const parts = std::min(count, kMostParts);
  int const threads = working_threads();
  auto const do_part = [=](std::size_t part) { work(context, count * part / parts, count * (part + 1) / parts); };
  if (threads == 1 || parts == 1) {
    for (std::size_t part = 0; part < parts; ++part) do_part(part);
    return;
  }
#pragma omp parallel for schedule(static) num_threads(threads)
  for (std::size_t part = 0; part < parts; ++part) do_part(part);
}

}  // namespace highfill

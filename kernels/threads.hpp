// The host's threads. A loop waits for its slowest thread, so one that shares its core with another process holds up
// all the others. Loops therefore leave out as many threads as have been kept waiting for a core. No result depends on
// their number.
#pragma once

#include <cstddef>

namespace highfill {

/// Chooses how many threads work, from the time for which they were ready to run and had no core.
class ThreadCount {
 public:
  explicit ThreadCount(int most) : most_(most), count_(most) {}

  /// Seconds between observations: some slices of the system's scheduler.
  static constexpr double kWindow = 0.03;

  int get() const { return count_; }

  /// For a window of so many seconds, in which the threads waited so long in all.
  void observe(double seconds, double waited);

 private:
  /// All the threads are tried again after the first number of seconds, which doubles up to the second while that
  /// fails.
  static constexpr double kShortestRest = 0.5, kLongestRest = 4;

  /// The mean number of waiting threads that counts as a lack of cores, if two windows in a row have it.
  static constexpr double kCrowded = 0.25;

  int most_, count_;
  bool was_crowded_ = false;
  double since_change_ = 0, rest_ = kShortestRest / 2;
};

/// Between sweeps.
void watch_threads();

int working_threads();

/// Calls work(context, part) for each part below `parts`. Threads take the next part as they become free.
void share_parts(int parts, void const* context, void (*work)(void const*, int));

template <class Work>
void for_each_part(int parts, Work const& work) {
  share_parts(parts, &work, [](void const* own, int part) { (*static_cast<Work const*>(own))(part); });
}

/// Calls work(context, first, end) for equal shares of the count.
void share_range(std::size_t count, void const* context, void (*work)(void const*, std::size_t, std::size_t));

template <class Body>
void for_each_in_range(std::size_t count, Body const& body) {
  share_range(count, &body, [](void const* shared, std::size_t first, std::size_t end) {
    Body const& own = *static_cast<Body const*>(shared);
    for (std::size_t i = first; i < end; ++i) own(i);
  });
}

}  // namespace highfill

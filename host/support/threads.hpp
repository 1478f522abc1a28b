// Work shared among threads. Each index writes only what is its own, so their number changes no bit.
#pragma once

#include <algorithm>
#include <atomic>
#include <functional>
#include <future>
#include <vector>

namespace highfill {

struct Threads {
  int count = 1;

  void for_each(int indices, std::function<void(int)> const& work) const {
    std::atomic<int> next = 0;
    auto const take = [&] {
      for (int index = next++; index < indices; index = next++) work(index);
    };
    std::vector<std::future<void>> others;
    for (int i = 1; i < std::min(count, indices); ++i) others.push_back(std::async(std::launch::async, take));
    take();
    for (std::future<void>& other : others) other.get();
  }
};

}  // namespace highfill

// What the ranks work out together. All of them must make these calls, in the same order. Each then holds the same
// bits, since every rank's value goes to every other and they are taken in the order of the ranks.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <string>
#include <type_traits>
#include <vector>

#include "host/parallel/messages.hpp"

namespace highfill::ranks {

template <class Value>
std::vector<Value> from_each(Value const& value) {
  static_assert(std::is_trivially_copyable_v<Value>);
  std::vector<Value> all(count(), value);
  if (count() == 1) return all;
  Mail mail;
  mail.gather(&value, all.data(), sizeof value);
  mail.wait();
  return all;
}

/// Every rank's short list, end to end.
template <class List>
List joined(List const& list) {
  using Value = typename List::value_type;
  static_assert(std::is_trivially_copyable_v<Value>);
  if (count() == 1) return list;
  std::vector<int> const sizes = from_each(static_cast<int>(list.size() * sizeof(Value)));
  List all(std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}) / sizeof(Value), Value{});
  Mail mail;
  if (!all.empty()) mail.gather(list.data(), all.data(), sizes);
  mail.wait();
  return all;
}

template <std::size_t N>
std::array<double, N> sums(std::array<double, N> const& terms) {
  std::array<double, N> totals{};
  for (auto const& own : from_each(terms))
    std::transform(own.begin(), own.end(), totals.begin(), totals.begin(), std::plus());
  return totals;
}

inline double sum(double term) { return sums<1>({term})[0]; }

struct Winner {
  double value;
  bool is_own;  // on just one rank
};

/// The largest value.
Winner winner(double value);
inline double largest(double value) { return winner(value).value; }

bool any(bool flag);
std::vector<bool> any(std::vector<bool> const& flags);

/// The lowest rank's that is not empty.
std::string first_text(std::string const& text);

/// Runs work in which the ranks do not speak to each other. If it fails on any, all throw the same failure.
void together(std::function<void()> const& work);

// Between two ranks. They wait until it is done.

template <class Value>
void send(int to, std::vector<Value> const& values) {
  std::size_t const size = values.size();
  Mail mail;
  mail.send(to, &size, sizeof size);
  mail.send(to, values.data(), size * sizeof(Value));
  mail.wait();
}

template <class Value>
std::vector<Value> receive(int from) {
  std::size_t size = 0;
  Mail mail;
  mail.receive(from, &size, sizeof size);
  mail.wait();
  std::vector<Value> values(size);
  mail.receive(from, values.data(), size * sizeof(Value));
  mail.wait();
  return values;
}

/// What this rank has to share with others.
struct Company {
  int on_machine = 1;  // ranks, with itself
  int threads = 0;     // its share of the cores that it may use; 0 if it has them to itself
};

Company find_company();

}  // namespace highfill::ranks

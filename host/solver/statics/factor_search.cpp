#include "host/solver/statics/factor_search.hpp"

#include <algorithm>
#include <cmath>

namespace highfill {
namespace {

/// The steps of the factor until collapse is bracketed. Going up is the smaller, since each state starts the next
/// trial.
constexpr double kRise = 1.25, kFall = 1.5;

/// Where the last trial stands after all, collapse is sought within this many tolerances of it.
constexpr double kReopenedBracket = 4;

/// For showing progress: the width of a first bracket, and the share of the work that comes before the last trial.
constexpr double kWidestBracket = 0.5, kShareOfBisection = 0.8;

}  // namespace

bool FactorSearch::go_on(bool stands) {
  if (stands ? trial_ >= kMost : last_chance_) {
    stood_ = stands ? trial_ : stood_;
    return false;
  }
  if (stands) {
    // Where an earlier trial was given up too soon, collapse is still near.
    fell_ = trial_ < fell_ ? fell_ : last_chance_ ? trial_ * (1 + kReopenedBracket * tolerance_) : 0;
    stood_ = trial_;
  } else {
    fell_ = trial_;
  }
  if (stood_ == 0) {
    trial_ = std::max(kLeast, trial_ / kFall);
    last_chance_ = trial_ == kLeast;
    return true;
  }
  // It shows sooner the further past the limit it is tried, so the last trial goes as far as the tolerance allows.
  last_chance_ = fell_ > 0 && fell_ <= stood_ * (1 + tolerance_);
  trial_ = std::min(kMost, fell_ == 0     ? kRise * stood_
                           : last_chance_ ? stood_ * (1 + tolerance_)
                                          : std::sqrt(stood_ * fell_));
  return true;
}

double FactorSearch::share_done() const {
  if (stood_ == 0 || fell_ == 0) return 0;
  return std::clamp(
      kShareOfBisection * std::log(kWidestBracket / (fell_ / stood_ - 1)) / std::log(kWidestBracket / tolerance_), 0.0,
      kShareOfBisection);
}

}  // namespace highfill

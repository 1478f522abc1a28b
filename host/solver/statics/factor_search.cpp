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

/// Each round of confirming starts from the state that the last one left, so plastic flow damps what would not settle.
constexpr int kMostRounds = 6;

}  // namespace

bool FactorSearch::go_on(Verdict verdict) {
  bool const stands = verdict == Verdict::kStands;
  if (verdict == Verdict::kUndecided && kind_ == Trial::kConfirming && ++rounds_ < kMostRounds) return true;
  rounds_ = 0;
  if (verdict == Verdict::kUndecided && kind_ == Trial::kLast) {
    kind_ = Trial::kLastFurther;
    trial_ = std::min(kMost, trial_ * (1 + tolerance_));
    return true;
  }
  if (stands) {
    // Where an earlier trial was given up too soon, collapse is still near.
    fell_ = trial_ < fell_ ? fell_ : last_chance() ? trial_ * (1 + kReopenedBracket * tolerance_) : 0;
    stood_ = trial_;
    if (kind_ != Trial::kRough) confirmed_ = trial_;
    if (confirmed_ >= kMost) return false;
  } else if (last_chance()) {
    return false;
  } else {
    fell_ = trial_;
    if (kind_ == Trial::kConfirming) {
      stood_ = confirmed_;
      is_rough_ = false;
    }
  }
  choose_next();
  return true;
}

void FactorSearch::choose_next() {
  kind_ = is_rough_ ? Trial::kRough : Trial::kFine;
  if (stood_ == 0) {
    trial_ = std::max(kLeast, trial_ / kFall);
    if (trial_ == kLeast) kind_ = Trial::kLast;
  } else if (stood_ < kMost && (fell_ == 0 || fell_ > stood_ * (1 + tolerance_))) {
    trial_ = std::min(kMost, fell_ == 0 ? kRise * stood_ : std::sqrt(stood_ * fell_));
  } else if (is_rough_ && confirmed_ < stood_) {
    kind_ = Trial::kConfirming;
    trial_ = stood_;
  } else {
    // It shows sooner the further past the limit it is tried, so the last trial goes as far as the tolerance allows.
    kind_ = Trial::kLast;
    trial_ = std::min(kMost, stood_ * (1 + tolerance_));
  }
}

double FactorSearch::share_done() const {
  if (stood_ == 0 || fell_ == 0) return 0;
  return std::clamp(
      kShareOfBisection * std::log(kWidestBracket / (fell_ / stood_ - 1)) / std::log(kWidestBracket / tolerance_), 0.0,
      kShareOfBisection);
}

}  // namespace highfill

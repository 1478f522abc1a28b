// The balance of energy over a dynamic step.
#pragma once

#include <algorithm>
#include <cmath>

#include "host/solver/results.hpp"
#include "host/solver/state/body_archive.hpp"

namespace highfill {

class EnergyBalance {
 public:
  void observe(Body const& body, MotionEnergy const& motion, bool at_start) {
    Energies const now = energies_at(body, motion);
    if (at_start) {
      at_start_ = now;
      unresolved_at_start_ = motion.unresolved;
    }
    given_ = std::max(
        {given_, at_start_.kinetic + unresolved_at_start_, std::abs(now.external_work - at_start_.external_work)});
    drift_ = now.total() - at_start_.total();
    unresolved_ = motion.unresolved - unresolved_at_start_;
    scale_ = std::max({given_, now.kinetic, std::abs(now.internal()), std::abs(now.viscous_work), kTiny});
  }

  /// The energy that the step was given bounds the drift in a stable run; an unstable one soon dwarfs it.
  bool has_blown_up() const { return !(std::abs(drift_) <= 20 * given_ + kTiny); }
  double error() const { return std::abs(drift_) / scale_; }
  /// That part of it which central differences do not make at any one time.
  double unexplained_error() const { return std::min(error(), std::abs(drift_ - unresolved_) / scale_); }

  void serialize(BodyArchive& archive) {
    auto const number = archive.numbers("/step");
    number("unresolved_at_start", unresolved_at_start_);
    number("energy_given", given_);
    at_start_.serialize(archive.numbers("/step/energies_at_start"));
  }

 private:
  Energies at_start_;
  double unresolved_at_start_ = 0, given_ = 0;
  double drift_ = 0, unresolved_ = 0, scale_ = 1;  // as last observed
};

}  // namespace highfill

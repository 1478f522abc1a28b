// Looks for collapse in conjugate gradients, by the upper bound theorem: the soil has collapsed if it flows, and the
// loads do more work on that flow than the stresses can. That surplus is the virtual work r.du of the residual.
#pragma once

#include "materials/number.hpp"

namespace highfill {

class FlowWatch {
 public:
  /// After each sweep, with the norm of the increment: whether to assess it. persists() must follow.
  bool is_look_due(int sweeps, double size, double virtual_work) {
    if (sweeps <= kSweepsToStart) first_size_ = larger(first_size_, size);
    least_drive_ = smaller(least_drive_, virtual_work / (size + kTiny));
    if (sweeps < next_look_ || size < (flows_ ? 1 : kLeastGrowth) * larger(first_size_, looked_size_)) return false;
    if (!(virtual_work > 0)) return false;
    next_look_ = sweeps + kSweepsBetweenLooks;
    looked_size_ = size;
    drive_ = virtual_work / size;
    return true;
  }

  /// Takes whether the soil flows with almost no stiffness. Returns whether it did at the last look too, and the force
  /// that drives it has not fallen since, as it would on the way to an equilibrium.
  bool persists(bool flows) {
    bool const is_steady = flows && flows_ && least_drive_ > 0 && drive_ > kFall * looked_drive_;
    flows_ = flows;
    looked_drive_ = least_drive_ = drive_;
    return is_steady;
  }

  /// At each look: whether the increment's plastic strain is beyond all reason.
  void note_strain(bool is_absurd) { absurd_looks_ = is_absurd ? absurd_looks_ + 1 : 0; }

  /// The steps zigzag along a flow, as they may at the apex of a cone, and show no steady drive.
  bool is_lost() const { return absurd_looks_ >= kMostAbsurdLooks; }

  template <class Visit>
  void serialize(Visit const& visit) {
    visit("first_size", first_size_);
    visit("looked_size", looked_size_);
    visit("looked_drive", looked_drive_);
    visit("least_drive", least_drive_);
    visit("next_look", next_look_);
    visit("flows", flows_);
    visit("absurd_looks", absurd_looks_);
  }

 private:
  /// The first steps show the elastic response.
  static constexpr int kSweepsToStart = 3;

  /// A look costs about two sweeps. Until the soil flows, each also waits for the increment to grow by this factor.
  static constexpr int kSweepsBetweenLooks = 8;
  static constexpr double kLeastGrowth = 2;

  /// The drive counts as falling once it is down to this share.
  static constexpr double kFall = 0.8;

  /// A few may come of an overshoot, or be needed to see a steady drive.
  static constexpr int kMostAbsurdLooks = 20;

  double first_size_ = 0, looked_size_ = 0;
  double drive_ = 0, looked_drive_ = 0, least_drive_ = 0;  // virtual work over size: now, at the last look, and since
  int next_look_ = 0, absurd_looks_ = 0;
  bool flows_ = false;
};

}  // namespace highfill

// How a static step is cut into increments: by an error measure while they converge, and by bisection towards a load
// at which one did not.
#pragma once

#include "host/model/step.hpp"
#include "kernels/element_sweep.hpp"

namespace highfill {

class Increments {
 public:
  struct Demands {
    double accuracy;
    bool supports_move, loads_change, moduli_vary;
    bool law_hides_error;  // some material integrates its own creep in parts
    bool creeps_in_shear;
  };

  /// With no wishes from the deck.
  Increments(double period, Demands const& demands);

  /// Like follows like in staged construction, so the first increment takes no more than the last step's share.
  Increments(Step const& step, Demands const& demands, double opening_share);

  double now() const { return now_; }
  double next() const { return next_; }  // as last proposed

  /// The end of the next increment to try, at the latest the stop. accept() or cut_back() must follow.
  double propose(double stop);

  /// Whether failure of that increment ends the analysis.
  bool last_chance() const { return last_chance_; }

  /// Whether an increment has failed at a time that has not been reached since.
  bool seeks_collapse() const { return failed_at_ < kHuge; }

  /// The share of that increment's motion that is expected of creep rather than of the change in load.
  double creep_share = 1;

  /// In this step. Soil that chatters has an error that no shorter increment makes less.
  bool has_stalled = false;

  /// Over the increment's stress change. It is close to the relative error of the increment's displacement.
  double error_of(ElementTally const& assessment) const;

  /// For one that converged. Returns false if it is too coarse to keep.
  bool accept(ElementTally const& assessment);

  /// For one that a law could not integrate. Returns false if it was short already.
  bool shorten();

  /// For one that did not. Returns false if no shorter one is worth trying.
  bool cut_back();

  /// The share of the step that accuracy allowed an increment, on average.
  double typical_share() const;

  /// Shows the visitor all that changes, with its name.
  template <class Visit>
  void serialize(Visit const& visit) {
    visit("length", length_);
    visit("last_chance", last_chance_);
    visit("now", now_);
    visit("next", next_);
    visit("failed_at", failed_at_);
    visit("increments_needed", increments_needed_);
    if (creeps_) visit("motion", motion_);
  }

 private:
  double period_, length_, longest_;
  double refinement_;  // of the increments, over those of the usual accuracy
  double tolerance_;
  bool creeps_ = false, rests_ = false;  // in real time; and under steady loads as well
  bool fixed_ = false, last_chance_ = false;
  double now_ = 0, next_ = 0, failed_at_ = kHuge;
  double increments_needed_ = 0;
  double motion_ = 0;  // so far, as the stress that it would make elastically
};

}  // namespace highfill

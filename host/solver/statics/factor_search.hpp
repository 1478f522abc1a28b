// Closes in on the factor of strength reduction at which equilibrium is lost.
#pragma once

namespace highfill {

class FactorSearch {
 public:
  static constexpr double kLeast = 0.01, kMost = 100;

  explicit FactorSearch(double tolerance) : tolerance_(tolerance) {}

  double trial() const { return trial_; }

  /// The greatest factor at which the ground has stood; 0 until it has.
  double stood() const { return stood_; }

  /// A trial may be given up early, and only steers the search. The last is not, and has to show collapse.
  bool last_chance() const { return last_chance_; }

  /// Takes the trial's outcome, and returns whether there is another.
  bool go_on(bool stands);

  /// Roughly, for showing progress.
  double share_done() const;

  template <class Visit>
  void serialize(Visit const& visit) {
    visit("trial", trial_);
    visit("stood", stood_);
    visit("fell", fell_);
    visit("last_chance", last_chance_);
  }

 private:
  double tolerance_, trial_ = 1, stood_ = 0, fell_ = 0;  // the last is the least that failed, or 0
  bool last_chance_ = false;
};

}  // namespace highfill

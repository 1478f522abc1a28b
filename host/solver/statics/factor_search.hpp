// Closes in on the factor of strength reduction at which equilibrium is lost.
#pragma once

namespace highfill {

class FactorSearch {
 public:
  static constexpr double kLeast = 0.01, kMost = 100;

  enum class Trial {
    kRough,       // steers the search: it is solved loosely, and counts as falling if it is slow
    kFine,        // the same, solved finely and with more patience
    kConfirming,  // solves the greatest rough one that stood finely
    kLast,        // has to show collapse
    kLastFurther  // likewise, after one that was too near the limit to decide
  };
  enum class Verdict { kStands, kFalls, kUndecided };

  explicit FactorSearch(double tolerance) : tolerance_(tolerance) {}

  /// Before the first trial.
  void begin_roughly() {
    kind_ = Trial::kRough;
    is_quick_ = is_rough_ = true;
  }

  double trial() const { return trial_; }
  Trial kind() const { return kind_; }
  bool last_chance() const { return kind_ == Trial::kLast || kind_ == Trial::kLastFurther; }

  /// The greatest factor at which the ground has stood; 0 until it has.
  double stood() const { return stood_; }

  /// Whether the trial may end undecided.
  bool may_pass() const {
    return kind_ == Trial::kRough || kind_ == Trial::kConfirming || (kind_ == Trial::kLast && is_quick_ && stood_ > 0);
  }

  /// Takes the trial's verdict, and returns whether there is another.
  bool go_on(Verdict verdict);

  /// Roughly, for showing progress.
  double share_done() const;

  template <class Visit>
  void serialize(Visit const& visit) {
    visit("trial", trial_);
    visit("stood", stood_);
    visit("fell", fell_);
    bool last = last_chance();
    visit("last_chance", last);
    if (last != last_chance()) kind_ = last ? Trial::kLast : Trial::kFine;
  }

  /// What older checkpoints have not. All their trials were fine.
  template <class Visit>
  void serialize_kinds(Visit const& visit) {
    int kind = static_cast<int>(kind_);
    visit("kind", kind);
    kind_ = static_cast<Trial>(kind);
    visit("is_quick", is_quick_);
    visit("is_rough", is_rough_);
    visit("confirmed", confirmed_);
    visit("rounds", rounds_);
  }

 private:
  void choose_next();

  double tolerance_, trial_ = 1, stood_ = 0, fell_ = 0;  // the last is the least that failed, or 0
  double confirmed_ = 0;                                 // the greatest that stood in a fine trial
  Trial kind_ = Trial::kFine;
  bool is_quick_ = false, is_rough_ = false;  // the search began roughly; and no rough trial has proved wrong
  int rounds_ = 0;                            // of confirming, that ended undecided
};

}  // namespace highfill

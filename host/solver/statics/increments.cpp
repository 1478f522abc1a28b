#include "host/solver/statics/increments.hpp"

#include <algorithm>
#include <cmath>

#include "host/solver/accuracy.hpp"

namespace highfill {
namespace {

/// The stress error that one increment aims for, as a share of the whole step's stress change. Under load, equilibrium
/// fixes most of the stress, and the errors of the points average out in the displacement. Where supports move, the
/// user reads the stress itself: the second value gives the turning path of NAFEMS NL1 to 2 %.
constexpr double kToleranceUnderLoad = 0.004, kToleranceUnderMotion = 0.00015;

/// The same under load in creep, whose errors are weighted up already. While the loads change, consolidation is of
/// second order, so the second value serves if there is no other creep.
constexpr double kToleranceOfCreep = 0.008, kToleranceOfConsolidation = 0.016;

/// A law whose moduli vary errs at every point and with one sign, so nothing averages out.
constexpr double kToleranceOfVaryingModuli = 0.0015;

/// No less than this once the step has stalled.
constexpr double kToleranceAfterStall = 0.0015;

/// Where creep goes into relaxing the stress rather than into motion, its error counts up to this many times.
constexpr double kRelaxationWeight = 4;

/// By how much an increment may miss that and still be kept.
constexpr double kErrorSlack = 3;

/// A law that creeps by itself cuts an increment into parts along one straight path of strain, so halving shows no
/// error. But the true path curves while the load rises, and so many increments follow it to 0.5 %.
constexpr double kLeastIncrementsOfRamp = 8;

/// The error of a step falls as its increments shorten, so a finer accuracy takes more of them in proportion, but no
/// more than this many times.
constexpr double kMostRefinement = 50;

/// Stress that bends within an increment is being redistributed, which halving at a point cannot see.
constexpr double kBendWeight = 0.1;

/// The errors of creep all have one sign, and add up over many increments.
constexpr double kCreepWeight = 4;

/// The share of the step below which accuracy does not shorten an increment.
constexpr double kShortestForAccuracy = 0.005;

/// Collapse is located to this share of the load so far, and then confirmed at a clear overload, where it shows sooner.
constexpr double kCollapseResolution = 0.004, kOverload = 0.01;

/// The share of the step that counts as the load so far when none has been carried.
constexpr double kLeastLoad = 0.01;

/// Creep spans many decades of time, so for it these shares of the step are: the first increment; the same where the
/// law hides its error; and the shortest.
constexpr double kFirstOfCreep = 0.01, kFirstOfHiddenCreep = 1e-4, kShortestOfCreep = 1e-12;

/// The share of an increment that is only the rounding of its times.
constexpr double kSliver = 1e-6;

/// Creep that is less than this share of the elastic strain hardly moves any stress.
constexpr double kSlightCreep = 0.02;

/// In steady flow and in creep the stress stops changing, so this share of the squared elastic change stands in for it.
constexpr double kLeastChange = 1e-4, kLeastChangeInCreep = 0.1;

/// In creep, the share of the step that counts as the time so far at its start, in units of the shortest increment.
constexpr double kLeastCreepTime = 1e3;

/// Up to so many increments before a stop are made equal, and each may be stretched by this share to save one.
constexpr double kMostEqualIncrements = 3, kStretch = 0.1;

/// Limits on the change of length from one increment to the next, since the estimate of the error is rough.
constexpr double kMostGrowth = 3, kMostGrowthInCreep = 5, kMostShrinking = 0.1, kMostShrinkingOfFirstCreep = 1e-3;

/// An increment that a law could not integrate is divided by this, down to this share of the step or of its time so
/// far.
constexpr double kFaultDivisor = 4, kShortestForFault = 1e-4;

double tolerance_for(Increments::Demands const& demands, bool creeps) {
  if (demands.supports_move) return kToleranceUnderMotion;
  if (demands.moduli_vary) return kToleranceOfVaryingModuli;
  if (!creeps) return kToleranceUnderLoad;
  return demands.loads_change && !demands.creeps_in_shear ? kToleranceOfConsolidation : kToleranceOfCreep;
}

}  // namespace

double Increments::error_of(ElementTally const& assessment) const {
  double const scale =
      std::max(assessment.change, (creeps_ ? kLeastChangeInCreep : kLeastChange) * assessment.elastic_change);
  double const relaxing = rests_ ? assessment.change / (assessment.change + assessment.elastic_change + kTiny) : 0;
  double const weight =
      creeps_ ? (1 + (kCreepWeight - 1) * creep_share) * (1 + (kRelaxationWeight - 1) * squared(relaxing)) : 1;
  return scale > 0 ? std::sqrt((squared(weight) * assessment.error + squared(kBendWeight) * assessment.bend) / scale)
                   : 0;
}

Increments::Increments(double period, Demands const& demands)
    : period_(period),
      length_(period),
      longest_(period),
      refinement_(std::min(kMostRefinement, Accuracy::kUsual / demands.accuracy)),
      tolerance_(tolerance_for(demands, false)) {}

Increments::Increments(Step const& step, Demands const& demands, double opening_share)
    : Increments(step.period, demands) {
  fixed_ = step.fixed_increment;
  creeps_ = step.procedure == Procedure::kVisco;
  rests_ = creeps_ && !demands.loads_change;
  tolerance_ = tolerance_for(demands, creeps_);
  if (rests_ && !fixed_) length_ = (demands.law_hides_error ? kFirstOfHiddenCreep : kFirstOfCreep) * period_;
  if (step.first_increment > 0) length_ = step.first_increment;
  if (step.largest_increment > 0) longest_ = step.largest_increment;
  if (creeps_ && !rests_ && demands.law_hides_error)
    longest_ = std::min(longest_, period_ / std::ceil(kLeastIncrementsOfRamp * refinement_));
  if (fixed_) longest_ = length_;
  if (!fixed_ && !rests_) length_ = std::min(length_, opening_share * period_);
}

double Increments::propose(double stop) {
  double const so_far = std::max(now_, (creeps_ ? kLeastCreepTime * kShortestOfCreep : kLeastLoad) * period_),
               to_failure = failed_at_ - now_;
  last_chance_ = to_failure <= kCollapseResolution * so_far;
  length_ = std::min(longest_, last_chance_ ? kOverload * so_far : std::min(length_, to_failure / 2));
  // Equal increments up to the stop leave no sliver.
  double const left = stop - now_, count = std::ceil(left / length_ - (length_ < longest_ ? kStretch : kSliver));
  next_ = count <= 1 ? stop : now_ + (length_ < longest_ && count <= kMostEqualIncrements ? left / count : length_);
  if (fixed_ && length_ == longest_) {  // after a stop or a cutback, it goes back to the multiples of the increment
    double const multiple = longest_ * (std::floor(now_ / longest_ + kSliver) + 1);
    next_ = multiple > stop - kSliver * longest_ ? stop : multiple;
  }
  return next_;
}

bool Increments::accept(ElementTally const& assessment) {
  // The error over the step's change grows as the square of the length. Under steady loads, early creep is most
  // of the change so far, however little of the time it takes.
  double const taken = next_ - now_,
               shortest = (creeps_ ? kShortestOfCreep : kShortestForAccuracy / refinement_) * period_;
  double const motion = std::sqrt(std::max(assessment.change, assessment.elastic_change));
  double const of_motion =
      rests_ ? motion / (motion_ + motion + kSlightCreep * std::sqrt(assessment.carried) + kTiny) : 0;
  double const tolerance = has_stalled ? std::max(tolerance_, kToleranceAfterStall) : tolerance_;
  double const excess =
      fixed_ ? 0 : error_of(assessment) * std::max(taken / period_, of_motion) * squared(refinement_) / tolerance;
  bool const starts_creep = rests_ && now_ == 0 && excess > kErrorSlack;  // whose strain goes as a low power of time
  double const factor = starts_creep ? std::max(kMostShrinkingOfFirstCreep, 1 / squared(excess))
                                     : std::max(kMostShrinking, 1 / std::sqrt(excess + kTiny));
  double const wanted = std::max(shortest, taken * factor);
  length_ = std::min((creeps_ ? kMostGrowthInCreep : kMostGrowth) * length_, wanted);
  if (excess > kErrorSlack && taken > 2 * shortest && !last_chance_) return false;
  increments_needed_ += taken / wanted;
  motion_ += motion;
  now_ = next_;
  if (now_ >= failed_at_ || last_chance_) failed_at_ = kHuge;
  return true;
}

bool Increments::shorten() {
  if (last_chance_ ||
      next_ - now_ < (creeps_ ? kShortestOfCreep + kShortestForFault * now_ / period_ : kShortestForFault) * period_)
    return false;
  length_ = (next_ - now_) / kFaultDivisor;
  return true;
}

bool Increments::cut_back() {
  failed_at_ = next_;
  return !last_chance_;
}

double Increments::typical_share() const { return 1 / std::max(1.0, std::round(increments_needed_)); }

}  // namespace highfill

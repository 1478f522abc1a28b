// *DYNAMIC, EXPLICIT: central differences with lumped mass.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/solver/conditions/constraints.hpp"
#include "host/solver/conditions/field_variables.hpp"
#include "host/solver/conditions/loading.hpp"
#include "host/solver/conditions/supports.hpp"
#include "host/solver/dynamics/energy_balance.hpp"
#include "host/solver/dynamics/inertia.hpp"
#include "host/solver/recorder.hpp"
#include "host/solver/steps.hpp"
#include "host/support/machine.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

/// A stable step that has fallen this far means that an element is being crushed flat.
constexpr double kCrushed = 1e-4;

/// How often a step above the stable bound is checked for growth.
constexpr int kCheckEvery = 10;

/// How often the stiffness of a user material is measured afresh, which takes seven calls.
constexpr int kProbeEvery = 32;

/// The load less the internal force, as the last step left them.
Field unbalanced_force(StepContext const& context) {
  Body const& body = context.body;
  Field unbalanced = body.nodal_field("highfill::unbalanced");
  context.sum_forces(body.sweep(Purpose::kTrial, unbalanced));
  combine(1, body.external, 0, unbalanced);
  combine(-1, body.force, 1, unbalanced);
  return unbalanced;
}

class DynamicStep {
 public:
  explicit DynamicStep(StepContext const& context)
      : context_(context),
        body_(context.body),
        step_(context.step),
        supports_(context),
        constraints_(context, supports_),
        terms_(context),
        loading_(context, terms_),
        fields_(context),
        recorder_(context),
        inertia_(context) {
    if (context.resumed == nullptr) inertia_.start();
    inertia_.assemble(supports_.status(), terms_);
    for (MassScaling const& scaling : step_.mass_scaling) {
      if (scaling.variable) rescalings_.emplace_back(&scaling, Timetable({scaling.cadence}, step_.period));
    }
    release_free_memory();
    if (supports_.prescribes_motion() || ranks::any(!constraints_.empty()))
      imposed_ = body_.nodal_field("highfill::imposed");
    if (body_.finite_strain) {
      reference_ = body_.displacement;
      combine(1, body_.position, -1, reference_);
    }
    update_ = {(body_.finite_strain ? body_.position : body_.displacement).data(),
               body_.velocity.data(),
               body_.force.data(),
               body_.external.data(),
               body_.inverse_mass.data(),
               inertia_.alpha().data(),
               imposed_.data()};
    sweep_ = body_.sweep(Purpose::kDynamic, body_.velocity);
    sweep_.linear_viscosity = step_.linear_viscosity;
    sweep_.quadratic_viscosity = step_.quadratic_viscosity;
  }

  /// Releases over the step the force of removed elements and of dropped supports, and the stress that added elements
  /// bring.
  void release(Field const& unbalanced_before) {
    if (!step_.sudden) supports_.clear_earlier_supports(unbalanced_before);
    loading_.apply({0, 0});
    combine(-1, unbalanced_force(context_), 1, unbalanced_before);
    zero_unless_free(unbalanced_before, body_.inverse_mass);
    loading_.release(unbalanced_before, Blend::kRampOut);
  }

  void solve() {
    if (context_.resumed != nullptr) {
      serialize(*context_.resumed);
    } else {
      start_motion();
    }
    Kokkos::deep_copy(body_.force, 0.0);
    for (long long increment = context_.report.increments;; ++increment) {
      Moment const moment = recorder_.moment(increment, time_);
      std::vector<MassScaling const*> const rescalings = rescalings_due(increment);
      bool const last = time_ >= step_.period, watched = beyond_stable_ && increment % kCheckEvery == 0;
      set_sweep(increment);
      if (increment > 0) context_.announce(JobEvent::kIncrementStart, sweep_.clock);
      loading_.apply({1, time_});

      bool const plain = increment > 0 && !last && !watched && !moment.frame && !moment.history && rescalings.empty();
      context_.count_sweep();
      if (plain) {
        queue_step();
      } else {
        step_with_pause(increment, moment, rescalings, watched);
      }
      if (last) break;
      terms_.commit();
      last_time_ = std::exchange(time_, next_time_);
      update_.dt_before = update_.dt_after;
      context_.report.increments = increment + 1;
      context_.report.load_fraction = time_ / step_.period;
      context_.observer.progress({context_.index, time_ / step_.period, increment + 1, -1, update_.dt_after});
      if (queued_times_.empty()) context_.offer_checkpoint([this](BodyArchive& archive) { serialize(archive); });
    }
    finish();
  }

 private:
  /// Between two time steps, with nothing queued.
  void serialize(BodyArchive& archive) {
    auto const number = archive.numbers("/step");
    number("time", time_);
    number("last_time", last_time_);
    number("last_increment", update_.dt_before);
    number("stable", stable_);
    number("first_stable", first_stable_);
    number("stride", stride_);
    number("beyond_stable", beyond_stable_);
    balance_.serialize(archive);
    if (imposed_.size() > 0) archive.nodal("/step/imposed_acceleration", imposed_);
    if (reference_.size() > 0) archive.nodal("/step/reference", reference_);
    loading_.serialize(archive);
    terms_.serialize(archive);
    if (!archive.loads()) return supports_.save(archive);
    stride_ = std::min(stride_, body_.sweeper->batch());
    constraints_.take_over();
    recorder_.pass(last_time_);
    for (auto& rescaling : rescalings_) rescaling.second.pass(last_time_);
  }

  /// For the increment that ends now.
  void set_sweep(long long increment) {
    sweep_.dt = update_.dt_before;
    sweep_.clock = start_.lasting(last_time_).after().lasting(update_.dt_before);
    sweep_.clock.increment = static_cast<int>(std::clamp<long long>(increment, 1, Clock::kLastIncrement));
    sweep_.probes = increment % kProbeEvery == 1;
    fields_.apply({1, time_});
  }

  double kinetic_energy() const { return motion_energy(body_, update_).kinetic; }

  /// The step's length comes from an earlier sweep's bound, so that the nodes can move within this one.
  void queue_step() {
    plan_next_step();
    Sweeper::Between constrain;
    if (!constraints_.empty()) constrain = [this] { constraints_.accelerate(update_, imposed_); };
    body_.sweeper->step(sweep_, update_, constrain);
    queued_times_.push_back(time_);
    context_.announce(JobEvent::kIncrementEnd, sweep_.clock);
    if (static_cast<int>(queued_times_.size()) >= stride_) settle();
  }

  /// Takes in the queued steps. More are queued at a time only while the bound hardly moves.
  void settle() {
    if (queued_times_.empty()) return;
    double const before = stable_;
    double least = kHuge;
    std::vector<SweepTally> const tallies = body_.sweeper->collect();
    for (std::size_t i = 0; i < tallies.size(); ++i) {
      take_elements(tallies[i].elements, queued_times_[i]);
      take_nodes(tallies[i]);
      least = std::min(least, stable_);
    }
    queued_times_.clear();
    stride_ = least > 0.99 * before ? std::min(2 * stride_, body_.sweeper->batch()) : 1;
  }

  /// With a pause between the forces and the move, when the state is whole and can be read or rescaled.
  void step_with_pause(long long increment, Moment const& moment, std::vector<MassScaling const*> const& rescalings,
                       bool watched) {
    settle();
    double const lagging = stable_;
    take_elements(body_.sweeper->sum_forces(sweep_), time_);
    if (increment > 0) context_.announce(JobEvent::kIncrementEnd, sweep_.clock);
    supports_.move_absent_nodes(time_);
    bool const rescaled = rescale(rescalings), last = time_ >= step_.period;
    // The same lag as in a queued step, so that output does not change the answer.
    double const current = std::exchange(stable_, increment == 0 || rescaled ? stable_ : lagging);
    plan_next_step();
    stable_ = current;
    constraints_.accelerate(update_, imposed_);
    if (increment == 0 || last || watched) check_energy(increment == 0, last);
    recorder_.record(moment,
                     {update_, reference_.data(), supports_.status().data(), constraints_.transmitted(update_).data()});
    body_.sweeper->move(update_);
    take_nodes(body_.sweeper->collect()[0]);
  }

  /// Supports that stop or start nodes at once do work on them.
  void start_motion() {
    if (context_.index == 0 && !context_.model.initial_velocities.empty()) {
      auto const velocity = mirror_of(body_.velocity);
      for (InitialVelocity const& given : context_.model.initial_velocities) {
        for (int const node : *given.nodes) velocity(body_.layout.dof_of(node) + given.direction) = given.value;
      }
      send(velocity, body_.velocity);
    }
    zero_unless_free(body_.velocity, body_.inverse_mass);
    double const instant = 1e-9 * step_.period;
    supports_.write_motion({1, 0}, {1, instant}, instant, body_.velocity);
    constraints_.take_over();
    constraints_.fit_velocity();
    Kokkos::deep_copy(body_.force, 0.0);
    if (context_.index > 0) body_.energies.external_work += kinetic_energy() - body_.energies.kinetic;
  }

  std::vector<MassScaling const*> rescalings_due(long long increment) {
    std::vector<MassScaling const*> due;
    for (auto& [scaling, timetable] : rescalings_) {
      bool const may_change = scaling->rule != MassScaling::Rule::kBelowMin || stable_ < scaling->dt * (1 - 1e-9);
      if ((timetable.due(increment, time_) && may_change) || increment == 0) due.push_back(scaling);
    }
    return due;
  }

  bool rescale(std::vector<MassScaling const*> const& scalings) {
    bool changed = false;
    for (MassScaling const* scaling : scalings) changed = inertia_.scale(*scaling) || changed;
    if (!changed) return false;
    double const before = kinetic_energy();
    inertia_.assemble(supports_.status(), terms_);
    constraints_.take_over();
    body_.energies.mass_scaling_work += kinetic_energy() - before;
    stable_ = inertia_.critical_element().dt;
    return true;
  }

  void plan_next_step() {
    double const stop = recorder_.next_stop(time_), left = stop - time_;
    double dt = step_.fixed_increment ? step_.first_increment : step_.step_scale * stable_;
    if (step_.largest_increment > 0) dt = std::min(dt, step_.largest_increment);
    if (inertia_.largest_alpha() > 0) dt = std::min(dt, 1 / inertia_.largest_alpha());
    if (left > 0 && user_routines().vexternaldb != nullptr)
      dt = context_.announce(JobEvent::kIncrementPlan, context_.clock(time_).lasting(std::min(dt, left)));
    double const steps = std::ceil(left / dt - 1e-6);
    // Equal steps up to each stop: a short one that recurs can feed the highest modes.
    next_time_ = steps <= 1 ? stop : time_ + (step_.fixed_increment ? dt : left / steps);
    update_.dt_after = next_time_ - time_;
    if (update_.dt_after > stable_ / kStepSafety && !beyond_stable_) {
      beyond_stable_ = true;
      context_.warn(fmt::format(
          "the increment {:.4g} is above the bound on the stable one, {:.4g}; the run will stop if it goes unstable",
          update_.dt_after, stable_ / kStepSafety));
    }
    if (!supports_.prescribes_motion()) return;
    double const from = update_.dt_after > 0 ? time_ : time_ - 1e-3 * update_.dt_before;
    supports_.accelerate(from, next_time_, (update_.dt_before + update_.dt_after) / 2, body_.velocity, imposed_);
  }

  void take_elements(ElementTally const& tally, double time) {
    context_.stop_at_fault(tally, time);
    body_.energies.add(tally);
    stable_ = tally.fastest > 0 ? kStepSafety / (tally.fastest + inertia_.term_rate()) : kHuge;
    if (time == 0) first_stable_ = stable_;
    if (stable_ >= kCrushed * first_stable_ || beyond_stable_) return;
    throw AnalysisFailure(context_.at(
        time,
        fmt::format(
            "{} is being crushed flat: the stable increment has fallen from {:.3g} to {:.3g}; check the loads on it",
            context_.describe_element(inertia_.critical_element().element), first_stable_, stable_)));
  }

  void take_nodes(SweepTally const& tally) {
    body_.energies.external_work += tally.nodes[TimeStep::kExternalWork];
    body_.energies.viscous_work += tally.nodes[TimeStep::kDampingWork];
  }

  void check_energy(bool first, bool last) {
    balance_.observe(body_, motion_energy(body_, update_), first);
    if (beyond_stable_ && balance_.has_blown_up()) {
      throw AnalysisFailure(context_.at(
          time_, fmt::format("the increment {:.4g} is unstable, first in {}; use {:.4g} or less", update_.dt_before,
                             context_.describe_element(inertia_.critical_element().element), stable_)));
    }
    if (!last) return;
    context_.report.residual = balance_.error();
    if (balance_.unexplained_error() > 0.05) {
      context_.warn(fmt::format("the energy balance is out by {:.0f} %; try a smaller SCALE FACTOR",
                                100 * context_.report.residual));
    }
  }

  void finish() {
    update_.dt_before = 0;
    body_.energies.kinetic = kinetic_energy();
    if (body_.finite_strain) combine(1, body_.position, -1, body_.displacement);
    body_.accepted_residual = 0;
    context_.observer.detail(context_.at(time_, fmt::format("stable increment {:.4g}, mass {:.6g} times the true mass",
                                                            stable_, inertia_.mass_ratio())));
  }

  StepContext context_;
  Body& body_;
  Step const& step_;
  Supports supports_;
  Constraints constraints_;
  ForceTerms terms_;
  Loading loading_;
  FieldVariables fields_;
  Recorder recorder_;
  Inertia inertia_;
  std::vector<std::pair<MassScaling const*, Timetable>> rescalings_;
  Field imposed_;
  Field reference_;  // position less displacement, in finite strain. It takes the displacement's array for the step
  TimeStep update_;
  ElementSweep sweep_;
  Clock start_ = context_.model.clock(context_.index, 0);
  double last_time_ = 0, time_ = 0, next_time_ = 0, stable_ = 0, first_stable_ = 0;
  std::vector<double> queued_times_;
  int stride_ = 1;  // how many steps are queued at a time
  bool beyond_stable_ = false;
  EnergyBalance balance_;
};

}  // namespace

void solve_dynamic_step(StepContext const& context) {
  bool const begins = context.resumed == nullptr;
  Field const before = begins && context.releases_force() ? unbalanced_force(context) : Field();
  if (begins) context.change_model();
  DynamicStep step(context);
  if (before.size() > 0) step.release(before);
  step.solve();
}

}  // namespace highfill

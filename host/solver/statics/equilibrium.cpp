#include "host/solver/statics/equilibrium.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "host/solver/runtime.hpp"
#include "kernels/damper.hpp"

namespace highfill {
namespace {

using Sum = RelaxationStep::Sum;

/// Equilibrium: out-of-balance force over what the increment added and over the forces carried, and the motion still
/// to come over the increment's displacement.
constexpr double kAddedTolerance = 1e-4, kCarriedTolerance = 1e-5, kMotionTolerance = 1e-4;
constexpr double kRounding = 1e-12;

/// At a limit load the reactions stop changing, so a push counts as adding this share of its reaction.
constexpr double kPrescribedShare = 0.1;

/// Calms the highest modes, which non-associated flow excites, for 5 % more sweeps.
constexpr double kLead = 0.05;

/// Mass over stiffness bound. The update is stable above (1 + 2 lead)/4.
constexpr double kMassScale = 1.02 * (1 + 2 * kLead) / 4;

constexpr int kSweepsPerFlowCommit = 10;  // a whole number of any sweeper's batches

/// The end of a step goes on from the tolerance towards rounding for up to this many element-sweeps, a blink, so that
/// small test models give exact numbers. In a larger model so few would not get there.
constexpr int kPolishingWork = 1000000, kMostPolishedElements = 5000;

template <class Holds>
bool any_material(Model const& model, Holds const& holds) {
  return std::any_of(model.materials.begin(), model.materials.end(), holds);
}

}  // namespace

Relaxation::Relaxation(StepContext const& context, Loading& loading, Constraints const& constraints,
                       DeviceArray<DofStatus> const& status)
    : context_(context),
      loading_(loading),
      constraints_(constraints),
      status_(status),
      increment_(context.body.nodal_field("highfill::increment")),
      balanced_(context.body.nodal_field("highfill::balanced")),
      stiffness_(context.body.nodal_field("highfill::stiffness")),
      stiffens_(any_material(context.model, [](Material const& own) { return own.map.current_moduli != kAbsent; })),
      evolves_(context.step.is_strength_reduction() || context.adds_with_strain ||
               any_material(context.model, [](Material const& own) { return own.evolves(); })),
      clock_(context.model.clock(context.index, 0)) {
  if (!stiffens_) return;
  sound_ = context.body.nodal_field("highfill::sound_increment");
  tried_ = context.body.nodal_field("highfill::tried_increment");
}

void Relaxation::begin() {
  update_masses();
  context_.stop_at_fault(context_.sum_forces(sweep(Purpose::kTrial)), 0);
  Kokkos::deep_copy(balanced_, context_.body.force);
  carried_ = carried_force(context_.body, balanced_, stiffness_, kMassScale, status_);
}

void Relaxation::accelerate() {
  if (Runtime::accelerates()) conjugate_.emplace(context_, constraints_, status_, increment_, stiffens_);
}

ElementSweep Relaxation::sweep(Purpose purpose) const {
  ElementSweep sweep = context_.body.sweep(purpose, increment_);
  sweep.finite_strain = sweep.finite_strain && !context_.step.keeps_shape();
  sweep.clock = time_spent_ ? clock_.after().lasting(kInstant * clock_.dt) : clock_;
  return sweep;
}

void Relaxation::update_masses() {
  Body const& body = context_.body;
  Kokkos::deep_copy(stiffness_, 0.0);
  ElementSweep request = sweep(Purpose::kTrial);
  request.force = stiffness_.data();
  context_.stop_at_fault(body.sweeper->sum_stiffness(request), context_.report.load_fraction * context_.step.period);
  constraints_.lump(stiffness_);
  set_inverse_mass(body.inverse_mass, status_, stiffness_, kMassScale);
}

/// Gives the nodes more mass, and takes back the sweeps that had too little. Returns false if that does not end.
bool Relaxation::follow_stiffening() {
  constexpr int kMostStiffenings = 300;
  Kokkos::deep_copy(increment_, sound_);
  Kokkos::deep_copy(context_.body.velocity, 0.0);
  Kokkos::deep_copy(context_.body.force, 0.0);
  update_masses();
  start_iteration();
  return ++stiffenings_ < kMostStiffenings;
}

void Relaxation::measure_added() {
  Body const& body = context_.body;
  constraints_.condense(balanced_);
  added_ = residual_norm(body, balanced_);
  evolved_ = time_spent_ = false;
  if (!evolves_) return;
  Kokkos::deep_copy(increment_, 0.0);
  context_.sum_forces(sweep(Purpose::kTrial));
  constraints_.condense(body.force);
  double const with_time = residual_norm(body, body.force);
  if (!std::isfinite(with_time)) return;
  combine(-1, balanced_, 1, body.force);
  combine(1, body.external, 1, body.force);
  evolved_ = residual_norm(body, body.force) > 1e4 * kRounding * carried_.all;
  added_ = with_time;
}

double Relaxation::evolved_share(Field const& motion) const {
  Body const& body = context_.body;
  if (!evolved_) return 0;
  double const of_loads = dot_product(body, body.external, motion);
  double const let_go = std::abs(of_loads - dot_product(body, body.force, motion));
  return let_go / (let_go + std::abs(of_loads - dot_product(body, balanced_, motion)) + kTiny);
}

EquilibriumResult Relaxation::solve(Request const& request) {
  Body const& body = context_.body;
  constraints_.expand(increment_);
  stiffenings_ = 0;
  Kokkos::deep_copy(body.velocity, 0.0);
  first_sweep_ = context_.report.force_evaluations;
  start_iteration();
  descending_ = conjugate_.has_value();
  if (descending_) conjugate_->start();
  return go_on(request);
}

EquilibriumResult Relaxation::go_on(Request const& request) {
  std::optional<EquilibriumResult> const descended = descending_ ? descend(request) : std::nullopt;
  if (std::exchange(descending_, false) && !descended) {
    context_.observer.detail(
        fmt::format("step {}: plain relaxation takes over after {} sweeps", context_.step.name, iteration_.count));
    Kokkos::deep_copy(context_.body.velocity, 0.0);
    start_iteration();
  }
  EquilibriumResult relaxed = descended ? *descended : relax(request);
  if (relaxed.outcome == Outcome::kStalled && !savepoint_) {
    start_committing(relaxed.assessment);
    relaxed = relax(request);
  }
  if (savepoint_ && relaxed.outcome != Outcome::kFault) relaxed.assessment = savepoint_->assessment;
  long long const sweeps = context_.report.force_evaluations - first_sweep_;
  if (relaxed.outcome == Outcome::kConverged && (usual_sweeps_ < 10 || request.last_chance)) {
    usual_sweeps_ = std::max(usual_sweeps_, sweeps);
  }
  return relaxed;
}

/// Non-associated flow can circle for ever. Committing the state as it goes lets plastic flow dissipate the motion.
void Relaxation::start_committing(ElementTally const& at_stall) {
  ++context_.report.stalls;
  Savepoint& savepoint = savepoint_.emplace(context_.body);
  savepoint.assessment = at_stall;
  savepoint.size = motion_norm(context_.body, increment_);
  start_iteration();
}

void Relaxation::start_iteration() {
  iteration_ = {};
  if (stiffens_) Kokkos::deep_copy(sound_, increment_);
  context_.body.sweeper->set_damper({});
}

Relaxation::Tolerance Relaxation::tolerance(Request const& request, double prescribed_force,
                                            double largest_residual) const {
  double const pushed = request.prescribed ? prescribed_force : 0;
  double const change = request.prescribed
                            ? std::max({added_, std::abs(pushed - carried_.prescribed), kPrescribedShare * pushed})
                            : added_;
  double const carried = std::max({carried_.all, added_, pushed, kTiny});
  double const rounding = kRounding * std::max(carried, largest_residual);
  // An increment that adds nothing need not improve on the state that it starts from.
  double const floor =
      adds_load(request) || request.prescribed ? rounding : std::max(rounding, 2 * context_.body.accepted_residual);
  return {carried, std::max(floor, std::min(request.slack * kAddedTolerance * change, kCarriedTolerance * carried)),
          floor, request.slack * kMotionTolerance};
}

/// Besides loads, that is any force let go that is more than the residual which the last increment was allowed.
bool Relaxation::adds_load(Request const& request) const {
  return request.loaded || evolved_ || added_ > 2 * context_.body.accepted_residual;
}

double Relaxation::assess(ElementTally& tally) {
  Body const& body = context_.body;
  loading_.follow(increment_);
  tally = context_.sum_forces(sweep(Purpose::kAssess));
  constraints_.condense(body.force);
  double const residual = residual_norm(body, body.force);
  Kokkos::deep_copy(body.force, 0.0);
  return residual;
}

std::vector<SweepTally> Relaxation::sweep_batch() {
  Body const& body = context_.body;
  RelaxationStep const update{increment_.data(),
                              body.velocity.data(),
                              body.force.data(),
                              body.external.data(),
                              body.inverse_mass.data(),
                              savepoint_ ? savepoint_->travelled.data() : nullptr,
                              1,
                              1,
                              kLead};
  Sweeper::Between condense;
  if (!constraints_.empty()) condense = [this, &body] { constraints_.condense(body.force); };
  for (int i = 0; i < body.sweeper->batch(); ++i) {
    loading_.follow(increment_);
    context_.count_sweep();
    body.sweeper->relax(sweep(Purpose::kTrial), update, condense);
    constraints_.expand(increment_);
  }
  return body.sweeper->collect();
}

/// For an increment that has settled.
bool Relaxation::wants_check(Request const& request, Tolerance const& limit, double residual) {
  long long const count = iteration_.count, elements = context_.body.active_elements;
  if (iteration_.first_settled == 0) iteration_.first_settled = count;
  bool const polishes = request.ends_step && residual > limit.floor && count < 3 * iteration_.first_settled &&
                        elements <= kMostPolishedElements && count * elements < kPolishingWork;
  return !polishes && count >= iteration_.next_check;
}

/// The nodes have moved once more since the last measure, so the state to be kept is measured again.
bool Relaxation::passes_check(Request const& request, Tolerance const& limit, EquilibriumResult& relaxed) {
  relaxed.residual = assess(relaxed.assessment) / limit.carried;
  allowed_ = adds_load(request) || request.prescribed ? limit.allowed : context_.body.accepted_residual;
  iteration_.next_check = iteration_.count + 5;
  return relaxed.residual <= limit.allowed / limit.carried;
}

void Relaxation::show_progress(Request const& request, Tolerance const& limit, double residual,
                               Progress& progress) const {
  double const largest = iteration_.largest_residual;
  double const done = std::log(largest / residual) / std::log(largest / limit.allowed);
  progress.residual = residual / limit.carried;
  progress.fraction = std::max(progress.fraction, request.progress.fraction + request.share * std::min(1.0, done));
  context_.observer.progress(progress);
}

EquilibriumResult Relaxation::relax(Request const& request) {
  Body const& body = context_.body;
  auto& [watch, count, next_check, first_settled, last_commit, largest_residual] = iteration_;
  Progress progress = request.progress;
  EquilibriumResult relaxed;
  auto const ended = [&relaxed](Outcome outcome) {
    relaxed.outcome = relaxed.assessment.fault == Fault::kNone ? outcome : Outcome::kFault;
    return relaxed;
  };

  Kokkos::deep_copy(body.force, 0.0);
  for (;;) {
    request.between_sweeps();
    SweepTally tally;
    double residual = 0, size = 0;
    bool flows = false;
    if (stiffens_) Kokkos::deep_copy(tried_, increment_);
    std::vector<SweepTally> const batch = sweep_batch();
    if (std::any_of(batch.begin(), batch.end(), [](SweepTally const& own) { return own.elements.outgrown; })) {
      if (follow_stiffening()) continue;
      return ended(Outcome::kRunsAway);
    }
    std::swap(sound_, tried_);
    for (SweepTally const& next : batch) {
      ++count;
      tally = next;
      relaxed.assessment = tally.elements;
      residual = std::sqrt(tally.nodes[Sum::kResidual]);
      size = std::sqrt(tally.nodes[Sum::kIncrement]);
      if (!std::isfinite(residual) && tally.elements.fault == Fault::kNone) assess(relaxed.assessment);
      if (!std::isfinite(residual) || tally.elements.fault != Fault::kNone) return ended(Outcome::kRunsAway);
      largest_residual = std::max(largest_residual, residual);
      watch.observe(residual, size, tally.decay);
      flows = flows || watch.flows();
    }

    Tolerance const limit = tolerance(request, std::sqrt(tally.nodes[Sum::kPrescribedForce]), largest_residual);
    relaxed.residual = residual / limit.carried;
    bool const settled = limit.met_by(residual, tally.motion_left, size);
    if (settled && wants_check(request, limit, residual) && passes_check(request, limit, relaxed))
      return ended(Outcome::kConverged);

    bool const stalls = !settled && watch.stalls(!savepoint_ ? 1 : request.last_chance ? 15 : 5);
    if (stalls || flows) assess(relaxed.assessment);
    if (stalls) return ended(Outcome::kStalled);
    if (flows && runs_away(request, relaxed.assessment, size)) return ended(Outcome::kRunsAway);
    if (flows && is_mechanism(relaxed.assessment, size)) return ended(Outcome::kMechanism);
    if (!settled && overdue(request)) return ended(Outcome::kOverdue);

    if (savepoint_ && count >= last_commit + kSweepsPerFlowCommit) {
      last_commit = count;
      commit_increment();
      combine(1, increment_, 1, savepoint_->travelled);
      for (Field const& field : {increment_, sound_, body.force}) Kokkos::deep_copy(field, 0.0);
      time_spent_ = true;
    }
    show_progress(request, limit, residual, progress);
  }
}

void Relaxation::commit_increment() {
  Body& body = context_.body;
  ElementSweep const request = sweep(Purpose::kCommit);
  ElementTally const tally = context_.sum_forces(request);
  context_.stop_at_fault(tally, context_.report.load_fraction * context_.step.period);
  body.energies.add(tally);
  if (!context_.step.stress_only) combine(1, increment_, 1, body.displacement);
  if (request.finite_strain) combine(1, increment_, 1, body.position);
}

void Relaxation::commit() {
  Body& body = context_.body;
  commit_increment();
  if (savepoint_) combine(1, savepoint_->travelled, 1, increment_);
  savepoint_.reset();
  body.energies.external_work +=
      (dot_product(body, balanced_, increment_) + dot_product(body, body.force, increment_)) / 2;
  constraints_.condense(body.force);
  Kokkos::deep_copy(balanced_, body.force);
  if (stiffens_ || sweep(Purpose::kTrial).finite_strain) update_masses();
  carried_ = carried_force(body, balanced_, stiffness_, kMassScale, status_);
  body.accepted_residual = allowed_;
}

void Relaxation::restore_forces() const {
  Kokkos::deep_copy(context_.body.force, balanced_);
  constraints_.condense(context_.body.force);
}

void Relaxation::discard() {
  if (!savepoint_) return;
  savepoint_->restore(context_.body);
  combine(1, savepoint_->travelled, 1, increment_);
  savepoint_.reset();
  if (stiffens_) update_masses();
}

void Relaxation::serialize(BodyArchive& archive) {
  Body const& body = context_.body;
  bool stalled = savepoint_.has_value();
  auto const number = archive.numbers("/step/relaxation");
  number("stalled", stalled);
  number("carried", carried_.all);
  number("carried_by_driven", carried_.prescribed);
  number("added", added_);
  number("first_sweep", first_sweep_);
  number("usual_sweeps", usual_sweeps_);
  number("count", iteration_.count);
  number("next_check", iteration_.next_check);
  number("first_settled", iteration_.first_settled);
  number("last_commit", iteration_.last_commit);
  number("largest_residual", iteration_.largest_residual);
  if (evolves_) number("evolved", evolved_);
  if (evolves_) number("time_spent", time_spent_);
  if (stiffens_) number("stiffenings", stiffenings_);
  if (stiffens_) archive.nodal("/step/relaxation/sound_increment", sound_);
  iteration_.watch.serialize(archive.numbers("/step/relaxation/watch"));
  AdaptiveDamping damper = body.sweeper->damper();
  damper.serialize(archive.numbers("/step/relaxation/damper"));
  archive.nodal("/step/relaxation/increment", increment_);
  archive.nodal("/step/relaxation/balanced_force", balanced_);
  archive.nodal("/step/relaxation/stiffness", stiffness_);
  if (archive.loads()) {
    body.sweeper->set_damper(damper);
    set_inverse_mass(body.inverse_mass, status_, stiffness_, kMassScale);
    if (stalled) savepoint_.emplace(body);
  }
  if (savepoint_) savepoint_->serialize(archive, context_.step.creeps());
  if (archive.loads() && archive.has("/step/conjugate")) accelerate();
  if (!conjugate_) return;
  archive.numbers("/step/conjugate")("descending", descending_);
  conjugate_->serialize(archive);
}

}  // namespace highfill

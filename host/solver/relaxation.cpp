#include "host/solver/relaxation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace highfill {
namespace {

double knob(char const* name, double otherwise) {
  char const* v = getenv(name);
  return v ? atof(v) : otherwise;
}

/// Equilibrium: out-of-balance force over what the increment added and over the forces carried, and the motion still
/// to come over the increment's displacement.
double const kAddedTolerance = knob("TA", 1e-4), kCarriedTolerance = knob("TC", 1e-5),
             kMotionTolerance = knob("TM", 1e-4);
constexpr double kRounding = 1e-12;

/// At a limit load the reactions stop changing, so a push counts as adding this share of its reaction.
constexpr double kDrivenShare = 0.1;

double const kLead = knob("LEAD", 0.05);
double const kZeta = knob("ZETA", 1.0);

/// Mass over stiffness bound. The update is stable above (1 + 2 lead)/4.
double const kMassScale = knob("MS", 1.02) * (1 + 2 * kLead) / 4;

constexpr int kSweepsPerFlowCommit = 10;
constexpr long long kMostSweeps = 1000000;

/// The damping, and from it the coefficients of the update.
class Damper {
 public:
  void observe(SweepTally const& tally) {
    // v.K.v is the fall in power along the last velocity.
    if (speed_ > 0)
      frequency_ = std::sqrt(std::max(0.0, (power_ - tally.nodes[RelaxationStep::kPowerBefore]) / speed_));
    power_ = tally.nodes[RelaxationStep::kPowerAfter];
    speed_ = tally.nodes[RelaxationStep::kSpeed];
  }

  double decay() const { return std::min(kZeta * frequency_, 0.9); }  // of every mode that swings, in one sweep
  double carry() const { return (1 - decay()) / (1 + decay()); }
  double push() const { return 1 / (1 + decay()); }

  /// Critically damped motion has its velocity over its frequency still to go.
  bool motion_left_under(double limit) const { return std::sqrt(speed_) <= limit * frequency_; }

 private:
  double frequency_ = 0, power_ = 0, speed_ = 0;
};

/// Tells convergence that is slow from convergence that has stopped.
class Watch {
 public:
  void observe(long long sweep, double residual, double size, double decay) {
    if (residual < 0.7 * best_) {
      best_ = residual;
      best_sweep_ = sweep;
      decayed_ = 0;
    }
    decayed_ += decay;
    has_doubled_ = size > 2 * size_mark_;
    if (!has_doubled_) return;
    doublings_ = residual > 0.7 * residual_mark_ ? doublings_ + 1 : 0;
    size_mark_ = size;
    residual_mark_ = residual;
    best_sweep_ = sweep;
  }

  /// The displacement has just doubled, for the third time running, and the residual has not fallen.
  bool flows() const { return has_doubled_ && doublings_ >= 3; }

  /// The damping should have cut the residual by e^10, and it has not fallen by a third.
  bool stalls(long long sweep, int patience) const {
    return decayed_ > 10.0 * patience && sweep - best_sweep_ > patience * std::max(100LL, sweep / 4);
  }

 private:
  double best_ = kHuge, decayed_ = 0, size_mark_ = 0, residual_mark_ = kHuge;
  long long best_sweep_ = 0;
  int doublings_ = 0;
  bool has_doubled_ = false;
};

Field copy_of(Field const& field) {
  Field copy = uninitialised<double>("highfill::savepoint", field.size());
  Kokkos::deep_copy(copy, field);
  return copy;
}

}  // namespace

Relaxation::Relaxation(StepContext const& context, Loading& loading, DeviceArray<Freedom> const& freedom)
    : context_(context),
      loading_(loading),
      freedom_(freedom),
      increment_(context.body.nodal_field("highfill::increment")),
      balanced_(context.body.nodal_field("highfill::balanced")),
      stiffness_(context.body.nodal_field("highfill::stiffness")) {
  update_masses();
  context.stop_at_fault(context.sum_forces(sweep(Purpose::kTrial)), 0);
  Kokkos::deep_copy(balanced_, context.body.force);
  carried_ = carried_force(balanced_, stiffness_, kMassScale, freedom_);
  accepted_ = context.body.accepted_residual;
}

ElementSweep Relaxation::sweep(Purpose purpose) const {
  ElementSweep sweep = context_.body.sweep(purpose, increment_);
  sweep.finite_strain = sweep.finite_strain && !context_.step.stress_only;
  return sweep;
}

void Relaxation::update_masses() {
  Body const& body = context_.body;
  Kokkos::deep_copy(stiffness_, 0.0);
  ElementSweep request = sweep(Purpose::kTrial);
  request.force = stiffness_.data();
  context_.stop_at_fault(sweep_stiffness(body.blocks, body.schedule, request).elements,
                         context_.report.load_fraction * context_.step.period);
  set_mobility(body.mobility, freedom_, stiffness_, kMassScale);
}

Relaxed Relaxation::solve(Request const& request) {
  Body const& body = context_.body;
  double const added = force_norm(body.external, balanced_, body.mobility);
  Kokkos::deep_copy(body.velocity, 0.0);
  Relaxed relaxed = relax(request, added);
  if (relaxed.outcome != Outcome::kStalled) return relaxed;

  // Non-associated flow can circle for ever. Committing the state as it goes lets plastic flow dissipate the motion.
  ++context_.report.stalls;
  ElementTally const at_stall = relaxed.assessment;
  savepoint_ = {copy_of(body.element_fields), copy_of(body.position), copy_of(body.displacement), body.energies,
                body.nodal_field("highfill::travelled")};
  relaxed = relax(request, added);
  if (relaxed.outcome != Outcome::kFault) relaxed.assessment = at_stall;
  return relaxed;
}

Relaxed Relaxation::relax(Request const& request, double added) {
  Body const& body = context_.body;
  double const carried = std::max(carried_.all, added);
  bool const loaded = added > 2 * accepted_;
  double const first_size = savepoint_ ? motion_norm(increment_, body.mobility) : 0;
  RelaxationStep update{increment_.data(),
                        body.velocity.data(),
                        body.force.data(),
                        body.external.data(),
                        body.mobility.data(),
                        1,
                        1,
                        kLead};
  Damper damper;
  Watch watch;
  Progress progress = request.progress;
  double size = first_size, largest_residual = 0;
  Relaxed relaxed;
  auto const assess = [&] {
    loading_.follow(increment_);
    relaxed.assessment = context_.sum_forces(sweep(Purpose::kAssess));
    double const residual = force_norm(body.external, body.force, body.mobility);
    Kokkos::deep_copy(body.force, 0.0);
    return residual;
  };
  auto const ended = [&relaxed](Outcome outcome) {
    relaxed.outcome = relaxed.assessment.fault == Fault::kNone ? outcome : Outcome::kFault;
    return relaxed;
  };

  Kokkos::deep_copy(body.force, 0.0);
  for (long long count = 1, next_check = 0;; ++count) {
    loading_.follow(increment_);
    SweepTally const tally =
        context_.counted([&] { return sweep_and_move(body.blocks, body.schedule, sweep(Purpose::kTrial), update); });
    relaxed.assessment = tally.elements;
    if (tally.elements.fault != Fault::kNone) return ended(Outcome::kFault);
    double const residual = std::sqrt(tally.nodes[RelaxationStep::kResidual]);
    if (!std::isfinite(residual)) {
      assess();
      return ended(Outcome::kRunsAway);
    }
    damper.observe(tally);
    update.carry = damper.carry();
    update.push = damper.push();
    if (!savepoint_) size = std::sqrt(tally.nodes[RelaxationStep::kIncrement]);

    double const pushed = request.driven ? std::sqrt(tally.nodes[RelaxationStep::kDrivenForce]) : 0;
    double const change =
        request.driven ? std::max({added, std::abs(pushed - carried_.driven), kDrivenShare * pushed}) : added;
    double const scale = std::max(carried, pushed);
    largest_residual = std::max(largest_residual, residual);
    double const floor = loaded || request.driven ? kRounding * std::max(scale, largest_residual)
                                                  : std::max(2 * accepted_, kRounding * scale);
    allowed_ = std::max(floor, std::min(kAddedTolerance * change, kCarriedTolerance * scale));
    relaxed.residual = scale > 0 ? residual / scale : 0;
    bool const settled =
        residual <= floor || (residual <= allowed_ && count >= 10 && damper.motion_left_under(kMotionTolerance * size));
    // The sweep moved the nodes once more after measuring, so the state to be kept is measured again.
    if (settled && count >= next_check) {
      double const final_residual = assess();
      relaxed.residual = scale > 0 ? final_residual / scale : 0;
      if (final_residual <= allowed_) {
        if (!loaded && !request.driven) allowed_ = accepted_;
        return ended(Outcome::kConverged);
      }
      next_check = count + 5;
    }
    if (getenv("TRACE") && count % atoi(getenv("TRACE")) == 0)
      fmt::print("{} r {:.3e} allowed {:.3e} w {:.3e} size {:.6e}\n", count, residual, allowed_, damper.decay(), size);

    watch.observe(count, residual, size, damper.decay());
    if (watch.flows() && count >= 30) {
      assess();
      // Secant stiffness over elastic: hardening soil stays far above these.
      double const softness = request.last_chance ? 1e-4 : 3e-3;
      ElementTally const& now = relaxed.assessment;
      bool const limp = savepoint_ ? size * softness > 0.1 * first_size
                                   : loaded && now.change < squared(softness) * now.elastic_change;
      if (limp || now.largest_flow > 1 || now.fault != Fault::kNone) return ended(Outcome::kRunsAway);
    }
    if (watch.stalls(count, savepoint_ ? (request.last_chance ? 20 : 5) : 1) || count == kMostSweeps) {
      assess();
      return ended(Outcome::kStalled);
    }
    if (savepoint_ && count % kSweepsPerFlowCommit == 0) {
      commit_increment();
      combine(1, increment_, 1, savepoint_->travelled);
      size = motion_norm(savepoint_->travelled, body.mobility);
      Kokkos::deep_copy(increment_, 0.0);
      Kokkos::deep_copy(body.force, 0.0);
    }

    progress.residual = relaxed.residual;
    double const done = std::log(largest_residual / residual) / std::log(largest_residual / allowed_);
    progress.fraction = std::max(progress.fraction, request.progress.fraction + request.share * std::min(1.0, done));
    context_.observer.progress(progress);
  }
}

void Relaxation::commit_increment() {
  Body& body = context_.body;
  ElementSweep const request = sweep(Purpose::kCommit);
  body.energies.add(context_.sum_forces(request));
  if (!context_.step.stress_only) combine(1, increment_, 1, body.displacement);
  if (request.finite_strain) combine(1, increment_, 1, body.position);
}

void Relaxation::commit() {
  Body& body = context_.body;
  commit_increment();
  if (savepoint_) combine(1, savepoint_->travelled, 1, increment_);
  savepoint_.reset();
  body.energies.external_work += (dot_product(balanced_, increment_) + dot_product(body.force, increment_)) / 2;
  Kokkos::deep_copy(balanced_, body.force);
  if (sweep(Purpose::kTrial).finite_strain) update_masses();
  carried_ = carried_force(balanced_, stiffness_, kMassScale, freedom_);
  accepted_ = body.accepted_residual = allowed_;
}

void Relaxation::discard() {
  if (!savepoint_) return;
  Body& body = context_.body;
  Kokkos::deep_copy(body.element_fields, savepoint_->element_fields);
  Kokkos::deep_copy(body.position, savepoint_->position);
  Kokkos::deep_copy(body.displacement, savepoint_->displacement);
  body.energies = savepoint_->energies;
  combine(1, savepoint_->travelled, 1, increment_);
  savepoint_.reset();
}

}  // namespace highfill

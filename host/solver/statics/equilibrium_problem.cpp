#include "host/solver/statics/equilibrium_problem.hpp"

#include <cmath>

namespace highfill {

EquilibriumProblem::EquilibriumProblem(StepContext const& step, ForceTerms& force_terms, Constraints const& equations,
                                       DeviceArray<DofStatus> const& dof_status, EquilibriumControls const& chosen)
    : context(step),
      body(step.body),
      terms(force_terms),
      constraints(equations),
      status(dof_status),
      controls(chosen),
      increment(body.nodal_field("highfill::increment")),
      moduli_vary(context.model.any_material([](Material const& own) { return own.map.current_moduli != kAbsent; })),
      internal_force_(body.nodal_field("highfill::internal_force")),
      stiffness_(body.nodal_field("highfill::stiffness")),
      clock_(context.model.clock(context.index, 0)),
      evolves_(context.step.is_strength_reduction() || context.adds_with_strain ||
               context.model.any_material([](Material const& own) { return own.evolves(); })) {}

void EquilibriumProblem::begin() {
  update_masses();
  context.stop_at_fault(context.sum_forces(sweep(Purpose::kTrial)), 0);
  Kokkos::deep_copy(internal_force_, body.force);
  measure_internal_force();
}

void EquilibriumProblem::measure_internal_force() {
  carried_ = carried_force(body, internal_force_, stiffness_, controls.relaxation.mass_scale, status);
}

ElementSweep EquilibriumProblem::sweep(Purpose purpose) const {
  ElementSweep sweep = body.sweep(purpose, increment);
  sweep.finite_strain = sweep.finite_strain && !context.step.keeps_shape();
  sweep.clock = time_spent_ ? clock_.after().lasting(kInstant * clock_.dt) : clock_;
  return sweep;
}

void EquilibriumProblem::update_masses() {
  Kokkos::deep_copy(stiffness_, 0.0);
  ElementSweep request = sweep(Purpose::kTrial);
  request.force = stiffness_.data();
  context.stop_at_fault(body.sweeper->sum_stiffness(request), context.report.load_fraction * context.step.period);
  terms.add_stiffness(stiffness_);
  constraints.lump(stiffness_);
  set_inverse_mass(body.inverse_mass, status, stiffness_, controls.relaxation.mass_scale);
}

void EquilibriumProblem::measure_added_force() {
  constraints.condense(internal_force_);
  added_force_ = residual_norm(body, internal_force_);
  evolved_ = time_spent_ = false;
  if (!evolves_) return;
  Kokkos::deep_copy(increment, 0.0);
  context.sum_forces(sweep(Purpose::kTrial));
  constraints.condense(body.force);
  double const with_time = residual_norm(body, body.force);
  if (!std::isfinite(with_time)) return;
  combine(-1, internal_force_, 1, body.force);
  combine(1, body.external, 1, body.force);
  evolved_ = residual_norm(body, body.force) >
             controls.convergence.roundings_of_change * controls.convergence.rounding * carried_.all;
  added_force_ = with_time;
}

double EquilibriumProblem::evolved_share(Field const& motion) const {
  if (!evolved_) return 0;
  double const of_loads = dot_product(body, body.external, motion);
  double const released = std::abs(of_loads - dot_product(body, body.force, motion));
  return released / (released + std::abs(of_loads - dot_product(body, internal_force_, motion)) + kTiny);
}

double EquilibriumProblem::assess(ElementTally& tally, double* resultant) {
  terms.follow(increment);
  tally = context.sum_forces(sweep(Purpose::kAssess));
  constraints.condense(body.force);
  double const residual = residual_norm(body, body.force);
  if (resultant != nullptr) *resultant = resultant_share(body, body.force);
  Kokkos::deep_copy(body.force, 0.0);
  return residual;
}

void EquilibriumProblem::start_committing_in_parts(ElementTally const& at_stall) {
  Savepoint& savepoint = savepoint_.emplace(body);
  savepoint.assessment = at_stall;
  savepoint.travelled = body.nodal_field("highfill::travelled");
  savepoint.size = motion_norm(body, increment);
}

void EquilibriumProblem::commit_part() {
  commit_elements();
  combine(1, increment, 1, savepoint_.value().travelled);
  Kokkos::deep_copy(increment, 0.0);
  Kokkos::deep_copy(body.force, 0.0);
  time_spent_ = true;
}

void EquilibriumProblem::commit_elements() {
  ElementSweep const request = sweep(Purpose::kCommit);
  ElementTally const tally = context.sum_forces(request);
  context.stop_at_fault(tally, context.report.load_fraction * context.step.period);
  body.energies.add(tally);
  if (!context.step.stress_only) combine(1, increment, 1, body.displacement);
  if (request.finite_strain) combine(1, increment, 1, body.position);
}

void EquilibriumProblem::commit() {
  commit_elements();
  terms.commit();
  if (savepoint_) combine(1, savepoint_->travelled, 1, increment);
  savepoint_.reset();
  body.energies.external_work +=
      (dot_product(body, internal_force_, increment) + dot_product(body, body.force, increment)) / 2;
  constraints.condense(body.force);
  Kokkos::deep_copy(internal_force_, body.force);
  if (moduli_vary || sweep(Purpose::kTrial).finite_strain) update_masses();
  measure_internal_force();
}

void EquilibriumProblem::discard() {
  if (!savepoint_) return;
  savepoint_->restore(body);
  combine(1, savepoint_->travelled, 1, increment);
  savepoint_.reset();
  if (moduli_vary) update_masses();
}

void EquilibriumProblem::restore_forces() const {
  Kokkos::deep_copy(body.force, internal_force_);
  constraints.condense(body.force);
}

void EquilibriumProblem::serialize(BodyArchive& archive) {
  bool const is_format_1 = archive.loads() && archive.has("/step/relaxation");
  archive.nodal(is_format_1 ? "/step/relaxation/balanced_force" : "/step/internal_force", internal_force_);
  if (archive.loads() && archive.has("/step/savepoint"))
    savepoint_.emplace(body).travelled = body.nodal_field("highfill::travelled");
  if (savepoint_) savepoint_->serialize(archive);
}

void EquilibriumProblem::serialize_iteration(BodyArchive& archive) {
  auto const number = archive.numbers("/iteration/problem");
  number("internal_force", carried_.all);
  number("reaction", carried_.prescribed);
  number("added_force", added_force_);
  number("evolved", evolved_);
  number("time_spent", time_spent_);
  archive.nodal("/iteration/problem/increment", increment);
  archive.nodal("/iteration/problem/stiffness", stiffness_);
  if (archive.loads()) set_inverse_mass(body.inverse_mass, status, stiffness_, controls.relaxation.mass_scale);
  if (savepoint_) savepoint_->serialize_stall(archive);
}

void EquilibriumProblem::reopen() {
  if (savepoint_) savepoint_->restore(body);
  savepoint_.reset();
  update_masses();
  measure_internal_force();
}

}  // namespace highfill

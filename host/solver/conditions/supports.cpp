#include "host/solver/conditions/supports.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace highfill {

namespace {

constexpr char const* kStartTable = "/step/prescribed_start";

Field displacement_at_start(StepContext const& context) {
  if (context.resumed == nullptr) return context.body.displacement;
  Field start = context.body.nodal_field("highfill::start");
  context.resumed->nodal(kStartTable, start);
  return start;
}

}  // namespace

Supports::Supports(StepContext const& context) : context_(context) {
  Body const& body = context.body;
  Field const at_start = displacement_at_start(context);
  auto const displacement = on_host(at_start);
  std::vector<Dof> displaced;
  std::vector<DofStatus> status(body.layout.dof_count(), kFree);
  std::vector<PrescribedDof> prescribed;
  std::vector<HostMotion::Member> by_routine, absent;
  std::vector<bool> is_named(status.size());
  bool const dynamic = context.step.procedure == Procedure::kDynamic;
  std::string warning;
  for (auto boundary = context.step.boundaries.rbegin(); boundary != context.step.boundaries.rend(); ++boundary) {
    for (int const node : *boundary->nodes) {
      Dof const dof = body.layout.dof_of(node) + boundary->direction;
      if (body.layout.dof_of(node) >= body.layout.whole().end_dof || is_named[dof]) continue;
      is_named[dof] = true;
      if (displacement(dof) != 0) displaced.push_back(dof);
      if (!body.node_active(node)) {
        bool const stays = holds(*boundary) || context.step.is_strength_reduction() ||
                           (!boundary->by_routine && boundary->value == 0 && displacement(dof) == 0);
        if (!stays) absent.push_back({&*boundary, node, displacement(dof)});
        continue;
      }
      if (boundary->by_routine && !holds(*boundary)) {
        by_routine.push_back({&*boundary, node, displacement(dof)});
        status[dof] = kPrescribed;
        continue;
      }
      PrescribedDof prescription = prescription_of(*boundary, dof, displacement(dof));

      // Dynamics allows no jump: the node follows the amplitude's increments from where it is.
      double const start = prescription.jump + displacement(dof);
      if (dynamic && warning.empty() && std::abs(prescription.jump) > 1e-6 * std::abs(prescription.scale) &&
          std::abs(start) > 1e-6 * std::abs(prescription.scale)) {
        warning =
            fmt::format("{} cannot jump to {:.6g} in a dynamic step, and follows only the changes of amplitude {}",
                        node_text(context.model.mesh, node), start, context.model.amplitudes[boundary->amplitude].name);
      }
      if (dynamic) prescription.jump = 0;
      status[dof] = prescription.scale != 0 || prescription.jump != 0 ? kPrescribed : kFixed;
      if (status[dof] == kPrescribed) prescribed.push_back(prescription);
      jumps_ = jumps_ || prescription.jump != 0;
    }
  }
  start_ = {uploaded("highfill::displaced", displaced), Field("highfill::start", displaced.size())};
  read_sparse(start_, at_start);
  status_ = uploaded("highfill::dof_status", status);
  std::sort(prescribed.begin(), prescribed.end(),
            [](PrescribedDof const& a, PrescribedDof const& b) { return a.dof < b.dof; });
  prescribed_ = uploaded("highfill::prescribed", prescribed);
  by_dof_ = std::move(prescribed);
  changes_ = Field("highfill::prescribed_changes", functions_.size());
  anywhere_ = ranks::joined(functions_);
  by_routine_ = {context, std::move(by_routine)};
  absent_ = {context, std::move(absent)};
  prescribes_motion_ = ranks::any(!by_dof_.empty()) || !by_routine_.empty();
  jumps_ = ranks::any(jumps_);
  warning = ranks::first_text(warning);
  if (!warning.empty()) context.warn(warning);
  if (!by_routine_.empty() && context.resumed == nullptr) check_user_start();
}

bool Supports::holds(Boundary const& boundary) const {
  Step const& step = context_.step;
  if (boundary.kind == Boundary::Kind::kHold || step.stress_only) return true;
  if (boundary.by_routine) return step.is_strength_reduction();
  return boundary.kind == Boundary::Kind::kDisplacement && boundary.amplitude == kNoAmplitude &&
         step.procedure == Procedure::kDynamic;
}

/// DISP may start anywhere.
void Supports::check_user_start() {
  std::vector<double> const jumps = by_routine_.jumps(context_);
  double const least = 1e-12 * context_.body.subdomain.box().diagonal();  // what is only rounding
  if (!ranks::any(std::any_of(jumps.begin(), jumps.end(), [least](double jump) { return std::abs(jump) > least; })))
    return;
  if (context_.step.procedure != Procedure::kDynamic) {
    jumps_ = true;
    return;
  }
  context_.warn("nodes cannot jump in a dynamic step, and follow only the changes in what DISP gives");
}

void Supports::clear_earlier_supports(Field const& field) const {
  int const last = context_.model.lasting_step_before(context_.index);
  if (last < 0) return;
  std::vector<Dof> dofs;
  for (Boundary const& boundary : context_.model.steps[last].boundaries) {
    for (int const node : *boundary.nodes) dofs.push_back(context_.body.layout.dof_of(node) + boundary.direction);
  }
  std::sort(dofs.begin(), dofs.end());
  dofs.erase(std::unique(dofs.begin(), dofs.end()), dofs.end());
  write_sparse({uploaded("highfill::earlier_supports", dofs), Field("highfill::zeros", dofs.size())}, field);
}

void Supports::save(BodyArchive& archive) const {
  Field const start = context_.body.nodal_field("highfill::start");
  write_sparse(start_, start);
  archive.nodal(kStartTable, start);
}

PrescribedDof Supports::prescription_of(Boundary const& boundary, Dof dof, double displacement) {
  Step const& step = context_.step;
  bool const displaces = boundary.kind != Boundary::Kind::kVelocity;
  bool const ramps = displaces && boundary.amplitude == kNoAmplitude;
  if (holds(boundary)) return {dof, 0, 0, 0};

  auto function = std::find_if(functions_.begin(), functions_.end(), [&boundary](Function const& f) {
    return f.kind == boundary.kind && f.amplitude == boundary.amplitude;
  });
  if (function == functions_.end()) function = functions_.insert(function, {boundary.kind, boundary.amplitude});
  int const index = static_cast<int>(function - functions_.begin());
  if (ramps) return {dof, index, boundary.value - displacement, 0};
  double const start = boundary.value * context_.model.amplitude_at(boundary.amplitude, step, 0);
  return {dof, index, boundary.value, displaces ? start - displacement : 0};
}

bool Supports::satisfies(DofEquation const& condition) const {
  std::vector<double> sums(functions_.size() + 1);                               // the last is of the jumps
  double const least_motion = 1e-12 * context_.body.subdomain.box().diagonal();  // what is only rounding
  double size = 0;
  for (auto const& [dof, coefficient] : condition) {
    auto const prescription = std::lower_bound(by_dof_.begin(), by_dof_.end(), dof,
                                               [](PrescribedDof const& own, Dof value) { return own.dof < value; });
    if (prescription == by_dof_.end() || prescription->dof != dof) continue;
    sums[prescription->function] += coefficient * prescription->scale;
    sums.back() += coefficient * prescription->jump;
    size += std::abs(coefficient) *
            (1e-5 * (std::abs(prescription->scale) + std::abs(prescription->jump)) + least_motion);  // decks round
  }
  return std::all_of(sums.begin(), sums.end(), [size](double sum) { return std::abs(sum) <= size; });
}

std::vector<int> Supports::amplitudes() const {
  std::vector<int> amplitudes;
  amplitudes.reserve(anywhere_.size());
  for (Function const& function : anywhere_) amplitudes.push_back(function.amplitude);
  return amplitudes;
}

/// Raises the flag if any node moves, on any rank.
Field Supports::user_changes(LoadTime const& from, LoadTime const& to, double per, bool& moves) const {
  std::vector<double> changes = by_routine_.changes(context_, from, to);
  moves = ranks::any(std::any_of(changes.begin(), changes.end(), [](double change) { return change != 0; })) || moves;
  for (double& change : changes) change /= per;
  return uploaded("highfill::user_changes", changes);
}

void Supports::set_changes(double from, double to, double per) {
  std::vector<double> changes;
  changes.reserve(functions_.size());
  for (Function const& function : functions_) changes.push_back(change_of(function, from, to) / per);
  set_values(changes, changes_);
}

bool Supports::write_motion(LoadTime const& from, LoadTime const& to, double per, Field const& target) {
  if (!prescribes_motion()) return false;
  set_changes(from.time, to.time, per);
  bool changes = std::any_of(anywhere_.begin(), anywhere_.end(),
                             [&](Function const& function) { return change_of(function, from.time, to.time) != 0; });
  write_prescribed(prescribed_, changes_, to.jump - from.jump, target);
  if (!by_routine_.empty()) write_prescribed(by_routine_.dofs(), user_changes(from, to, per, changes), 0, target);
  return changes || (jumps_ && to.jump != from.jump);
}

void Supports::accelerate(double from, double to, double time, Field const& velocity, Field const& imposed) {
  set_changes(from, to, to - from);
  impose_acceleration(prescribed_, changes_, time, velocity, imposed);
  if (bool moves = false; !by_routine_.empty())
    impose_acceleration(by_routine_.dofs(), user_changes({1, from}, {1, to}, to - from, moves), time, velocity,
                        imposed);
}

}  // namespace highfill

#include "host/solver/conditions/constraints.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kernels/constraints.hpp"

namespace highfill {
namespace {

/// The inverse mass of a DOF with no mass.
constexpr double kWeightless = 1e100;

// The elimination numbers its DOFs in the order of the nodes, which unlike the layout is the same on every rank.
Dof key_of(int node, int direction) { return Dof{kDofsPerNode} * node + direction; }
int node_of(Dof key) { return static_cast<int>(key / kDofsPerNode); }
Dof dof_of(Body const& body, Dof key) { return body.layout.dof_of(node_of(key)) + key % kDofsPerNode; }

void refuse_if_any(std::string const& own_complaint) {
  std::string const complaint = ranks::first_text(own_complaint);
  if (!complaint.empty()) throw InputError(complaint, Known::kToAllRanks);
}

/// An equation always holds. A tie holds while its nodes are present, by the best of its weights that it can use.
Elimination eliminate(Body const& body, DeviceArray<DofStatus> const& status) {
  std::vector<DofEquation> equations;
  for (Equation const& equation : body.model.equations) {
    DofEquation& terms = equations.emplace_back();
    for (Term const& term : equation) terms.emplace_back(key_of(term.node, term.direction), term.coefficient);
  }
  for (TiedNode const& tie : body.model.ties) {
    Weights const* const weights = body.active_set().weights_in_force(tie);
    for (int direction = 0; direction < 3 && weights != nullptr; ++direction) {
      DofEquation& terms = equations.emplace_back(DofEquation{{key_of(tie.node, direction), -1}});
      for (auto const& [node, weight] : *weights) terms.emplace_back(key_of(node, direction), weight);
    }
  }
  std::vector<DofStatus> const supports = equations.empty() ? std::vector<DofStatus>() : downloaded(status);
  return {equations, [&](Dof key) { return supports[dof_of(body, key)] != kFree; }};
}

}  // namespace

Constraints::Constraints(StepContext const& context, Supports const& supports)
    : context_(context), status_(supports.status()), elimination_(eliminate(context.body, status_)) {
  std::string refusal;
  for (DofEquation const& condition : elimination_.conditions()) {
    DofEquation in_dofs = condition;
    for (auto& term : in_dofs) term.first = dof_of(context.body, term.first);
    if (refusal.empty() && !supports.satisfies(in_dofs))
      refusal = complaint(condition[0].first,
                          "contradicts the boundary conditions; drop the condition from all but one of its nodes");
  }
  refuse_if_any(refusal);
  std::vector<Dof> dofs = elimination_.dofs();
  for (Dof& dof : dofs) dof = dof_of(context.body, dof);
  from_ = {uploaded("highfill::constrained", dofs), Field("highfill::constrained_from", dofs.size())};
  to_ = {from_.dofs, Field("highfill::constrained_to", dofs.size())};
  expand_ = SparseOperator(elimination_.expansion());
  condense_ = SparseOperator(elimination_.condensation());
  if (context.step.procedure != Procedure::kDynamic) lump_ = SparseOperator(elimination_.lump());
}

std::string Constraints::complaint(Dof key, char const* what) const {
  return fmt::format("step {}: the *EQUATION or *TIE on degree of freedom {} of {} {}", context_.step.name,
                     key % kDofsPerNode + 1, node_text(context_.model.mesh, node_of(key)), what);
}

void Constraints::lump(Field const& mass) const {
  read_sparse(from_, mass);
  lump_.apply(from_.values, to_.values);
  write_sparse(to_, mass);
}

void Constraints::condense(Field const& force) const {
  read_difference(from_, force, context_.body.external);
  condense_.apply(from_.values, to_.values);
  write_sum(to_, force, context_.body.external);
}

void Constraints::expand(Field const& motion) const {
  read_sparse(from_, motion);
  expand_.apply(from_.values, to_.values);
  write_sparse(to_, motion);
}

void Constraints::take_over() { refuse_if_any(empty() ? "" : try_to_take_over()); }

std::string Constraints::try_to_take_over() {
  Body const& body = context_.body;
  read_sparse(from_, body.inverse_mass);
  std::vector<double> inverse_mass = downloaded(from_.values);
  std::vector<DofStatus> const status = downloaded(status_);
  masses_.resize(inverse_mass.size());
  for (std::size_t i = 0; i < inverse_mass.size(); ++i) {
    masses_[i] = inverse_mass[i] > 0 ? 1 / inverse_mass[i] : 0;
    if (status[dof_of(body, elimination_.dofs()[i])] != kFixed)
      inverse_mass[i] = inverse_mass[i] == 0 ? -kWeightless : -std::abs(inverse_mass[i]);
  }
  upload(inverse_mass, from_.values);
  write_sparse(from_, body.inverse_mass);
  try {
    accelerate_ = SparseOperator(elimination_.acceleration_map(masses_));
  } catch (Elimination::Unsolvable const& failure) {
    return complaint(
        failure.dof,
        failure.too_large
            ? "couples the inertia of over 2000 degrees of freedom; prescribe its reference node, or use a static step"
            : "leaves a motion that has no mass; prescribe one of its reference nodes");
  }
  if (transmitted_.size() == 0) transmitted_ = body.nodal_field("highfill::transmitted");
  return "";
}

void Constraints::fit_velocity() const {
  if (empty()) return;
  Field const& velocity = context_.body.velocity;
  read_sparse(from_, velocity);
  std::vector<double> momentum = downloaded(from_.values);
  expand(velocity);
  std::vector<double> const fitted = downloaded(to_.values);
  for (std::size_t i = 0; i < momentum.size(); ++i) momentum[i] = masses_[i] * (momentum[i] - fitted[i]);
  upload(momentum, from_.values);
  accelerate_.apply(from_.values, to_.values);
  expand_.apply(to_.values, from_.values);
  add_sparse(1, from_, velocity);
}

void Constraints::accelerate(TimeStep const& update, Field const& imposed) const {
  read_impetus(from_, update, status_);
  accelerate_.apply(from_.values, to_.values);
  expand_.apply(to_.values, from_.values);
  write_sparse(from_, imposed);
}

Field const& Constraints::transmitted(TimeStep const& update) const {
  read_shortfall(from_, update, status_);
  condense_.apply(from_.values, to_.values);
  write_sparse(to_, transmitted_);
  return transmitted_;
}

}  // namespace highfill

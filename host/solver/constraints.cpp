#include "host/solver/constraints.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kernels/constraints.hpp"

namespace highfill {
namespace {

/// The mobility of a slot with no mass.
constexpr double kWeightless = 1e100;

// The elimination numbers its slots in the order of the nodes, which unlike the layout is the same on every rank.
Slot key_of(int node, int direction) { return Slot{kSlotsPerNode} * node + direction; }
int node_of(Slot key) { return static_cast<int>(key / kSlotsPerNode); }
Slot slot_of(Body const& body, Slot key) { return body.layout.slot_of(node_of(key)) + key % kSlotsPerNode; }

void refuse_if_any(std::string const& own_complaint) {
  std::string const complaint = ranks::first_text(own_complaint);
  if (!complaint.empty()) throw InputError(complaint, Known::kToAllRanks);
}

/// An equation always holds. A tie holds while its nodes are present, by the best of its weights that it can use.
Elimination eliminate(Body const& body, DeviceArray<Freedom> const& freedom) {
  std::vector<SlotEquation> equations;
  for (Equation const& equation : body.model.equations) {
    SlotEquation& terms = equations.emplace_back();
    for (Term const& term : equation) terms.emplace_back(key_of(term.node, term.direction), term.coefficient);
  }
  for (TiedNode const& tie : body.model.ties) {
    Weights const* const weights = body.presence().weights_in_force(tie);
    for (int direction = 0; direction < 3 && weights != nullptr; ++direction) {
      SlotEquation& terms = equations.emplace_back(SlotEquation{{key_of(tie.node, direction), -1}});
      for (auto const& [node, weight] : *weights) terms.emplace_back(key_of(node, direction), weight);
    }
  }
  std::vector<Freedom> const supports = equations.empty() ? std::vector<Freedom>() : downloaded(freedom);
  return {equations, [&](Slot key) { return supports[slot_of(body, key)] != kFree; }};
}

}  // namespace

Constraints::Constraints(StepContext const& context, Supports const& supports)
    : context_(context), freedom_(supports.freedom()), elimination_(eliminate(context.body, freedom_)) {
  std::string refusal;
  for (SlotEquation const& condition : elimination_.conditions()) {
    SlotEquation in_slots = condition;
    for (auto& term : in_slots) term.first = slot_of(context.body, term.first);
    if (refusal.empty() && !supports.satisfies(in_slots))
      refusal = complaint(condition[0].first,
                          "contradicts the boundary conditions; drop the condition from all but one of its nodes");
  }
  refuse_if_any(refusal);
  std::vector<Slot> slots = elimination_.slots();
  for (Slot& slot : slots) slot = slot_of(context.body, slot);
  from_ = {uploaded("highfill::constrained", slots), Field("highfill::constrained_from", slots.size())};
  to_ = {from_.slots, Field("highfill::constrained_to", slots.size())};
  spread_ = SparseOperator(elimination_.spread());
  fold_ = SparseOperator(elimination_.fold());
  if (context.step.procedure != Procedure::kDynamic) lump_ = SparseOperator(elimination_.lump());
}

std::string Constraints::complaint(Slot key, char const* what) const {
  return fmt::format("step {}: the *EQUATION or *TIE on degree of freedom {} of {} {}", context_.step.name,
                     key % kSlotsPerNode + 1, node_text(context_.model.mesh, node_of(key)), what);
}

void Constraints::lump(Field const& mass) const {
  read_sparse(from_, mass);
  lump_.apply(from_.values, to_.values);
  write_sparse(to_, mass);
}

void Constraints::fold(Field const& force) const {
  read_difference(from_, force, context_.body.external);
  fold_.apply(from_.values, to_.values);
  write_sum(to_, force, context_.body.external);
}

void Constraints::spread(Field const& motion) const {
  read_sparse(from_, motion);
  spread_.apply(from_.values, to_.values);
  write_sparse(to_, motion);
}

void Constraints::take_over() { refuse_if_any(empty() ? "" : try_to_take_over()); }

std::string Constraints::try_to_take_over() {
  Body const& body = context_.body;
  read_sparse(from_, body.mobility);
  std::vector<double> mobility = downloaded(from_.values);
  std::vector<Freedom> const freedom = downloaded(freedom_);
  masses_.resize(mobility.size());
  for (std::size_t i = 0; i < mobility.size(); ++i) {
    masses_[i] = mobility[i] > 0 ? 1 / mobility[i] : 0;
    if (freedom[slot_of(body, elimination_.slots()[i])] != kHeld)
      mobility[i] = mobility[i] == 0 ? -kWeightless : -std::abs(mobility[i]);
  }
  upload(mobility, from_.values);
  write_sparse(from_, body.mobility);
  try {
    respond_ = SparseOperator(elimination_.respond(masses_));
  } catch (Elimination::Unsolvable const& failure) {
    return complaint(
        failure.slot,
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
  spread(velocity);
  std::vector<double> const fitted = downloaded(to_.values);
  for (std::size_t i = 0; i < momentum.size(); ++i) momentum[i] = masses_[i] * (momentum[i] - fitted[i]);
  upload(momentum, from_.values);
  respond_.apply(from_.values, to_.values);
  spread_.apply(to_.values, from_.values);
  add_sparse(1, from_, velocity);
}

void Constraints::accelerate(TimeStep const& update, Field const& imposed) const {
  read_impetus(from_, update, freedom_);
  respond_.apply(from_.values, to_.values);
  spread_.apply(to_.values, from_.values);
  write_sparse(from_, imposed);
}

Field const& Constraints::transmitted(TimeStep const& update) const {
  read_shortfall(from_, update, freedom_);
  fold_.apply(from_.values, to_.values);
  write_sparse(to_, transmitted_);
  return transmitted_;
}

}  // namespace highfill

#include "host/solver/conditions/force_terms.hpp"

#include <algorithm>

#include "host/solver/conditions/dashpots.hpp"

namespace highfill {

std::vector<ForceTermMaker>& force_term_makers() {
  static std::vector<ForceTermMaker> makers{make_dashpots};
  return makers;
}

ForceTerms::ForceTerms(StepContext const& context) : body_(context.body) {
  for (ForceTermMaker const& make : force_term_makers()) {
    if (std::unique_ptr<ForceTerm> term = make(context)) add(std::move(term));
  }
}

void ForceTerms::add(std::unique_ptr<ForceTerm> term) {
  ForceTerm::Acts const own = terms_.emplace_back(std::move(term))->acts();
  acts_ = {acts_.force || own.force, acts_.follows || own.follows, acts_.stiffness || own.stiffness,
           acts_.damping || own.damping};
  if (!own.force) return;

  // Every shared DOF is among them, since another rank may put a force there.
  Schedule const& whole = body_.layout.whole();
  std::vector<Dof> dofs;
  for (auto const& each : terms_) {
    for (Dof const node : each->nodes()) {
      if (node < whole.first_shared) dofs.insert(dofs.end(), {node, node + 1, node + 2});
    }
  }
  std::sort(dofs.begin(), dofs.end());
  dofs.erase(std::unique(dofs.begin(), dofs.end()), dofs.end());
  for (Dof dof = whole.first_shared; dof < whole.end_dof; ++dof) dofs.push_back(dof);
  loads_ = {uploaded("highfill::term_dofs", dofs), Field("highfill::loads_under_terms", dofs.size())};
}

void ForceTerms::add_to_loads() const {
  if (!acts_.force) return;
  read_sparse(loads_, body_.external);
  add_forces({});
}

void ForceTerms::add_forces(Field const& increment) const {
  write_sparse(loads_, body_.external);
  body_.exchange.clear_foreign(body_.external);  // so that the loads count once
  for (auto const& term : terms_) term->add_forces(increment, body_.external);
  body_.exchange.sum(body_.external);
}

void ForceTerms::add_stiffness(Field const& bound) const {
  if (!acts_.stiffness) return;
  body_.exchange.clear_foreign(bound);
  for (auto const& term : terms_) term->add_stiffness(bound);
  body_.exchange.sum(bound);
}

double ForceTerms::squared_frequency() const {
  if (!acts_.stiffness) return 0;
  Field const bound = body_.nodal_field("highfill::term_stiffness");
  add_stiffness(bound);
  auto const stiffness = on_host(bound), inverse_mass = on_host(body_.inverse_mass);
  double largest = 0;
  for (std::size_t dof = 0; dof < stiffness.size(); ++dof)
    largest = std::max(largest, stiffness(dof) * std::abs(inverse_mass(dof)));
  return ranks::largest(largest);
}

std::vector<double> ForceTerms::damping() const {
  if (!acts_.damping) return {};
  std::vector<double> coefficients(body_.layout.dof_count());
  for (auto const& term : terms_) term->add_damping(coefficients);
  body_.exchange.sum(coefficients);
  return coefficients;
}

void ForceTerms::commit() const {
  for (auto const& term : terms_) term->commit();
}

void ForceTerms::serialize(BodyArchive& archive) const {
  for (auto const& term : terms_) term->serialize(archive);
}

}  // namespace highfill

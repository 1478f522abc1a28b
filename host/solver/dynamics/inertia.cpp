#include "host/solver/dynamics/inertia.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "kernels/block_fields.hpp"

namespace highfill {

std::vector<double> Inertia::stiffness_of_places() const {
  Body const& body = context_.body;
  Field const of_places("highfill::stiffness_of_place", std::size_t{3} * body.layout.place_count());
  ElementSweep sweep = body.sweep(Purpose::kDynamic, body.velocity);
  sweep.force = nullptr;
  sweep.stiffness_of_place = of_places.data();
  body.sweeper->sum_stiffness(sweep);
  return downloaded(of_places);
}

Stiffness<double> Inertia::stiffness_of(int element, std::vector<double> const& of_places) const {
  std::size_t const place = context_.body.layout.place_of(element);
  return {of_places[3 * place], of_places[3 * place + 1], of_places[3 * place + 2]};
}

Damping Inertia::damping_of(int element) const {
  return {context_.step.linear_viscosity, context_.step.quadratic_viscosity,
          context_.model.material_of(element).stiffness_damping};
}

double Inertia::scale_of(int element) const {
  return context_.body.mass_scale.empty() ? 1 : context_.body.mass_scale[element];
}

bool Inertia::has_mass(int element) const {
  return context_.body.element_active(element) && !context_.model.mesh.kind_at(element).infinite;
}

void Inertia::start() {
  scale_at_start();
  bound_by_nodes();
}

/// Scaling to a given step goes by the elements, and has made each of them meet it.
void Inertia::bound_by_nodes() {
  std::vector<MassScaling> const& scalings = context_.step.mass_scaling;
  if (std::any_of(scalings.begin(), scalings.end(), [](MassScaling const& own) { return own.dt != 0; })) return;
  std::vector<double> const stiffness = stiffness_of_places();
  corner_factors_ = corner_mass_factors(context_.body, [&](int element) {
    return has_mass(element) && context_.model.material_of(element).density > 0
               ? BoundedElement{corners_of(element), stiffness_of(element, stiffness)}
               : BoundedElement();
  });
}

double Inertia::corner_mass(int element, CornerMasses const& corners) const {
  return (corner_factors_.empty() ? 1 : corner_factors_[element]) * corners.lightest();
}

/// Scaling from earlier steps stays unless this step gives its own, which starts from the true mass. A definition for
/// a set overrides one for the whole model.
void Inertia::scale_at_start() {
  std::multimap<double, MassScaling, std::greater<>> fixed;  // by the size of the set
  for (MassScaling const& scaling : context_.step.mass_scaling) {
    if (!scaling.variable) fixed.emplace(ranks::sum(static_cast<double>(scaling.elements->size())), scaling);
  }
  if (fixed.empty()) return;
  context_.body.mass_scale.assign(context_.model.mesh.element_count(), 1);
  for (auto const& [size, scaling] : fixed) {
    for (int const element : *scaling.elements) context_.body.mass_scale[element] = scaling.factor;
    scale(scaling);
  }
}

bool Inertia::scale(MassScaling const& scaling) {
  if (scaling.dt == 0) return false;
  Body& body = context_.body;
  body.mass_scale.resize(context_.model.mesh.element_count(), 1);
  std::vector<double> const stiffness = stiffness_of_places();
  auto const factor_needed = [&](int element) {
    double const needed =
        corner_mass_for_step(stiffness_of(element, stiffness), damping_of(element), scaling.dt / kStepSafety);
    return needed / corners_of(element).lightest();
  };
  double uniform = 0;
  for (int const element : *scaling.elements) {
    if (scaling.rule == MassScaling::Rule::kUniform && has_mass(element))
      uniform = std::max(uniform, factor_needed(element));
  }
  uniform = ranks::largest(uniform);
  bool changed = false;
  for (int const element : *scaling.elements) {
    if (!has_mass(element)) continue;
    double factor = scaling.rule == MassScaling::Rule::kUniform ? uniform : factor_needed(element);
    if (scaling.rule == MassScaling::Rule::kBelowMin) factor = std::max(factor, 1.0);
    changed = changed || std::abs(factor - 1) > 1e-12;
    body.mass_scale[element] *= factor;
  }
  return ranks::any(changed);
}

CornerMasses Inertia::corners_of(int element) const {
  Mesh const& mesh = context_.model.mesh;
  Material const& material = context_.model.material_of(element);
  ElementVolume const volume = context_.body.placed_volume(element);
  Indices const nodes = mesh.nodes_of_element(element);
  CornerMasses own{nodes.count, material.density * volume.total, scale_of(element), material.mass_damping, {}, {}};
  for (int a = 0; a < nodes.count; ++a) {
    own.dofs[a] = context_.body.layout.dof_of(nodes[a]);
    own.masses[a] = own.scale * material.density * lumped_volume(mesh.shape_of(element), volume, a);
  }
  return own;
}

/// A node's first DOF gets its mass, and the next alpha times that.
std::vector<double> Inertia::lump_masses() {
  constexpr int kAtOnce = 2048;  // on all threads; the sums stay in one order
  Body const& body = context_.body;
  Layout const& layout = body.layout;
  std::vector<double> masses(layout.dof_count());
  Field const inverse_corner_mass("highfill::inverse_corner_mass", layout.place_count());
  auto const inverse = mirror_of(inverse_corner_mass);
  std::vector<CornerMasses> elements;
  double true_total = 0, total = 0;
  largest_alpha_ = 0;
  for (int first = 0; first < layout.place_count(); first += kAtOnce) {
    elements.resize(std::min(kAtOnce, layout.place_count() - first));
    for_each_on_host(static_cast<int>(elements.size()), [&](int i) {
      int const element = layout.element_at(first + i);
      CornerMasses const own = has_mass(element) ? corners_of(element) : CornerMasses();
      if (own.count > 0) inverse(first + i) = 1 / corner_mass(element, own);
      elements[i] = layout.place_of(element) == first + i ? own : CornerMasses();
    });
    for (CornerMasses const& own : elements) {
      for (int a = 0; a < own.count; ++a) {
        masses[own.dofs[a]] += own.masses[a];
        masses[own.dofs[a] + 1] += own.alpha * own.masses[a];
      }
      true_total += own.true_mass;
      total += own.scale * own.true_mass;
      largest_alpha_ = std::max(largest_alpha_, own.alpha);
    }
  }
  send(inverse, inverse_corner_mass);
  bool const keeps = std::exchange(keeps_corner_masses_, false);
  for (std::size_t i = 0; i < body.blocks.size() && !keeps; ++i)
    write_field(body.blocks[i], layout.groups()[i].places, body.blocks[i].layout.inverse_corner_mass(),
                inverse_corner_mass);
  body.exchange.sum(masses);
  auto const totals = ranks::sums<2>({total, true_total});
  mass_ratio_ = totals[1] > 0 ? totals[0] / totals[1] : 1;
  largest_alpha_ = ranks::largest(largest_alpha_);
  return masses;
}

void Inertia::assemble(DeviceArray<DofStatus> const& status, ForceTerms const& terms) {
  Body const& body = context_.body;
  std::vector<double> const masses = lump_masses();
  auto const fill = [&](Field const& field, auto const& of_node) {
    auto const dofs = mirror_of(field);
    for (std::size_t dof = 0; dof < dofs.size(); ++dof) {
      std::size_t const node = dof - dof % kDofsPerNode;
      dofs(dof) = dof - node < 3 && masses[node] > 0 ? of_node(node, dof) : 0;
    }
    send(dofs, field);
  };
  fill(body.inverse_mass, [&](std::size_t node, std::size_t /*dof*/) { return masses[node]; });
  set_inverse_mass(body.inverse_mass, status, body.inverse_mass, 1);
  term_rate_ = std::sqrt(terms.squared_frequency()) / 2;
  std::vector<double> const dashpot = terms.damping();
  if (largest_alpha_ > 0 || !dashpot.empty()) {
    if (alpha_.size() == 0) alpha_ = body.nodal_field("highfill::alpha");
    fill(alpha_, [&](std::size_t node, std::size_t dof) {
      return (masses[node + 1] + (dashpot.empty() ? 0 : dashpot[dof])) / masses[node];
    });
  }
}

CriticalElement Inertia::critical_element() const {
  std::vector<double> const stiffness = stiffness_of_places();
  CriticalElement critical;
  for (int element = 0; element < context_.model.mesh.element_count(); ++element) {
    Material const& material = context_.model.material_of(element);
    if (!has_mass(element) || material.density == 0) continue;
    double const mass = corner_mass(element, corners_of(element));
    double const dt =
        kStepSafety / stable_time_step(stiffness_of(element, stiffness), 1 / mass, damping_of(element), 0.0).rate();
    if (dt < critical.dt) critical = {element, dt};
  }
  auto const [least, is_own] = ranks::winner(-critical.dt);
  return {is_own ? critical.element : -1, term_rate_ > 0 ? kStepSafety / (kStepSafety / -least + term_rate_) : -least};
}

}  // namespace highfill

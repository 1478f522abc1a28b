#include "host/solver/statics/preconditioner/preconditioner.hpp"

#include "host/solver/state/norms.hpp"
#include "host/solver/statics/preconditioner/coarse_stiffness.hpp"
#include "kernels/block_fields.hpp"

namespace highfill {
namespace {

/// Moduli that change are measured again after so many steps, which cost far more than that.
constexpr int kOldestModuli = 150;

/// The factor serves from the start up to this many nodes, where its cost is lost in that of starting the kernels. It
/// never serves above the second numbers, in a plane and in a solid, where it would take about a gigabyte.
constexpr double kNodesToFactorAtOnce = 500;
constexpr double kMostPlaneNodes = 250000, kMostSolidNodes = 10000;

/// About so many steps with the factor solve an increment in which the soil yields.
constexpr double kStepsWithFactor = 6;

}  // namespace

Preconditioner::Preconditioner(EquilibriumProblem const& problem)
    : body_(problem.body),
      terms_(problem.terms),
      constraints_(problem.constraints),
      status_(problem.status),
      moduli_vary_(problem.moduli_vary),
      kept_(problem.context.kept_levels) {
  if (kept_ != nullptr && (moduli_vary_ || terms_.has_stiffness() || ranks::any(!constraints_.empty()))) {
    kept_->reset();
    kept_ = nullptr;
  }
  Mesh const& mesh = body_.model.mesh;
  std::array<double, 2> counts{};
  for (int node = 0; node < mesh.node_count(); ++node)
    counts[0] += body_.node_active(node) && body_.subdomain.owns(node) ? 1 : 0;
  for (int element = 0; element < mesh.element_count(); ++element)
    counts[1] += body_.element_active(element) ? mesh.kind_at(element).points() : 0;
  auto const [nodes, points] = ranks::sums(counts);
  factor_cost_ = SparseFactor::cost(mesh, nodes, points);
  may_factor_ = nodes <= (mesh.dimension() == 2 ? kMostPlaneNodes : kMostSolidNodes);
  is_factor_ = nodes * (mesh.dimension() == 2 ? 1 : 4) <= kNodesToFactorAtOnce;
}

bool Preconditioner::wants_factor(int steps) const {
  return may_factor_ && !is_factor_ &&
         steps > factor_cost_.of_factoring / 2 + kStepsWithFactor * factor_cost_.of_solving;
}

void Preconditioner::use_factor() {
  is_factor_ = true;
  levels_.reset();
}

void Preconditioner::read_moduli() {
  Field const of_place("highfill::moduli", body_.layout.place_count());
  for (auto const& [current_moduli, values] : {std::pair(kCurrentBulk, &bulk_), std::pair(kCurrentShear, &shear_)}) {
    for (std::size_t i = 0; i < body_.blocks.size(); ++i) {
      int const first = body_.blocks[i].material.map.current_moduli;
      if (first != kAbsent)
        read_mean_state(body_.blocks[i], body_.layout.groups()[i].places, first + current_moduli, of_place);
    }
    auto const read = on_host(of_place);
    values->resize(body_.model.mesh.element_count());
    for (int element = 0; element < body_.model.mesh.element_count(); ++element)
      (*values)[element] = read(body_.layout.place_of(element));
  }
  age_ = 0;
}

CoarseProblem Preconditioner::describe() const {
  Mesh const& mesh = body_.model.mesh;
  auto const moduli = [this](int element) {
    ConstitutiveModel const& material =
        body_.blocks[body_.layout.group_of_place(body_.layout.place_of(element))].material;
    return material.map.current_moduli == kAbsent ? material.moduli : Moduli<double>{bulk_[element], shear_[element]};
  };
  CoarseProblem problem{body_.subdomain,
                        body_.layout,
                        body_.active_set(),
                        constraints_.elimination(),
                        {},
                        levels_->source.free,
                        std::vector<bool>(mesh.node_count()),
                        moduli,
                        [this](int element) -> Formulation const& {
                          return body_.blocks[body_.layout.group_of_place(body_.layout.place_of(element))].form;
                        },
                        [this](std::vector<int>& values) { body_.exchange.sum_at_nodes(values); },
                        for_each_on_host};
  for (int place = 0; place < body_.layout.place_count(); ++place) {
    int const element = body_.layout.element_at(place);
    if (body_.layout.place_of(element) != place || !body_.element_active(element)) continue;
    bool const infinite = mesh.kind_at(element).infinite;
    if (!infinite) problem.elements.push_back(element);
    for (int const node : infinite ? mesh.nodes_of_element(element) : Indices()) problem.pinned[node] = true;
  }
  body_.exchange.join(problem.pinned);
  return problem;
}

CoarseLevels::Source Preconditioner::source() const {
  CoarseLevels::Source source{{}, std::vector<bool>(status_.size())};
  for (std::size_t i = 0; i < body_.blocks.size(); ++i) {
    Moduli<double> const own =
        body_.element_active(body_.layout.groups()[i].sample) ? body_.blocks[i].material.moduli : Moduli<double>{};
    source.moduli.insert(source.moduli.end(), {own.bulk, own.shear});
  }
  auto const inverse_mass = on_host(body_.inverse_mass);
  for (std::size_t dof = 0; dof < inverse_mass.size(); ++dof) source.free[dof] = inverse_mass(dof) > 0;
  return source;
}

void Preconditioner::build() {
  CoarseLevels::Source wanted = source();
  if (kept_ != nullptr) {
    if (*kept_ && !is_factor_ && !ranks::any(!((*kept_)->source == wanted))) {
      levels_ = *kept_;
      return;
    }
    kept_->reset();
  }
  levels_ = std::make_shared<CoarseLevels>();
  levels_->source = std::move(wanted);
  CoarseProblem const problem = describe();
  CoarseSpace space(problem);
  if (is_factor_) is_factor_ = may_factor_ = build_factor(problem);
  if (!is_factor_) build_levels(problem, space);
  if (!is_factor_ && kept_ != nullptr) *kept_ = levels_;
  levels_->nodes = uploaded("highfill::coarse_nodes", space.nodes);
  levels_->leaf_of_node = uploaded("highfill::leaf_of_node", space.leaf_of_node);
  std::size_t const leaf_dofs = std::size_t{kDofsPerLeaf} * space.leaf_count();
  levels_->leaves = {
      uploaded("highfill::first_member", space.first_member), uploaded("highfill::members", space.members),
      Field("highfill::leaf_residual", leaf_dofs), Field("highfill::leaf_residual_change", leaf_dofs),
      Field("highfill::leaf_sums", std::size_t{ConjugateSums::kCount} * kDofsPerNode * space.leaf_count())};
  levels_->leaf_motion = Field("highfill::leaf_motion", leaf_dofs);
}

/// The stiffness of infinite elements is not assembled, so its bound at their nodes stands in for it.
bool Preconditioner::build_factor(CoarseProblem const& problem) {
  Field const of_terms = body_.nodal_field("highfill::springs");
  terms_.add_stiffness(of_terms);
  constraints_.lump(of_terms);
  std::vector<double> springs = downloaded(of_terms);
  auto const inverse_mass = on_host(body_.inverse_mass);
  for (int node = 0; node < body_.model.mesh.node_count(); ++node) {
    for (Dof dof = body_.layout.dof_of(node), end = dof + kDofsPerNode; dof < end && problem.pinned[node]; ++dof)
      springs[dof] += problem.free[dof] ? 1 / inverse_mass(dof) : 0;
  }
  factor_ = std::make_unique<SparseFactor>(problem, springs);
  corrected_ = body_.nodal_field("highfill::corrected_residual");
  response_ = body_.nodal_field("highfill::response");
  return factor_->exists();
}

void Preconditioner::build_levels(CoarseProblem const& problem, CoarseSpace& space) const {
  Field const diagonal = body_.nodal_field("highfill::diagonal");
  auto const of_elements = mirror_of(diagonal);
  SparseRows const compliance_rows = find_coarse_compliance(problem, space, of_elements.data());
  send(of_elements, diagonal);
  body_.exchange.sum(diagonal);
  terms_.add_stiffness(diagonal);
  constraints_.lump(diagonal);
  auto const whole = on_host(diagonal);
  for (std::size_t dof = 0; dof < whole.size(); ++dof) {
    CoarseNode& node = space.nodes[dof / kDofsPerNode];
    float const compliance = whole(dof) > 0 && node.functions[0] > 0 ? static_cast<float>(1 / whole(dof)) : 0;
    node.compliance[dof % kDofsPerNode] = std::isnormal(compliance) ? compliance : 0;
  }

  SparseRows const restriction = space.restriction();
  levels_->restriction = SparseOperator(restriction);
  levels_->prolongation = SparseOperator(restriction.transposed());
  levels_->compliance = SparseOperator(compliance_rows);
  levels_->coarse_force = Field("highfill::coarse_force", restriction.row_count());
  levels_->coarse_motion = Field("highfill::coarse_motion", restriction.row_count());
  constexpr std::size_t kModes = kCoarseModes;
  levels_->all_tops = Field(levels_->coarse_force.data(), kModes * space.tops);
  levels_->own_tops = Field(levels_->coarse_force.data() + kModes * space.first_own_top, kModes * space.own_tops);
}

void Preconditioner::start_increment() {
  if (!moduli_vary_ ||
      (age_ >= 0 && age_ <= (is_factor_ ? factor_cost_.of_factoring / factor_cost_.of_solving : kOldestModuli)))
    return;
  read_moduli();
  levels_.reset();
}

std::array<double, ConjugateSums::kCount> Preconditioner::measure(ConjugateFields const& fields) {
  if (!levels_) build();
  age_ += moduli_vary_ ? 1 : 0;
  auto sums = ranks::sums(measure_step(fields, levels_->nodes, levels_->leaves));
  if (is_factor_) std::fill(sums.begin() + ConjugateSums::kByCompliance, sums.end(), 0.0);
  return sums;
}

std::array<double, 2> Preconditioner::apply(ConjugateFields const& fields, double theta) const {
  if (is_factor_) {
    correct_residual(fields, theta, corrected_);
    auto const motion = mirror_of(response_);
    factor_->solve(on_host(corrected_).data(), motion.data());
    send(motion, response_);
    return ranks::sums(response_work(fields, body_.layout.whole().first_foreign, corrected_, response_));
  }
  combine(-theta, levels_->leaves.residual_change, 1, levels_->leaves.residual);
  levels_->restriction.apply(levels_->leaves.residual, levels_->coarse_force);
  if (ranks::count() > 1) upload(ranks::joined(downloaded(levels_->own_tops)), levels_->all_tops);
  levels_->compliance.apply(levels_->coarse_force, levels_->coarse_motion);
  levels_->prolongation.apply(levels_->coarse_motion, levels_->leaf_motion);
  return ranks::sums(coarse_work(levels_->leaf_motion, levels_->leaves));
}

void Preconditioner::move(ConjugateFields const& fields, ConjugateMove const& next) const {
  move_conjugately(fields, levels_->nodes, levels_->leaf_of_node, levels_->leaf_motion,
                   is_factor_ ? response_.data() : nullptr, next);
}

void Preconditioner::serialize(BodyArchive& archive) {
  auto const number = archive.numbers("/iteration/preconditioner");
  number("age", age_);
  number("may_factor", may_factor_);
  number("is_factor", is_factor_);
  if (!moduli_vary_) return;
  archive.of_elements("/iteration/preconditioner/bulk_modulus", bulk_);
  archive.of_elements("/iteration/preconditioner/shear_modulus", shear_);
}

}  // namespace highfill

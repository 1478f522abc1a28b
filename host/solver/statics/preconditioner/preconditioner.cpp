#include "host/solver/statics/preconditioner/preconditioner.hpp"

#include "host/solver/statics/preconditioner/coarse_stiffness.hpp"
#include "kernels/block_fields.hpp"

namespace highfill {
namespace {

/// Moduli that change are measured again after so many steps, which cost far more than that.
constexpr int kOldestModuli = 150;

}  // namespace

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

void Preconditioner::build() {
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
                        std::vector<bool>(status_.size()),
                        std::vector<bool>(mesh.node_count()),
                        moduli,
                        [this](std::vector<int>& values) { body_.exchange.sum_at_nodes(values); },
                        for_each_on_host};
  auto const status = on_host(status_);
  for (std::size_t dof = 0; dof < status.size(); ++dof) problem.free[dof] = status(dof) == kFree;
  for (int place = 0; place < body_.layout.place_count(); ++place) {
    int const element = body_.layout.element_at(place);
    if (body_.layout.place_of(element) != place || !body_.element_active(element)) continue;
    bool const infinite = mesh.kind_at(element).infinite;
    if (!infinite) problem.elements.push_back(element);
    for (int const node : infinite ? mesh.nodes_of_element(element) : Indices()) problem.pinned[node] = true;
  }
  body_.exchange.join(problem.pinned);

  CoarseSpace space(problem);
  CoarseStiffness const stiffness = find_coarse_stiffness(problem, space);
  Field const diagonal = uploaded("highfill::diagonal", stiffness.diagonal);
  body_.exchange.sum(diagonal);
  terms_.add_stiffness(diagonal);
  constraints_.lump(diagonal);
  auto const whole = on_host(diagonal);
  for (std::size_t dof = 0; dof < whole.size(); ++dof) {
    CoarseNode& node = space.nodes[dof / kDofsPerNode];
    float const compliance = whole(dof) > 0 && node.functions[0] > 0 ? static_cast<float>(1 / whole(dof)) : 0;
    node.compliance[dof % kDofsPerNode] = std::isnormal(compliance) ? compliance : 0;
  }

  nodes_ = uploaded("highfill::coarse_nodes", space.nodes);
  leaf_of_node_ = uploaded("highfill::leaf_of_node", space.leaf_of_node);
  std::size_t const leaf_dofs = std::size_t{kDofsPerLeaf} * space.leaf_count();
  leaves_ = {uploaded("highfill::first_member", space.first_member), uploaded("highfill::members", space.members),
             Field("highfill::leaf_residual", leaf_dofs), Field("highfill::leaf_residual_change", leaf_dofs),
             Field("highfill::leaf_sums", std::size_t{ConjugateSums::kCount} * kDofsPerNode * space.leaf_count())};
  SparseRows const restriction = space.restriction();
  restriction_ = SparseOperator(restriction);
  prolongation_ = SparseOperator(restriction.transposed());
  compliance_ = SparseOperator(stiffness.compliance);
  leaf_motion_ = Field("highfill::leaf_motion", leaf_dofs);
  coarse_force_ = Field("highfill::coarse_force", restriction.row_count());
  coarse_motion_ = Field("highfill::coarse_motion", restriction.row_count());
  constexpr std::size_t kModes = kCoarseModes;
  all_tops_ = Field(coarse_force_.data(), kModes * space.tops);
  own_tops_ = Field(coarse_force_.data() + kModes * space.first_own_top, kModes * space.own_tops);
}

void Preconditioner::start_increment() {
  if (!moduli_vary_ || (age_ >= 0 && age_ <= kOldestModuli)) return;
  read_moduli();
  nodes_ = {};
}

std::array<double, ConjugateSums::kCount> Preconditioner::measure(ConjugateFields const& fields) {
  if (nodes_.size() == 0) build();
  age_ += moduli_vary_ ? 1 : 0;

  return ranks::sums(measure_step(fields, nodes_, leaves_));
}

std::array<double, 2> Preconditioner::apply(double theta) const {
  combine(-theta, leaves_.residual_change, 1, leaves_.residual);
  restriction_.apply(leaves_.residual, coarse_force_);
  if (ranks::count() > 1) upload(ranks::joined(downloaded(own_tops_)), all_tops_);
  compliance_.apply(coarse_force_, coarse_motion_);
  prolongation_.apply(coarse_motion_, leaf_motion_);
  return ranks::sums(coarse_work(leaf_motion_, leaves_));
}

void Preconditioner::move(ConjugateFields const& fields, ConjugateMove const& next) const {
  move_conjugately(fields, nodes_, leaf_of_node_, leaf_motion_, next);
}

void Preconditioner::serialize(BodyArchive& archive) {
  archive.numbers("/iteration/preconditioner")("age", age_);
  if (!moduli_vary_) return;
  archive.of_elements("/iteration/preconditioner/bulk_modulus", bulk_);
  archive.of_elements("/iteration/preconditioner/shear_modulus", shear_);
}

}  // namespace highfill

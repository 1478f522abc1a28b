#include "host/solver/statics/collapse_test.hpp"

#include <algorithm>
#include <cmath>

#include "host/model/strength.hpp"
#include "kernels/block_fields.hpp"

namespace highfill {

/// The plastic strain beyond which no material gets any stronger.
double CollapseTest::hardening_reach() const {
  double reach = 0;
  for (Material const& material : problem_.context.model.materials) {
    if (problem_.context.step.is_strength_reduction() && needs_substitute_law(material)) continue;
    for (std::size_t i = 1; i < material.rows.size() && !material.traits.has_rate_table; ++i) {
      if (material.rows[i - 1].slope > 0) reach = std::max(reach, material.rows[i].x);
    }
    if (material.traits.hardens_without_table || material.traits.has_rate_table || material.user.calls_any())
      reach = std::max(reach, controls_.unseen_hardening);
  }
  return reach;
}

double CollapseTest::softest_shear() const {
  Body const& body = problem_.body;
  double shear = kHuge;
  for (std::size_t i = 0; i < body.blocks.size(); ++i) {
    Group const& group = body.layout.groups()[i];
    ConstitutiveModel const& material = body.blocks[i].material;
    if (!body.element_active(group.sample)) continue;
    shear = std::min(
        shear, material.map.current_moduli == kAbsent
                   ? material.moduli.shear
                   : -largest_state(body.blocks[i], group.places, material.map.current_moduli + kCurrentShear, -1));
  }
  return -ranks::largest(-shear);
}

/// Concrete that cracks on soft ground loses nearly all its own stiffness, while the ground still holds it. So the
/// stiffness that is left is compared with the ground's.
double CollapseTest::softness_beside(int flow_place) const {
  Body const& body = problem_.body;
  double const flowing =
      ranks::largest(flow_place < 0 ? 0 : body.blocks[body.layout.group_of_place(flow_place)].material.moduli.shear);
  double softest = kHuge;
  for (std::size_t i = 0; i < body.blocks.size(); ++i) {
    double const own = body.blocks[i].material.moduli.shear;  // 0 where it varies
    if (own > 0 && body.element_active(body.layout.groups()[i].sample)) softest = std::min(softest, own);
  }
  return std::min(1.0, controls_.usual_contrast * -ranks::largest(-softest) / (flowing + kTiny));
}

bool CollapseTest::has_collapsed(EquilibriumRequest const& request, ElementTally const& tally, double size) const {
  // Once the state is being committed in parts, only the displacement since the stall tells how far the soil has gone.
  std::optional<Savepoint> const& stall = problem_.savepoint();
  double const growth = stall ? size / stall->size : 1;
  double const flow = stall ? growth * stall->assessment.largest_flow : tally.largest_flow;
  double const ratio = request.steers ? controls_.ratio_to_steer : controls_.secant_stiffness_ratio;
  bool const has_no_stiffness =
      stall ? growth > controls_.growth_after_stall
            : convergence_.adds_load(request) &&
                  tally.change < squared(ratio * softness_beside(tally.flow_place)) * tally.elastic_change;
  // Before the analysis is ended, hardening and a change of shape get their chance to stop the flow.
  double const reach = std::max(controls_.margin_on_hardening * hardening_reach(),
                                problem_.sweep(Purpose::kTrial).finite_strain ? controls_.unseen_hardening : 0);
  bool const is_large = flow > controls_.strain_of_snap || squared(growth) * tally.elastic_change > tally.carried;
  return flow > controls_.plastic_strain || (has_no_stiffness && (!request.last_chance || (flow > reach && is_large)));
}

bool CollapseTest::is_mechanism(ElementTally const& tally, double size) const {
  return !problem_.savepoint() && tally.change > controls_.elastic_share * tally.elastic_change &&
         std::sqrt(tally.elastic_change / softest_shear()) < controls_.least_frequency * size;
}

bool CollapseTest::is_overdue(EquilibriumRequest const& request) const {
  return !request.last_chance && !request.prescribed && usual_sweeps_ >= controls_.least_usual_sweeps &&
         sweeps() > std::max<long long>(controls_.least_overdue_sweeps, controls_.overdue_factor * usual_sweeps_);
}

void CollapseTest::note_convergence(EquilibriumRequest const& request) {
  if (usual_sweeps_ < controls_.least_usual_sweeps || request.last_chance)
    usual_sweeps_ = std::max(usual_sweeps_, sweeps());
}

void CollapseTest::serialize(BodyArchive& archive) {
  auto const number = archive.numbers("/iteration/collapse");
  number("first_sweep", first_sweep_);
  number("usual_sweeps", usual_sweeps_);
}

}  // namespace highfill

// How relaxation tells that an increment will never reach equilibrium.
#include <algorithm>
#include <cmath>

#include "host/model/strength.hpp"
#include "host/solver/statics/equilibrium.hpp"
#include "kernels/block_fields.hpp"

namespace highfill {
namespace {

/// Soil runs away if its secant stiffness is below this share of the elastic one while it flows.
constexpr double kLimp = 0.01;

/// The plastic strain beyond which no material gets any stronger.
double hardening_reach(Model const& model, Step const& step) {
  double reach = 0;
  for (Material const& material : model.materials) {
    if (step.is_strength_reduction() && needs_substitute_law(material)) continue;
    for (std::size_t i = 1; i < material.rows.size() && material.parameters.rates.count == 0; ++i) {
      if (material.rows[i - 1].slope > 0) reach = std::max(reach, material.rows[i].x);
    }
    // These harden with no table, or in ways that cannot be seen.
    if (material.needs_void_ratio() || material.user.calls_any() || material.parameters.rates.count > 0)
      reach = std::max(reach, 0.1);
  }
  return reach;
}

}  // namespace

double Relaxation::softest_shear() const {
  Body const& body = context_.body;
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

/// Hinged or joined by equations, a part can move with no strain that grows with it, and has no frequency left.
bool Relaxation::is_mechanism(ElementTally const& tally, double size) const {
  constexpr double kLeastFrequency = 1e-6;
  return !savepoint_ && tally.change > 0.25 * tally.elastic_change &&
         std::sqrt(tally.elastic_change / softest_shear()) < kLeastFrequency * size;
}

/// A load that is all but the limit load takes for ever to tell, and loads on either side of it tell sooner.
bool Relaxation::overdue(Request const& request) const {
  return !request.last_chance && !request.prescribed && usual_sweeps_ >= 10 &&
         context_.report.force_evaluations - first_sweep_ > std::max(5000LL, 20 * usual_sweeps_);
}

bool Relaxation::runs_away(Request const& request, ElementTally const& tally, double size) const {
  // Once the state is being committed, only the displacement since the stall still tells how far the soil has gone.
  double const growth = savepoint_ ? size / savepoint_->size : 1;
  double const flow = savepoint_ ? growth * savepoint_->assessment.largest_flow : tally.largest_flow;
  bool const limp =
      savepoint_ ? growth > 10 : adds_load(request) && tally.change < squared(kLimp) * tally.elastic_change;
  // Before the analysis is ended, hardening and a change of shape get their chance to stop the flow.
  double const reach =
      std::max(2 * hardening_reach(context_.model, context_.step), sweep(Purpose::kTrial).finite_strain ? 0.1 : 0);
  return flow > 1 || (limp && (!request.last_chance || flow > reach));
}

}  // namespace highfill

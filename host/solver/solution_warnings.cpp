#include "host/solver/solution_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "host/solver/state/norms.hpp"
#include "kernels/block_fields.hpp"

namespace highfill {

void SolutionWarnings::raise_on_caps(StepContext const& context) {
  static_assert(Cap::kCompaction == Clay::kCompaction);
  Body const& body = context.body;
  std::vector<Material> const& materials = context.model.materials;
  std::vector<bool> spent(materials.size());
  for (std::size_t i = 0; i < body.blocks.size(); ++i) {
    Group const& group = body.layout.groups()[i];
    Material const& material = context.model.material_of(group.sample);
    if (material.traits.compaction != kAbsent && body.element_active(group.sample) &&
        largest_state(body.blocks[i], group.places, material.traits.compaction) >
            std::max(material.rows.back().x, material.traits.initial_compaction))
      spent[context.model.material_of_element[group.sample]] = true;
  }
  spent = ranks::any(spent);
  spent_caps_.resize(materials.size());
  for (std::size_t i = 0; i < materials.size(); ++i) {
    if (!spent[i] || std::exchange(spent_caps_[i], 1) != 0) continue;
    Material const& material = materials[i];
    context.warn(
        fmt::format("material {} has passed the last line of its *{} HARDENING, {:g}, and compacts without limit; "
                    "extend the table",
                    material.name, material.compaction_keyword(), material.rows.back().y));
  }
}

void SolutionWarnings::raise_on_hourglassing(StepContext const& context) {
  Body const& body = context.body;
  // Work against initial stress has either sign, so the stored energy gives the scale as well.
  Energies const& energies = body.energies;
  double const scale = std::max({std::abs(energies.stress_work), std::abs(energies.elastic_work), energies.kinetic});
  // Under assumed strain this is the energy of bending, which is exact until the material yields.
  constexpr double kMostShare = 0.1, kMostShareOfBending = 1;
  bool const bends = ranks::any(std::any_of(body.blocks.begin(), body.blocks.end(),
                                            [](ElementBlock const& block) { return block.form.assumed_strain; }));
  bool const yields =
      context.model.any_material([](Material const& own) { return !own.parameters.is<NoPlasticity>(); });
  if (hourglassing_ || (bends && !yields)) return;
  if (energies.hourglass_work <= (bends ? kMostShareOfBending : kMostShare) * scale) return;
  if (largest_motion(body, body.displacement).size <= 1e-9 * body.subdomain.box().diagonal()) return;  // rounding
  hourglassing_ = true;
  context.warn(fmt::format(
      "hourglass energy is {:.0f} % of the internal energy; refine the mesh, spread point loads or use C3D8",
      100 * energies.hourglass_work / (scale + energies.hourglass_work)));
}

void SolutionWarnings::serialize(Archive& archive) {
  // The group has the name that format 1 gave it.
  archive.numbers("/doubts")("hourglassing", hourglassing_);
  archive.list("/doubts/spent_caps", spent_caps_);
}

}  // namespace highfill

#include "host/solver/state/device_materials.hpp"

#include "host/support/errors.hpp"

namespace highfill {

DeviceMaterials::DeviceMaterials(Subdomain const& subdomain, Layout const& layout)
    : model_(subdomain.model()), centre_(subdomain.origin()) {
  for (Material const& material : model_.materials) {
    tables_.push_back(uploaded("highfill::hardening", material.rows));
    grids_.push_back(uploaded("highfill::field_grid", material.grid_numbers));
    constitutions_.push_back(material.constitutive_model(tables_.back().data(), grids_.back().data()));
    point_laws_.emplace_back(material);
    if (!material.user.calls_any()) continue;
    if (device().like_gpu)
      throw InputError("material " + material.name + " has user subroutines, which run only with --backend openmp",
                       Known::kToAllRanks);
    for (int place = static_cast<int>(labels_.size()); place < layout.place_count(); ++place)
      labels_.push_back(model_.element_number(layout.element_at(place)));
  }
}

HostMaterial DeviceMaterials::on_host(int material) const {
  if (!model_.materials[material].user.calls_any()) return {};
  return {&point_laws_[material], labels_.data(), vector_of(centre_)};
}

}  // namespace highfill

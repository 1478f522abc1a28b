// The materials as the kernels take them.
#pragma once

#include <deque>
#include <vector>

#include "host/solver/state/layout.hpp"
#include "host/user/point_law.hpp"
#include "kernels/device_array.hpp"

namespace highfill {

class DeviceMaterials {
 public:
  DeviceMaterials(Subdomain const& subdomain, Layout const& layout);

  ConstitutiveModel const& constitutive_model(int material) const { return constitutions_[material]; }
  HostMaterial on_host(int material) const;
  PointLaw const& point_law(int material) const { return point_laws_[material]; }

 private:
  Model const& model_;
  Point centre_;
  std::vector<DeviceArray<TableRow>> tables_;
  std::vector<Field> grids_;
  std::vector<ConstitutiveModel> constitutions_;
  std::deque<PointLaw> point_laws_;
  std::vector<int> labels_;  // by place, if a material needs them
};

}  // namespace highfill

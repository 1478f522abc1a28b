#include "kernels/material_points.hpp"

namespace highfill {

void BufferedLaw::update(MaterialPoint<Pack>* points, int count) const {
  std::visit([=](auto const& law) { FusedLaw<std::decay_t<decltype(law)>>{law}.update(points, count); }, law_);
}

}  // namespace highfill

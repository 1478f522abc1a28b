#include "materials/point_update.hpp"

namespace highfill {

template void update_points(ConstitutiveModel const& material, Clock const& clock, MaterialPoint<Pack>* points,
                            int count);

}  // namespace highfill

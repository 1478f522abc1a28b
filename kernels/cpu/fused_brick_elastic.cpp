#include "kernels/cpu/fused_brick.hpp"

namespace highfill {

template RunKernel fused_brick_kernel<FusedLaw<Elastic>>(ElementBlock const& block, ElementSweep const& sweep);

}  // namespace highfill

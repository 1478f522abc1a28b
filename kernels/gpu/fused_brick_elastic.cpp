#include "kernels/gpu/fused_brick.hpp"

namespace highfill {

template ThreadKernel fused_brick_threads<Elastic>(ElementSweep const& sweep);

}  // namespace highfill

#include "kernels/cpu/fused_brick.hpp"

namespace highfill {

template RunKernel fused_brick_kernel<BufferedLaw>(ElementSweep const& sweep);

}  // namespace highfill

#include "kernels/device_array.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace highfill {
namespace {

struct WriteValues {
  static constexpr std::size_t kMost = 32;

  double values[kMost];
  double* to;

  KOKKOS_INLINE_FUNCTION void operator()(std::size_t i) const { to[i] = values[i]; }
};

}  // namespace

void set_values(std::vector<double> const& values, Field const& array) {
  for (std::size_t first = 0; first < values.size(); first += WriteValues::kMost) {
    std::size_t const count = std::min(WriteValues::kMost, values.size() - first);
    WriteValues write{{}, array.data() + first};
    std::copy_n(&values[first], count, write.values);
    for_each_index("highfill::set_values", count, write);
  }
}

void for_each_on_host(int count, std::function<void(int)> const& body) {
  for_each_in_range(count, [&body](std::size_t i) { body(static_cast<int>(i)); });
}

void copy_aside(void* to, void const* from, std::size_t bytes) {
#if defined(KOKKOS_ENABLE_CUDA)
  // Kokkos may be called from one thread only. A stream that does not block lets the kernels go on.
  cudaPointerAttributes source{};
  cudaStream_t stream = nullptr;
  cudaError_t error = cudaPointerGetAttributes(&source, from);
  if (error == cudaSuccess) error = cudaSetDevice(source.device);
  if (error == cudaSuccess) error = cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking);
  if (error == cudaSuccess) error = cudaMemcpyAsync(to, from, bytes, cudaMemcpyDeviceToHost, stream);
  if (error == cudaSuccess) error = cudaStreamSynchronize(stream);
  if (stream != nullptr) cudaStreamDestroy(stream);
  if (error != cudaSuccess)
    throw std::runtime_error(std::string("copying from the GPU failed: ") + cudaGetErrorString(error));
#else
  std::memcpy(to, from, bytes);
#endif
}

}  // namespace highfill

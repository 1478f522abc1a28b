#include "host/solver/runtime.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "host/parallel/launch.hpp"
#include "host/solver/state/body.hpp"
#include "host/support/machine.hpp"

namespace highfill {

#if defined(KOKKOS_ENABLE_CUDA)

namespace {

__global__ void empty_kernel() {}

/// The ranks on a machine take its GPUs in turn.
int own_gpu() {
  int count = 0;
  return cudaGetDeviceCount(&count) == cudaSuccess && count > 0 ? this_launch().local_rank % count : 0;
}

}  // namespace

std::string obstacle_to_gpu() {
  int driver = 0, count = 0;
  if (cudaDriverGetVersion(&driver) != cudaSuccess || driver == 0) return "no NVIDIA driver is installed";
  cudaDeviceProp properties{};
  cudaError_t error = cudaGetDeviceCount(&count);
  if (error == cudaSuccess) error = cudaSetDevice(own_gpu());
  if (error == cudaSuccess) error = cudaGetDeviceProperties(&properties, own_gpu());
  if (error != cudaSuccess) return cudaGetErrorString(error);

  // Kokkos insists on code made for the device's own generation.
  cudaFuncAttributes kernel{};
  error = cudaFuncGetAttributes(&kernel, empty_kernel);
  if (error == cudaErrorNoKernelImageForDevice || error == cudaErrorInvalidDeviceFunction ||
      (error == cudaSuccess && kernel.ptxVersion / 10 != properties.major)) {
    return fmt::format("this program was not built for the {}; build it with --cuda-arch {}{}", properties.name,
                       properties.major, properties.minor);
  }
  return error == cudaSuccess ? "" : cudaGetErrorString(error);
}

std::string Runtime::device_name() { return Kokkos::Cuda().cuda_device_prop().name; }

std::size_t Runtime::free_device_bytes() {
  std::size_t free = 0, total = 0;
  cudaMemGetInfo(&free, &total);
  return free;
}

#else

namespace {

int own_gpu() { return 0; }

}  // namespace

std::string obstacle_to_gpu() { return "this build has no CUDA back end (tools/build --cuda makes one)"; }

std::string Runtime::device_name() { return processor_name(); }

std::size_t Runtime::free_device_bytes() { return 0; }

#endif

namespace {

bool& acceleration_wanted() {
  static bool wanted = true;
  return wanted;
}

Accuracy& accuracy_wanted() {
  static Accuracy wanted;
  return wanted;
}

}  // namespace

bool built_for_cuda() { return kOnGpu; }

void expect_room(Model const& model, int sharers) {
  expect_room(memory_needed(model, Runtime::backend()),
              {available_memory_bytes(sharers), Runtime::free_device_bytes()});
}

Runtime::Runtime(int threads) {
  // The environment is the one way to set these that every Kokkos from 3.4 to 5 shares.
  if (threads > 0) setenv("KOKKOS_NUM_THREADS", std::to_string(threads).c_str(), 1);
  if (kOnGpu) setenv("KOKKOS_DEVICE_ID", std::to_string(own_gpu()).c_str(), 1);
  setenv("KOKKOS_DISABLE_WARNINGS", "1", 0);
  int count = 1;
  std::string name = "highfill";
  char* arguments[] = {name.data(), nullptr};
  Kokkos::initialize(count, arguments);
}

Runtime::~Runtime() { Kokkos::finalize(); }

Backend Runtime::use(Backend backend) {
  if ((backend == Backend::kCuda) != kOnGpu)
    throw std::logic_error("this build has no " + name_of(backend) + " back end");
  Backend const before = Runtime::backend();
  device().like_gpu = backend != Backend::kOpenMP;
  return before;
}

bool Runtime::accelerate(bool wanted) { return std::exchange(acceleration_wanted(), wanted); }

Accuracy Runtime::aim_for(Accuracy const& wanted) { return std::exchange(accuracy_wanted(), wanted); }

Accuracy Runtime::accuracy() { return accuracy_wanted(); }

bool Runtime::accelerates() { return acceleration_wanted(); }

Backend Runtime::backend() {
  return kOnGpu ? Backend::kCuda : device().like_gpu ? Backend::kEmulatedGpu : Backend::kOpenMP;
}

int Runtime::threads() { return Kokkos::DefaultHostExecutionSpace().concurrency(); }

Traffic Runtime::traffic() { return {device().launches, device().copies}; }

double Runtime::memory_bandwidth() {
  constexpr std::size_t kCount = std::size_t{1} << 25;  // 268 MB each, far beyond the caches
  Field const x = zero_field("highfill::bandwidth", kCount), y = zero_field("highfill::bandwidth", kCount);
  double best = kHuge;
  for (int repeat = 0; repeat < 5; ++repeat) {
    Stopwatch const watch;
    combine(1, x, 1, y);
    Kokkos::fence();
    best = std::min(best, watch.seconds());
  }
  return 3 * sizeof(double) * kCount / best;
}

}  // namespace highfill

#define OMPI_SKIP_MPICXX
#define MPICH_SKIP_MPICXX
#include <fmt/format.h>
#include <mpi.h>
#if defined(OPEN_MPI)
#include <mpi-ext.h>
#endif

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <thread>

#include "host/parallel/launch.hpp"
#include "host/parallel/messages.hpp"
#include "host/support/text.hpp"

namespace highfill::ranks {
namespace {

constexpr int kDataTag = 0, kAlarmTag = 1;

/// MPI counts in ints.
constexpr std::size_t kLongestMessage = std::size_t{1} << 30;

struct Alarm {
  ExitCode code = kMachineFailed;
  char message[2000] = {};
};

struct World {
  bool started = false;
  int own = 0, count = 1;
  Alarm alarm;
  MPI_Request listening = MPI_REQUEST_NULL;
} world;

}  // namespace

void start() {
  if (this_launch().alone) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  world.started = true;
  MPI_Comm_rank(MPI_COMM_WORLD, &world.own);
  MPI_Comm_size(MPI_COMM_WORLD, &world.count);
  if (first())
    MPI_Irecv(&world.alarm, sizeof(Alarm), MPI_BYTE, MPI_ANY_SOURCE, kAlarmTag, MPI_COMM_WORLD, &world.listening);
}

void finish() {
  if (!world.started) return;
  if (world.listening != MPI_REQUEST_NULL) {
    MPI_Cancel(&world.listening);
    MPI_Wait(&world.listening, MPI_STATUS_IGNORE);
  }
  MPI_Finalize();
  world = {};
}

void abandon(Failure const& failure) {
  if (count() == 1) return finish();
  if (!first()) {
    Alarm alarm{failure.code(), {}};
    fmt::format_to_n(alarm.message, sizeof alarm.message - 1, "{}{}",
                     failure.code() == kMachineFailed ? fmt::format("rank {}: ", own()) : "", failure.what());
    MPI_Request sent = MPI_REQUEST_NULL;
    MPI_Isend(&alarm, sizeof alarm, MPI_BYTE, 0, kAlarmTag, MPI_COMM_WORLD, &sent);
    // Rank 0 may be busy with a large file. Should it never answer, this one speaks.
    for (int tenths = 0, done = 0; tenths < 3000; ++tenths) {
      MPI_Test(&sent, &done, MPI_STATUS_IGNORE);
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    fmt::print(stderr, "error: {}\n", alarm.message);
  }
  MPI_Abort(MPI_COMM_WORLD, failure.code());
}

int own() { return world.own; }
int count() { return world.count; }

bool reach_device_memory() {
  if (char const* const chosen = std::getenv("HIGHFILL_GPU_AWARE_MPI")) return parse_integer(chosen).value_or(0) != 0;
#if defined(MPIX_CUDA_AWARE_SUPPORT) && MPIX_CUDA_AWARE_SUPPORT
  return world.started && MPIX_Query_cuda_support() != 0;
#else
  return false;
#endif
}

struct Mail::Requests {
  std::vector<MPI_Request> pending;
  std::vector<int> sizes, starts;  // of a gather

  MPI_Request* next() { return &pending.emplace_back(); }
};

Mail::Mail() : requests_(std::make_unique<Requests>()) {}
Mail::~Mail() = default;

void Mail::send(int to, void const* data, std::size_t bytes) {
  for (std::size_t at = 0; at < bytes; at += kLongestMessage) {
    MPI_Isend(static_cast<char const*>(data) + at, static_cast<int>(std::min(kLongestMessage, bytes - at)), MPI_BYTE,
              to, kDataTag, MPI_COMM_WORLD, requests_->next());
  }
}

void Mail::receive(int from, void* data, std::size_t bytes) {
  for (std::size_t at = 0; at < bytes; at += kLongestMessage) {
    MPI_Irecv(static_cast<char*>(data) + at, static_cast<int>(std::min(kLongestMessage, bytes - at)), MPI_BYTE, from,
              kDataTag, MPI_COMM_WORLD, requests_->next());
  }
}

void Mail::gather(void const* data, void* all, std::vector<int> const& sizes) {
  requests_->sizes = requests_->starts = sizes;
  std::exclusive_scan(sizes.begin(), sizes.end(), requests_->starts.begin(), 0);
  MPI_Iallgatherv(data, sizes[own()], MPI_BYTE, all, requests_->sizes.data(), requests_->starts.data(), MPI_BYTE,
                  MPI_COMM_WORLD, requests_->next());
}

void Mail::gather(void const* data, void* all, int size) {
  MPI_Iallgather(data, size, MPI_BYTE, all, size, MPI_BYTE, MPI_COMM_WORLD, requests_->next());
}

void Mail::poll() {
  int done = 0;
  MPI_Testall(static_cast<int>(requests_->pending.size()), requests_->pending.data(), &done, MPI_STATUSES_IGNORE);
}

void Mail::wait() {
  for (MPI_Request request : requests_->pending) {
    if (request == MPI_REQUEST_NULL) continue;
    MPI_Request either[] = {request, world.listening};
    int which = 0;
    MPI_Waitany(2, either, &which, MPI_STATUS_IGNORE);
    if (which == 0) continue;
    world.listening = MPI_REQUEST_NULL;
    throw Failure(world.alarm.code, world.alarm.message);
  }
  requests_->pending.clear();
}

}  // namespace highfill::ranks

// For a build without MPI. With one rank, nothing is ever sent.
#include <stdexcept>

#include "host/parallel/launch.hpp"
#include "host/parallel/messages.hpp"

namespace highfill::ranks {
namespace {

[[noreturn]] void nobody() { throw std::logic_error("there is no other rank"); }

}  // namespace

void start() {
  if (!this_launch().alone)
    throw InputError("this build has no MPI; run it on one rank, or build it with -DHIGHFILL_MPI=ON");
}

void finish() {}
void abandon(Failure const& /*failure*/) {}
int own() { return 0; }
int count() { return 1; }
bool reach_device_memory() { return false; }

struct Mail::Requests {};

Mail::Mail() = default;
Mail::~Mail() = default;
void Mail::send(int /*to*/, void const* /*data*/, std::size_t /*bytes*/) { nobody(); }
void Mail::receive(int /*from*/, void* /*data*/, std::size_t /*bytes*/) { nobody(); }
void Mail::gather(void const* /*data*/, void* /*all*/, std::vector<int> const& /*sizes*/) { nobody(); }
void Mail::gather(void const* /*data*/, void* /*all*/, int /*size*/) { nobody(); }
void Mail::poll() {}
void Mail::wait() {}

}  // namespace highfill::ranks

// The little of MPI that is needed. Until start(), and in a build without MPI, there is one rank.
//
// Rank 0 alone speaks and writes files. Whenever it waits, it also listens for the failure of another rank, and then
// throws that failure as its own.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "host/support/errors.hpp"

namespace highfill::ranks {

/// Starts MPI if a launcher started this process among others.
void start();

/// For all ranks together, when they have finished or have all failed alike.
void finish();

/// For a failure that the other ranks know nothing of. Rank 0, which has reported it, ends them all; any other rank
/// hands it to rank 0. It returns only where there is one rank.
void abandon(Failure const& failure);

int own();
int count();
inline bool first() { return own() == 0; }

/// Whether buffers may lie in a GPU's memory.
bool reach_device_memory();

/// Messages in flight. Between two ranks they arrive in order, and the receiver knows their size.
class Mail {
 public:
  Mail();
  Mail(Mail const&) = delete;
  Mail& operator=(Mail const&) = delete;
  ~Mail();

  void send(int to, void const* data, std::size_t bytes);
  void receive(int from, void* data, std::size_t bytes);

  /// Gives every rank the bytes of each, end to end. All must call it, with every rank's size or with one for all.
  void gather(void const* data, void* all, std::vector<int> const& sizes);
  void gather(void const* data, void* all, int size);

  /// Lets them get on.
  void poll();
  void wait();

 private:
  struct Requests;
  std::unique_ptr<Requests> requests_;
};

}  // namespace highfill::ranks

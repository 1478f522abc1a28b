// Sums over the ranks that hold a node. Each of them then moves the node by itself, to the same bits, so that a sweep
// needs one exchange. All ranks make these calls together; for a rank that is alone they do nothing.
#pragma once

#include "host/parallel/messages.hpp"
#include "host/solver/state/layout.hpp"
#include "kernels/shared_nodes.hpp"

namespace highfill {

class Exchange : public Neighbours {
 public:
  Exchange(Subdomain const& subdomain, Layout const& layout);

  void send(double const* force) override;
  void poll() override { mail_.poll(); }
  void receive(double* force) override;
  SweepTally total(SweepTally const& own) override;

  // Of nodal arrays, on the device and on the host.
  void sum(Field const& field, NodalShape shape = {});
  void sum(std::vector<double>& values, NodalShape shape = {});

  /// Clears the nodes that other ranks own, so that a sum gives them their owners' values.
  void clear_foreign(Field const& field, NodalShape shape = {}) const;

  /// For each of the part's nodes: the sum of a number, and whether a flag is raised anywhere.
  void sum_at_nodes(std::vector<int>& values);
  void join(std::vector<bool>& flags);

 private:
  // These take the part of an array that starts at the first shared node.
  void post(double const* shared, NodalShape shape);
  void collect(double* shared, NodalShape shape);
  void sum_shared_part(std::vector<double>& shared, NodalShape shape);

  void make_buffers(int width);

  std::vector<Neighbour> const& neighbours_;
  Layout const& layout_;
  Dof first_shared_;
  SharedNodes shared_;
  Field outgoing_, incoming_;
  HostArray<double> staged_out_, staged_in_;  // empty where MPI can reach the device's own
  ranks::Mail mail_;
};

}  // namespace highfill

#include "host/solver/state/exchange.hpp"

#include <algorithm>
#include <tuple>

#include "host/parallel/ranks.hpp"

namespace highfill {

Exchange::Exchange(Subdomain const& subdomain, Layout const& layout)
    : neighbours_(subdomain.neighbours()), layout_(layout), first_shared_(layout.whole().first_shared) {
  std::vector<Dof> sent, nodes;
  std::vector<std::tuple<Dof, int, int>> entries;  // the node, the rank and the term
  for (Neighbour const& neighbour : neighbours_) {
    for (int const node : neighbour.nodes) {
      Dof const dof = layout.dof_of(node) - first_shared_;
      entries.emplace_back(dof, neighbour.rank, static_cast<int>(sent.size()));
      entries.emplace_back(dof, ranks::own(), SharedNodes::kOwn);
      sent.push_back(dof);
    }
  }
  std::sort(entries.begin(), entries.end());
  entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
  std::vector<int> first_term, terms;
  for (auto const& [dof, rank, term] : entries) {
    if (nodes.empty() || nodes.back() != dof) {
      nodes.push_back(dof);
      first_term.push_back(static_cast<int>(terms.size()));
    }
    terms.push_back(term);
  }
  first_term.push_back(static_cast<int>(terms.size()));
  shared_ = {uploaded("highfill::sent_nodes", sent), uploaded("highfill::shared_nodes", nodes),
             uploaded("highfill::first_term", first_term), uploaded("highfill::terms", terms)};
  outgoing_ = Field("highfill::outgoing", 3 * sent.size());
  incoming_ = Field("highfill::incoming", 3 * sent.size());
  if (!device().like_gpu || ranks::reach_device_memory()) return;
  staged_out_ = mirror_of(outgoing_);
  staged_in_ = mirror_of(incoming_);
}

void Exchange::post(double const* shared) {
  if (neighbours_.empty()) return;
  bool const staged = staged_out_.size() > 0;
  pack_shared(shared_, shared, outgoing_);
  staged ? Kokkos::deep_copy(staged_out_, outgoing_) : Kokkos::fence();
  double *in = staged ? staged_in_.data() : incoming_.data(), *out = staged ? staged_out_.data() : outgoing_.data();
  for (Neighbour const& neighbour : neighbours_) {
    std::size_t const count = 3 * neighbour.nodes.size();
    mail_.receive(neighbour.rank, in, count * sizeof(double));
    mail_.send(neighbour.rank, out, count * sizeof(double));
    in += count;
    out += count;
  }
}

void Exchange::collect(double* shared) {
  if (neighbours_.empty()) return;
  mail_.wait();
  if (staged_in_.size() > 0) highfill::send(staged_in_, incoming_);
  sum_shared(shared_, incoming_, shared);
}

void Exchange::send(double const* force) { post(force + first_shared_); }

void Exchange::receive(double* force) { collect(force + first_shared_); }

SweepTally Exchange::total(SweepTally const& own) {
  std::vector<SweepTally> tallies = ranks::from_each(own);
  SweepTally sum;
  for (int rank = 0; rank < ranks::count(); ++rank) {
    if (rank != ranks::own()) tallies[rank].elements.fault_place = tallies[rank].elements.flow_place = -1;
    sum.add(tallies[rank]);
  }
  return sum;
}

void Exchange::sum(Field const& field) {
  send(field.data());
  receive(field.data());
}

void Exchange::sum_shared_dofs(std::vector<double>& shared) {
  if (neighbours_.empty()) return;
  Field const on_device = uploaded("highfill::shared_slots", shared);
  post(on_device.data());
  collect(on_device.data());
  shared = downloaded(on_device);
}

void Exchange::sum(std::vector<double>& dofs) {
  std::vector<double> shared(dofs.begin() + first_shared_, dofs.end());
  sum_shared_dofs(shared);
  std::copy(shared.begin(), shared.end(), dofs.begin() + first_shared_);
}

void Exchange::clear_foreign(Field const& field) const {
  Schedule const& whole = layout_.whole();
  if (whole.first_foreign < whole.end_dof)
    Kokkos::deep_copy(Field(field.data() + whole.first_foreign, whole.end_dof - whole.first_foreign), -0.0);
}

void Exchange::sum_at_nodes(std::vector<int>& values) {
  std::vector<double> shared(layout_.dof_count() - first_shared_);
  for (Neighbour const& neighbour : neighbours_) {
    for (int const node : neighbour.nodes) shared[layout_.dof_of(node) - first_shared_] = values[node];
  }
  sum_shared_dofs(shared);
  for (Neighbour const& neighbour : neighbours_) {
    for (int const node : neighbour.nodes)
      values[node] = static_cast<int>(shared[layout_.dof_of(node) - first_shared_]);
  }
}

void Exchange::join(std::vector<bool>& flags) {
  if (neighbours_.empty()) return;
  std::vector<int> counts(flags.begin(), flags.end());
  sum_at_nodes(counts);
  flags.assign(counts.begin(), counts.end());
}

}  // namespace highfill

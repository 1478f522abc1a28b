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
  make_buffers(NodalShape().width);
}

void Exchange::make_buffers(int width) {
  outgoing_ = Field("highfill::outgoing", shared_.sent.size() * width);
  incoming_ = Field("highfill::incoming", outgoing_.size());
  if (!device().like_gpu || ranks::reach_device_memory()) return;
  staged_out_ = mirror_of(outgoing_);
  staged_in_ = mirror_of(incoming_);
}

void Exchange::post(double const* shared, NodalShape shape) {
  if (neighbours_.empty()) return;
  if (shared_.sent.size() * shape.width > outgoing_.size()) make_buffers(shape.width);
  bool const staged = staged_out_.size() > 0;
  pack_shared(shared_, shape, shared, outgoing_);
  if (staged) {
    Kokkos::deep_copy(staged_out_, outgoing_);
  } else {
    Kokkos::fence();
  }
  double *in = staged ? staged_in_.data() : incoming_.data(), *out = staged ? staged_out_.data() : outgoing_.data();
  for (Neighbour const& neighbour : neighbours_) {
    std::size_t const count = neighbour.nodes.size() * shape.width;
    mail_.receive(neighbour.rank, in, count * sizeof(double));
    mail_.send(neighbour.rank, out, count * sizeof(double));
    in += count;
    out += count;
  }
}

void Exchange::collect(double* shared, NodalShape shape) {
  if (neighbours_.empty()) return;
  mail_.wait();
  if (staged_in_.size() > 0) highfill::send(staged_in_, incoming_);
  sum_shared(shared_, shape, incoming_, shared);
}

void Exchange::send(double const* force) { post(force + first_shared_, {}); }

void Exchange::receive(double* force) { collect(force + first_shared_, {}); }

SweepTally Exchange::total(SweepTally const& own) {
  std::vector<SweepTally> tallies = ranks::from_each(own);
  SweepTally sum;
  for (int rank = 0; rank < ranks::count(); ++rank) {
    if (rank != ranks::own()) tallies[rank].elements.fault_place = tallies[rank].elements.flow_place = -1;
    sum.add(tallies[rank]);
  }
  return sum;
}

void Exchange::sum(Field const& field, NodalShape shape) {
  double* const shared = field.data() + shape.start_of(first_shared_);
  post(shared, shape);
  collect(shared, shape);
}

void Exchange::sum_shared_part(std::vector<double>& shared, NodalShape shape) {
  if (neighbours_.empty()) return;
  Field const on_device = uploaded("highfill::shared_part", shared);
  post(on_device.data(), shape);
  collect(on_device.data(), shape);
  shared = downloaded(on_device);
}

void Exchange::sum(std::vector<double>& values, NodalShape shape) {
  auto const first = values.begin() + static_cast<std::ptrdiff_t>(shape.start_of(first_shared_));
  std::vector<double> shared(first, values.end());
  sum_shared_part(shared, shape);
  std::copy(shared.begin(), shared.end(), first);
}

void Exchange::clear_foreign(Field const& field, NodalShape shape) const {
  std::size_t const first = shape.start_of(layout_.whole().first_foreign),
                    end = shape.start_of(layout_.whole().end_dof);
  if (first < end) Kokkos::deep_copy(Field(field.data() + first, end - first), -0.0);
}

void Exchange::sum_at_nodes(std::vector<int>& values) {
  constexpr NodalShape kScalar = NodalShape::of_width(1);
  auto const place = [&](int node) { return kScalar.start_of(layout_.dof_of(node) - first_shared_); };
  std::vector<double> shared(kScalar.start_of(layout_.dof_count() - first_shared_));
  for (Neighbour const& neighbour : neighbours_) {
    for (int const node : neighbour.nodes) shared[place(node)] = values[node];
  }
  sum_shared_part(shared, kScalar);
  for (Neighbour const& neighbour : neighbours_) {
    for (int const node : neighbour.nodes) values[node] = static_cast<int>(shared[place(node)]);
  }
}

void Exchange::join(std::vector<bool>& flags) {
  if (neighbours_.empty()) return;
  std::vector<int> counts(flags.begin(), flags.end());
  sum_at_nodes(counts);
  flags.assign(counts.begin(), counts.end());
}

}  // namespace highfill

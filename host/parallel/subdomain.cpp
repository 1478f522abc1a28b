#include "host/parallel/subdomain.hpp"

#include "host/parallel/ranks.hpp"
#include "host/parallel/serialization.hpp"
#include "host/parallel/workload.hpp"
#include "host/support/machine.hpp"

namespace highfill {

Subdomain::Subdomain(Model const* whole) : whole_(whole) {
  if (ranks::first()) extent_ = {bounding_box(whole->mesh), whole->mesh.node_count(), whole->mesh.element_count()};
  if (ranks::count() == 1) return;
  extent_ = ranks::from_each(extent_)[0];
  if (ranks::first()) {
    division_.emplace(*whole, partition_mesh(whole->mesh, workload_of(*whole), ranks::count()));
    for (int rank = 1; rank < ranks::count(); ++rank) ranks::send(rank, serialize_part(division_->part(rank)));
    part_ = division_->part(0);
  } else {
    part_ = deserialize_part(ranks::receive<char>(0));
  }
  foreign_.resize(part_->nodes.size());
  for (Neighbour const& neighbour : part_->neighbours) {
    if (neighbour.rank > ranks::own()) break;
    for (int const node : neighbour.nodes) foreign_[node] = true;
  }
  release_free_memory();
}

int Subdomain::first_from(Site site, int whole_index) const {
  if (!part_) return whole_index;
  std::vector<int> const& own = members(site);
  return static_cast<int>(std::lower_bound(own.begin(), own.end(), whole_index) - own.begin());
}

}  // namespace highfill

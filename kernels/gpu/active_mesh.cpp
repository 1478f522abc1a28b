#include "kernels/gpu/active_mesh.hpp"

#include <thrust/copy.h>
#include <thrust/count.h>
#include <thrust/execution_policy.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/sort.h>
#include <thrust/transform_scan.h>

namespace highfill {
namespace {

#if defined(KOKKOS_ENABLE_CUDA)
auto on_device() { return thrust::cuda::par.on(Kokkos::Cuda().cuda_stream()); }
#else
static_assert(THRUST_DEVICE_SYSTEM == THRUST_DEVICE_SYSTEM_OMP, "Thrust must use its OpenMP system in a CPU build");
auto on_device() { return thrust::omp::par; }
#endif

struct IsOfKind {
  int const* kind_of_block;
  int kind;
  HIGHFILL_INLINE bool operator()(Run const& pack) const { return kind_of_block[pack.block] == kind; }
};

/// Of the pack at an index; none for the index past the last, which the scan turns into the total.
struct CornerCount {
  ElementBlock const* blocks;
  Run const* packs;
  unsigned count;
  HIGHFILL_INLINE unsigned operator()(unsigned i) const {
    return i < count ? blocks[packs[i].block].nodes * packs[i].count : 0;
  }
};

/// In a sorted list, or at its end.
struct StartsNode {
  Dof const* nodes;
  unsigned count;
  HIGHFILL_INLINE bool operator()(unsigned i) const { return i == 0 || i == count || nodes[i] != nodes[i - 1]; }
};

struct IsBelow {
  Dof limit;
  HIGHFILL_INLINE bool operator()(Dof dof) const { return dof < limit; }
};

}  // namespace

ActiveMesh compact_mesh(WholeMesh const& whole, std::vector<int> const& kind_of_block, int kinds) {
  ActiveMesh mesh;
  auto const blocks = whole.blocks;
  Dof const* const dofs = whole.dofs;
  auto const kind_on_device = uploaded("highfill::kind_of_block", kind_of_block);
  auto const packs = mesh.packs = uninitialised<Run>("highfill::active_packs", whole.packs.size());
  mesh.first_pack = {0};
  Run const* const zones[] = {whole.packs.data(), whole.packs.data() + whole.border_packs,
                              whole.packs.data() + whole.packs.size()};
  for (int i = 0; i < 2 * kinds; ++i) {
    Run* const end = thrust::copy_if(on_device(), zones[i / kinds], zones[i / kinds + 1],
                                     packs.data() + mesh.first_pack.back(), IsOfKind{kind_on_device.data(), i % kinds});
    mesh.first_pack.push_back(end - packs.data());
  }

  auto const pack_count = static_cast<unsigned>(mesh.first_pack.back());
  thrust::counting_iterator<unsigned> const zero(0);
  auto const first_corner = uninitialised<unsigned>("highfill::first_corner", pack_count + 1);
  thrust::transform_exclusive_scan(on_device(), zero, zero + pack_count + 1, first_corner.data(),
                                   CornerCount{blocks.data(), packs.data(), pack_count}, 0U, thrust::plus<unsigned>());
  unsigned const corner_count = downloaded(first_corner).back();
  auto const node_of_corner = uninitialised<Dof>("highfill::node_of_corner", corner_count);
  auto const corners = mesh.adjacency.corners = uninitialised<unsigned>("highfill::corners", corner_count);
  for_each_index(
      "highfill::list_corners", std::size_t{pack_count} * kWarp, KOKKOS_LAMBDA(std::size_t thread) {
        Run const pack = packs(thread / kWarp);
        int const lane = static_cast<int>(thread % kWarp);
        ElementBlock const& block = blocks(pack.block);
        for (int a = 0; a < block.nodes && lane < pack.count; ++a) {
          Dof const* const corner = block.corner_dofs<double>(pack.first + lane, a);
          unsigned const entry = first_corner(thread / kWarp) + a * pack.count + lane;
          node_of_corner(entry) = *corner;
          corners(entry) = static_cast<unsigned>(corner - dofs);
        }
      });
  thrust::stable_sort_by_key(on_device(), node_of_corner.data(), node_of_corner.data() + corner_count, corners.data());

  StartsNode const starts{node_of_corner.data(), corner_count};
  std::size_t const node_count = thrust::count_if(on_device(), zero, zero + corner_count + 1, starts) - 1;
  auto const first = mesh.adjacency.first = uninitialised<unsigned>("highfill::first_of_node", node_count + 1);
  thrust::copy_if(on_device(), zero, zero + corner_count + 1, first.data(), starts);
  auto const nodes = mesh.adjacency.nodes = uninitialised<Dof>("highfill::active_nodes", node_count);
  for_each_index(
      "highfill::list_nodes", node_count, KOKKOS_LAMBDA(std::size_t i) { nodes(i) = node_of_corner(first(i)); });
  mesh.adjacency.unshared =
      thrust::count_if(on_device(), nodes.data(), nodes.data() + node_count, IsBelow{whole.first_shared});
  Kokkos::fence();
  return mesh;
}

}  // namespace highfill

#include "mesh/tiling.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <tuple>

#include "mesh/geometry.hpp"

namespace highfill {
namespace {

struct Item {
  std::array<float, 3> centre, size;
  int element;
};

std::vector<Item> items_of(Mesh const& mesh) {
  Point const origin = bounding_box(mesh).centre();
  std::vector<Item> items(mesh.element_count());
  for (int element = 0; element < mesh.element_count(); ++element) {
    Box const box = element_box(mesh, element);
    items[element].element = element;
    for (int i = 0; i < 3; ++i) {
      items[element].centre[i] = static_cast<float>(box.centre()[i] - origin[i]);
      items[element].size[i] = static_cast<float>(box.high[i] - box.low[i]);
    }
  }
  return items;
}

/// Puts the first `count` items on the low side of the axis along which most elements lie.
void split(Item* begin, Item* end, std::ptrdiff_t count) {
  std::array<float, 3> low = begin->centre, high = begin->centre;
  std::array<double, 3> sizes{};
  for (Item const* item = begin; item != end; ++item) {
    for (int i = 0; i < 3; ++i) {
      low[i] = std::min(low[i], item->centre[i]);
      high[i] = std::max(high[i], item->centre[i]);
      sizes[i] += item->size[i];
    }
  }
  int axis = 2;
  for (int i = 1; i >= 0; --i) {
    if ((high[i] - low[i]) * sizes[axis] > (high[axis] - low[axis]) * sizes[i]) axis = i;
  }
  int const second = (axis + 1) % 3, third = (axis + 2) % 3;
  std::nth_element(begin, begin + count, end, [=](Item const& a, Item const& b) {
    return std::tie(a.centre[axis], a.centre[second], a.centre[third], a.element) <
           std::tie(b.centre[axis], b.centre[second], b.centre[third], b.element);
  });
}

/// Recursive bisection into equal parts. Returns where each starts, and one past the last.
std::vector<int> bisect(std::vector<Item>& items, int parts) {
  auto const start = [&](int part) { return static_cast<int>(static_cast<std::int64_t>(items.size()) * part / parts); };
  std::vector<std::pair<int, int>> pending{{0, parts}};
  while (!pending.empty()) {
    auto const [first, last] = pending.back();
    pending.pop_back();
    if (last - first < 2) continue;
    int const middle = (first + last) / 2;
    split(items.data() + start(first), items.data() + start(last), start(middle) - start(first));
    pending.emplace_back(first, middle);
    pending.emplace_back(middle, last);
  }
  std::vector<int> starts(parts + 1);
  for (int part = 0; part <= parts; ++part) starts[part] = start(part);
  return starts;
}

/// Gives each tile the lowest colour that none of its nodes has seen, 64 colours to a round.
std::vector<int> colour_tiles(Mesh const& mesh, std::vector<Item> const& items, std::vector<int> const& starts) {
  std::vector<int> colours(starts.size() - 1, -1);
  for (int base = 0; std::count(colours.begin(), colours.end(), -1) > 0; base += 64) {
    std::vector<std::uint64_t> seen(mesh.node_count());
    for (std::size_t tile = 0; tile < colours.size(); ++tile) {
      if (colours[tile] >= 0) continue;
      auto const for_nodes = [&](auto const& visit) {
        for (int i = starts[tile]; i < starts[tile + 1]; ++i) {
          for (int const node : mesh.nodes_of_element(items[i].element)) visit(seen[node]);
        }
      };
      std::uint64_t taken = 0;
      for_nodes([&taken](std::uint64_t bits) { taken |= bits; });
      if (~taken == 0) continue;
      int const colour = __builtin_ctzll(~taken);
      colours[tile] = base + colour;
      for_nodes([colour](std::uint64_t& bits) { bits |= std::uint64_t{1} << colour; });
    }
  }
  return colours;
}

/// Within its owner, a node is placed by the group and the tile that first touch it, so every tile reads long runs.
void order_nodes(Mesh const& mesh, std::vector<int> const& group_of_element, std::vector<bool> listed, Tiling& tiling) {
  struct Use {
    int last_tile = -1, group = std::numeric_limits<int>::max();
  };
  std::vector<Use> uses(mesh.node_count());
  for (int tile = 0; tile < tiling.tile_count(); ++tile) {
    for (int i = tiling.first_element[tile]; i < tiling.first_element[tile + 1]; ++i) {
      for (int const node : mesh.nodes_of_element(tiling.elements[i]))
        uses[node] = {tile, std::min(uses[node].group, group_of_element[tiling.elements[i]])};
    }
  }
  listed.resize(mesh.node_count());
  for (int const element : tiling.elements) {
    for (int const node : mesh.nodes_of_element(element)) {
      if (listed[node] || uses[node].group != group_of_element[element]) continue;
      listed[node] = true;
      tiling.nodes.push_back(node);
    }
  }
  tiling.first_node.assign(tiling.tile_count() + 1, 0);
  for (int const node : tiling.nodes) ++tiling.first_node[uses[node].last_tile + 1];
  std::partial_sum(tiling.first_node.begin(), tiling.first_node.end(), tiling.first_node.begin());
  std::vector<int> next = tiling.first_node, ordered(tiling.nodes.size());
  for (int const node : tiling.nodes) ordered[next[uses[node].last_tile]++] = node;
  for (int tile = 0; tile < tiling.tile_count(); ++tile) {
    std::stable_sort(ordered.begin() + tiling.first_node[tile], ordered.begin() + tiling.first_node[tile + 1],
                     [&uses](int a, int b) { return uses[a].group < uses[b].group; });
  }
  tiling.nodes = std::move(ordered);
}

}  // namespace

int tile_size_for(int element_count) {
  return std::clamp(static_cast<int>(1.5 * std::sqrt(element_count)), 64, kLargestTile);
}

Tiling tile_mesh(Mesh const& mesh, std::vector<int> const& group_of_element, int tile_size,
                 std::vector<bool> const& shared) {
  std::vector<Item> items = items_of(mesh);
  std::vector<int> const starts = bisect(items, std::max(1, (mesh.element_count() + tile_size - 1) / tile_size));
  std::vector<int> colours = colour_tiles(mesh, items, starts);
  std::vector<int> tiles(colours.size());
  Tiling tiling;
  auto const on_border = [&](Item const& item) {
    Indices const nodes = mesh.nodes_of_element(item.element);
    return std::any_of(nodes.begin(), nodes.end(), [&shared](int node) { return shared[node]; });
  };
  for (std::size_t tile = 0; tile < tiles.size() && !shared.empty(); ++tile) {
    if (std::none_of(items.begin() + starts[tile], items.begin() + starts[tile + 1], on_border)) continue;
    colours[tile] -= static_cast<int>(tiles.size());
    ++tiling.border_tiles;
  }
  std::iota(tiles.begin(), tiles.end(), 0);
  std::stable_sort(tiles.begin(), tiles.end(), [&colours](int a, int b) { return colours[a] < colours[b]; });

  tiling.elements.reserve(items.size());
  tiling.first_element.push_back(0);
  for (std::size_t i = 0; i < tiles.size(); ++i) {
    if (i == 0 || colours[tiles[i]] != colours[tiles[i - 1]]) tiling.first_tile.push_back(static_cast<int>(i));
    auto const begin = items.begin() + starts[tiles[i]], end = items.begin() + starts[tiles[i] + 1];
    std::sort(begin, end, [&group_of_element](Item const& a, Item const& b) {
      return std::tie(group_of_element[a.element], a.centre[0], a.centre[1], a.centre[2], a.element) <
             std::tie(group_of_element[b.element], b.centre[0], b.centre[1], b.centre[2], b.element);
    });
    for (auto item = begin; item != end; ++item) tiling.elements.push_back(item->element);
    tiling.first_element.push_back(static_cast<int>(tiling.elements.size()));
  }
  tiling.first_tile.push_back(tiling.tile_count());
  items = std::vector<Item>();
  order_nodes(mesh, group_of_element, shared, tiling);
  return tiling;
}

std::vector<int> cluster_elements(Mesh const& mesh, int clusters) {
  std::vector<Item> items = items_of(mesh);
  std::vector<int> const starts = bisect(items, clusters);
  std::vector<int> cluster_of_element(items.size());
  for (int cluster = 0; cluster < clusters; ++cluster) {
    for (int i = starts[cluster]; i < starts[cluster + 1]; ++i) cluster_of_element[items[i].element] = cluster;
  }
  return cluster_of_element;
}

}  // namespace highfill

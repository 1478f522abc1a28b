#include "host/embankment/earthworks/site_mesh.hpp"

#include <algorithm>

namespace highfill {
namespace {

class SiteMesher {
 public:
  explicit SiteMesher(SitePlan const& plan)
      : plan_(plan),
        layers_(static_cast<int>(plan.stratum_of_layer.size())),
        type_(find_kind(plan.design.section ? "CPE4R" : "C3D8R")->type) {
    site_.mesh.space = kind_of(type_).space;
  }

  SiteMesh make() {
    for (std::size_t column = 0; column < plan_.columns.size(); ++column) add_nodes(column);
    plan_.for_cells([this](Corners const& corners) {
      site_.cells.push_back({(plan_.place(corners[0]) + plan_.place(corners[corners.size() / 2])) * 0.5});
    });
    for (int layer = layers_ - 1; layer >= 0; --layer) add_ground(layer, false);
    site_.first_cut = site_.mesh.element_count();
    for (int layer = layers_ - 1; layer >= 0; --layer) add_ground(layer, true);
    site_.first_of_lift = {site_.mesh.element_count()};
    for (int level = plan_.levels - 1; level >= 0; --level) {
      add_fill(level);
      if (level % plan_.layers_per_lift != 0 || site_.mesh.element_count() == site_.first_of_lift.back()) continue;
      site_.first_of_lift.push_back(site_.mesh.element_count());
      site_.lift_top.push_back(plan_.highest - level * plan_.layer);
    }
    return std::move(site_);
  }

 private:
  using Corners = std::vector<std::size_t>;

  void add_nodes(std::size_t index) {
    Mesh& mesh = site_.mesh;
    Column const& column = plan_.columns[index];
    auto const add = [&](double z) {
      auto const rounded = [](double value) {
        return std::round(1e4 * value) / 1e4 + 0.0;
      };  // for a deck that people read
      double const x = rounded(plan_.x[index % plan_.x.size()]), y = rounded(plan_.y[index / plan_.x.size()]);
      mesh.add_node(mesh.node_count() + 1, plan_.design.section ? Point{x, rounded(z), 0} : Point{x, y, rounded(z)});
    };
    int const base = mesh.node_count(), ground = base + layers_ - column.cut;
    for (int i = layers_; i >= 0; --i) add(i == column.cut && i > 0 ? column.surface : column.ground - plan_.depths[i]);
    for (int level = column.bottom - 1; level >= column.top; --level)
      add(level == column.top ? column.surface : plan_.highest - level * plan_.layer);
    site_.nodes.push_back({base, ground, ground + column.bottom - column.top});
  }

  /// Between node(column, 1) below and node(column, 0) above, in each cell where those differ at some corner.
  template <class Node, class Added>
  void add_layer(Node const& node, Added const& added) {
    std::size_t cell = 0;
    plan_.for_cells([&](Corners const& corners) {
      int nodes[8];
      std::size_t const count = corners.size();
      bool has_height = false;
      for (std::size_t a = 0; a < count; ++a) {
        nodes[a] = node(corners[a], 1);
        has_height = (nodes[count == 2 ? 3 - a : 4 + a] = node(corners[a], 0)) != nodes[a] || has_height;
      }
      if (has_height) added(site_.cells[cell], site_.mesh.add_element(site_.mesh.element_count() + 1, type_, nodes));
      ++cell;
    });
  }

  void add_ground(int layer, bool dug) {
    add_layer(
        [&](std::size_t column, int below) {
          int const cut = plan_.columns[column].cut;
          return site_.nodes[column].base + layers_ -
                 (dug ? std::min(layer + below, cut) : std::max(layer + below, cut));
        },
        [&](SiteMesh::Cell& cell, int element) {
          site_.stratum.push_back(plan_.stratum_of_layer[layer]);
          site_.depth.push_back((plan_.depths[layer] + plan_.depths[layer + 1]) / 2);
          if (!dug) cell.top = element;
        });
  }

  void add_fill(int level) {
    add_layer(
        [&](std::size_t index, int below) {
          Column const& column = plan_.columns[index];
          return site_.nodes[index].ground + column.bottom - std::clamp(level + below, column.top, column.bottom);
        },
        [](SiteMesh::Cell& cell, int element) { cell.top = element; });
  }

  SitePlan const& plan_;
  int layers_;
  ElementType type_;
  SiteMesh site_;
};

}  // namespace

SiteMesh mesh_site(SitePlan const& plan) { return SiteMesher(plan).make(); }

}  // namespace highfill

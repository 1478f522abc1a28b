#include "host/layered/layered_deck.hpp"

#include <algorithm>

#include "host/deck/mesh/write_deck.hpp"
#include "host/embankment/site_parts.hpp"
#include "host/layered/layered_mesh.hpp"
#include "mesh/geometry.hpp"

namespace highfill::layered {
namespace {

/// The section, or copies of it along y, with the vertical axis up from the surface.
class CheckDeck {
 public:
  CheckDeck(Problem const& problem, Series const& series)
      : problem_(problem), y_(problem.extent(kAlong) ? plan_lines(problem, series, kAlong) : std::vector<double>{0}) {
    SectionMesh section(problem, series);
    std::stable_sort(section.elements.begin(), section.elements.end(),
                     [](auto const& a, auto const& b) { return a.stratum < b.stratum; });
    bool const solid = y_.size() > 1;
    ElementType const type = find_kind(solid ? "C3D8R" : "CPE4R")->type;
    mesh_.space = kind_of(type).space;
    std::vector<int> first_node(section.points.size(), -1);
    for (SectionMesh::Quadrilateral const& element : section.elements) {
      for (int const corner : element.corners) {
        if (first_node[corner] >= 0) continue;
        first_node[corner] = mesh_.node_count();
        auto const [x, z] = section.points[corner];
        for (double const y : y_)
          mesh_.add_node(mesh_.node_count() + 1, solid ? Point{x, y, 0 - z} : Point{x, 0 - z, 0});
        inside_.resize(mesh_.node_count(), section.inside[corner]);
      }
      for (int slice = 0; slice < (solid ? static_cast<int>(y_.size()) - 1 : 1); ++slice) {
        int nodes[8];
        for (int a = 0; a < 8; ++a) nodes[a] = first_node[element.corners[a % 4]] + slice + (solid && a < 4 ? 1 : 0);
        labels_[element.stratum].push_back(1 + mesh_.add_element(mesh_.element_count() + 1, type, nodes));
      }
    }
  }

  int write(OutputFile& file) const {
    file.print("*HEADING\n{}\n** The ground of a layered case, with Mohr-Coulomb strength and no weight.\n",
               as_remark(problem_.title.empty() ? "A layered case" : problem_.title));
    write_mesh(file, mesh_);
    for (auto const& [stratum, labels] : labels_) write_material(file, stratum, labels);
    write_supports(file);
    write_point(file, "POINT", problem_.point(kAcross), 0);
    if (problem_.tunnel) {
      write_point(file, "CROWN", problem_.tunnel->centre.x, problem_.tunnel->crown());
      write_point(file, "INVERT", problem_.tunnel->centre.x, problem_.tunnel->invert());
    }
    file.print("*STEP, NAME=LOAD, NLGEOM=NO\n*STATIC\n*DLOAD\n");
    write_pressures(file);
    file.print("*OUTPUT, FIELD, NUMBER INTERVAL=4\n*NODE OUTPUT\nU\n*ELEMENT OUTPUT\nS, PEEQ\n*OUTPUT, HISTORY\n");
    for (char const* name : {"POINT", "CROWN", "INVERT"}) {
      file.print("*NODE OUTPUT, NSET={}\nU{}\n", name, mesh_.dimension());
      if (!problem_.tunnel) break;
    }
    file.print("*END STEP\n");
    return mesh_.element_count();
  }

 private:
  void write_material(OutputFile& file, int index, std::vector<int> const& labels) const {
    bool const lines = index == SectionMesh::kLining;
    std::string const name = lines ? "LINING" : fmt::format("LAYER-{}", index + 1);
    Elasticity const elasticity =
        lines ? problem_.tunnel.value_or(Tunnel()).elasticity : problem_.strata[index].elasticity;
    write_set(file, "ELSET", name, labels);
    file.print("*SOLID SECTION, ELSET={0}, MATERIAL={0}\n*MATERIAL, NAME={0}\n*ELASTIC\n{1}, {2}\n", name,
               elasticity.young, elasticity.poisson);
    if (lines) return;
    Stratum const& stratum = problem_.strata[index];
    file.print("*MOHR COULOMB\n{}, {}\n*MOHR COULOMB HARDENING\n{}, 0\n", stratum.friction, stratum.dilation,
               stratum.cohesion);
  }

  void write_supports(OutputFile& file) const {
    Box const box = bounding_box(mesh_);
    std::string lines;
    for (int axis = 0; axis < mesh_.dimension(); ++axis) {
      bool const is_base = axis == mesh_.vertical();
      std::vector<int> labels;
      for (int node = 0; node < mesh_.node_count(); ++node) {
        double const at = mesh_.coordinates[node][axis], slack = 1e-9 * box.diagonal();
        if (at < box.low[axis] + slack || (!is_base && at > box.high[axis] - slack)) labels.push_back(node + 1);
      }
      std::string const name = is_base ? "BASE" : fmt::format("SIDES-{}", "XY"[axis]);
      write_set(file, "NSET", name, labels);
      lines += fmt::format("{}, {}, {}\n", name, is_base ? 1 : axis + 1, axis + 1);
    }
    file.print("*BOUNDARY\n{}", lines);
  }

  /// The node nearest to that point of the reported section, or to its mirror image.
  void write_point(OutputFile& file, char const* name, double x, double z) const {
    auto const mirrored = [this](Direction direction, double at) {
      return problem_.is_symmetric(direction) ? problem_.centre(direction) + std::abs(at - problem_.centre(direction))
                                              : at;
    };
    x = mirrored(kAcross, x);
    Point const wanted = y_.size() > 1 ? Point{x, mirrored(kAlong, problem_.point(kAlong)), -z} : Point{x, -z, 0};

    auto const nearest =
        std::min_element(mesh_.coordinates.begin(), mesh_.coordinates.end(),
                         [&](Point const& a, Point const& b) { return distance(a, wanted) < distance(b, wanted); });
    write_set(file, "NSET", name, {static_cast<int>(nearest - mesh_.coordinates.begin()) + 1});
  }

  /// The mean over a face of the surface.
  double pressure_on(Box const& face) const {
    double sum = 0;
    for (SurfaceLoad const& load : problem_.loads) {
      double share = 1;
      for (int axis = 0; axis < mesh_.vertical(); ++axis) {
        Span const span = load.spans[axis].value_or(Span{face.low[axis], face.high[axis]});
        share *= std::max(0.0, std::min(span.to, face.high[axis]) - std::max(span.from, face.low[axis])) /
                 (face.high[axis] - face.low[axis]);
      }
      sum += share * load.pressure;
    }
    return sum;
  }

  void write_pressures(OutputFile& file) const {
    for (int element = 0; element < mesh_.element_count(); ++element) {
      for (int side = 0; side < static_cast<int>(mesh_.shape_of(element).faces.size()); ++side) {
        Box face;
        bool inside = true;
        for (int const node : mesh_.nodes_of_face({element, side})) {
          face.include(mesh_.coordinates[node]);
          inside = inside && inside_[node];
        }
        double const pressure = inside                            ? problem_.tunnel.value_or(Tunnel()).pressure
                                : face.low[mesh_.vertical()] == 0 ? pressure_on(face)
                                                                  : 0;
        if (pressure != 0) file.print("{}, P{}, {}\n", element + 1, side + 1, pressure);
      }
    }
  }

  Problem const& problem_;
  std::vector<double> y_;
  Mesh mesh_;
  std::vector<bool> inside_;                // each node: on the lining's inner face
  std::map<int, std::vector<int>> labels_;  // of each stratum's elements
};

}  // namespace

int write_check_deck(std::filesystem::path const& path, Problem const& problem, Series const& series) {
  OutputFile file(path);
  int const elements = CheckDeck(problem, series).write(file);
  file.flush();
  return elements;
}

}  // namespace highfill::layered

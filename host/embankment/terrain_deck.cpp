// The deck of a site on real terrain.
#include <algorithm>
#include <numeric>

#include "host/deck/mesh/write_deck.hpp"
#include "host/embankment/terrain_site.hpp"
#include "host/support/text.hpp"
#include "mesh/geometry.hpp"

namespace highfill {
namespace {

constexpr double kGravity = 9.81;

std::vector<int> labels_from(int first, int end) {
  std::vector<int> labels(end - first);
  std::iota(labels.begin(), labels.end(), first + 1);
  return labels;
}

class TerrainDeck {
 public:
  TerrainDeck(TerrainSite const& site, Earthworks const& earthworks, SitePlan const& plan)
      : site_(site),
        outline_(earthworks.platform().outline),
        plan_(plan),
        made_(mesh_site(plan)),
        mesh_(made_.mesh),
        guide_(guide_to(site, earthworks, plan, made_)),
        up_(mesh_.dimension()) {
    sort_by_soil();
  }

  SiteGuide const& guide() const { return guide_; }

  void write_mesh_file(std::filesystem::path const& path) const {
    OutputFile file(path);
    write_mesh(file, mesh_);
    for (SoilSet const& set : soils_) write_set(file, "ELSET", set.name, set.elements);
    if (has_cut()) write_set(file, "ELSET", "CUT", labels_from(made_.first_cut, made_.first_of_lift.front()));
    write_set(file, "ELSET", "FILL", labels_from(made_.first_of_lift.front(), made_.first_of_lift.back()));
    for (std::size_t i = 0; i < made_.lift_top.size(); ++i)
      write_set(file, "ELSET", lift_set(i), labels_from(made_.first_of_lift[i], made_.first_of_lift[i + 1]));
    write_surface(file, "RUNWAY", [this](PlanPoint const& at) { return plan_.design.on_runway(at); });
    write_surface(file, "PLATFORM", [this](PlanPoint const& at) { return contains(outline_, at); });
    write_node_sets(file);
    write_stress_at_rest(file);
    file.flush();
  }

  void write_deck(std::filesystem::path const& path) const {
    OutputFile file(path);
    start_deck(file, site_.title,
               fmt::format("Units: m, kPa, t/m3, days. x runs along the {} from the survey's ({:.3f}, {:.3f}), in the "
                           "direction ({:.6f}, {:.6f}).",
                           up_ == 2 ? "section" : "runway", guide_.origin[0], guide_.origin[1], guide_.along[0],
                           guide_.along[1]),
               site_.materials);
    for (SoilSet const& set : soils_) write_section(file, set.name, set.soil->material);
    for (SoilSet const& set : soils_) {
      if (set.soil->void_ratio > 0)
        file.print("*NSET, NSET={0}, ELSET={0}\n*INITIAL CONDITIONS, TYPE=RATIO\n{0}, {1}\n", set.name,
                   set.soil->void_ratio);
    }
    file.print("*BOUNDARY\nBASE, 1, {}\nX-ENDS, 1\n{}", up_, up_ == 3 ? "Y-ENDS, 2\n" : "");
    write_first_step(file);
    if (has_cut() && site_.schedule[0].kind != Work::Kind::kCut) write_work(file, {Work::Kind::kCut, 1}, 0);
    std::size_t placed = 0;
    for (std::size_t i = 0; i < site_.schedule.size(); ++i) {
      Work const& work = site_.schedule[i];
      work.kind == Work::Kind::kFill ? write_lifts(file, work, i, placed) : write_work(file, work, i);
    }
    double const life = kDaysInAYear * site_.service_years;
    file.print("**\n*TIME POINTS, NAME=AGES\n");
    for (int i = 6; i > 0; --i) file.print("{:.6g}{}", life / std::pow(3, i), i > 1 ? ", " : "\n");
    file.print("*STEP, NAME={}\n*VISCO\n, {}\n*OUTPUT, HISTORY, TIME POINTS=AGES\n*OUTPUT, HISTORY\n*END STEP\n",
               kServiceStep, life);
    if (site_.seeks_safety_factor)
      file.print("**\n*STEP, NAME=SAFETY\n*STRENGTH REDUCTION, TOLERANCE={}\n*END STEP\n", site_.factor_tolerance);
    file.flush();
  }

 private:
  struct SoilSet {
    std::string name;
    Soil const* soil;
    std::vector<int> elements;
  };

  bool has_cut() const { return made_.first_of_lift.front() > made_.first_cut; }

  /// An element of fill is in the last zone that holds its centre.
  void sort_by_soil() {
    for (Stratum const& stratum : site_.strata) soils_.push_back({stratum_set(soils_.size()), &stratum, {}});
    for (FillZone const& zone : site_.zones)
      soils_.push_back({fmt::format("ZONE-{}", soils_.size() - site_.strata.size()), &zone, {}});
    for (int element = 0; element < made_.first_of_lift.front(); ++element)
      soils_[made_.stratum[element]].elements.push_back(element + 1);
    for (int element = made_.first_of_lift.front(); element < mesh_.element_count(); ++element) {
      Point const centre = site_.zones.size() > 1 ? integration_point(mesh_, element, 0) : Point{};
      auto const holds = [&](FillZone const& zone) {
        return centre[up_ - 1] >= zone.bottom && centre[up_ - 1] <= zone.top &&
               (zone.outline.empty() || contains(zone.outline, plan_.place(centre[0], centre[1])));
      };
      soils_.rbegin()[std::find_if(site_.zones.rbegin(), site_.zones.rend(), holds) - site_.zones.rbegin()]
          .elements.push_back(element + 1);
    }
    for (std::size_t zone = 1; zone < site_.zones.size(); ++zone) {
      FillZone const& own = site_.zones[zone];
      bool const is_empty = soils_[site_.strata.size() + zone].elements.empty();
      if (!is_empty && std::min(own.top, plan_.highest) - own.bottom > 0.75 * plan_.layer) continue;
      guide_.warnings.push_back(
          fmt::format("fill zone {} ({}) {}; check its levels and outline, or use smaller elements", zone, own.material,
                      is_empty ? "holds no element" : "is thinner than a layer of elements, and is only partly there"));
    }
    soils_.erase(std::remove_if(soils_.begin(), soils_.end(), [](SoilSet const& set) { return set.elements.empty(); }),
                 soils_.end());
  }

  void write_surface(OutputFile& file, std::string const& name,
                     std::function<bool(PlanPoint const&)> const& covers) const {
    std::vector<int> under;
    for (SiteMesh::Cell const& cell : made_.cells) {
      if (covers(cell.centre)) under.push_back(cell.top + 1);
    }
    std::sort(under.begin(), under.end());
    write_set(file, "ELSET", "UNDER-" + name, under);
    file.print("*SURFACE, TYPE=ELEMENT, NAME={0}\nUNDER-{0}, S{1}\n", name, up_ == 3 ? 2 : 3);
  }

  void write_node_sets(OutputFile& file) const {
    std::vector<int> base, x_ends, y_ends;
    std::size_t const row = plan_.x.size(), count = made_.nodes.size();
    for (std::size_t i = 0; i < count; ++i) {
      base.push_back(made_.nodes[i].base + 1);
      for (int node = made_.nodes[i].base; node < (i + 1 < count ? made_.nodes[i + 1].base : mesh_.node_count());
           ++node) {
        if (i % row == 0 || i % row == row - 1) x_ends.push_back(node + 1);
        if (i < row || i + row >= count) y_ends.push_back(node + 1);
      }
    }
    write_set(file, "NSET", "BASE", base);
    write_set(file, "NSET", "X-ENDS", x_ends);
    if (up_ == 3) write_set(file, "NSET", "Y-ENDS", y_ends);
    for (std::size_t i = 0; i < guide_.plates.size(); ++i) {
      write_set(file, "NSET", fmt::format("POINT-{}", i + 1), {guide_.surface[guide_.plates[i].column] + 1});
      write_set(file, "NSET", fmt::format("GROUND-{}", i + 1), {guide_.ground[guide_.plates[i].column] + 1});
    }
  }

  /// That of level ground, which the first step brings into equilibrium with the slopes.
  void write_stress_at_rest(OutputFile& file) const {
    if (std::none_of(site_.strata.begin(), site_.strata.end(), [](Stratum const& stratum) { return stratum.k0 > 0; }))
      return;
    file.print("*INITIAL CONDITIONS, TYPE=STRESS\n");
    for (int element = 0; element < made_.first_of_lift.front(); ++element) {
      double vertical = 0, left = made_.depth[element];
      for (std::size_t i = 0; i < site_.strata.size() && left > 0; left -= plan_.design.strata[i++])
        vertical -= kGravity * site_.materials.at(site_.strata[i].material).material.density *
                    std::min(left, plan_.design.strata[i]);
      double const lateral = site_.strata[made_.stratum[element]].k0 * vertical;
      if (lateral != 0)
        file.print("{}, {:.6g}, {:.6g}, {:.6g}\n", element + 1, lateral, up_ == 3 ? lateral : vertical,
                   up_ == 3 ? vertical : lateral);
    }
  }

  void write_first_step(OutputFile& file) const {
    file.print(
        "**\n** The ground under its own weight. The stress is kept and the displacement is not.\n"
        "*STEP, NAME=GEOSTATIC, NLGEOM={}\n*GEOSTATIC, UTOL\n*MODEL CHANGE, REMOVE\nFILL\n*DLOAD\n, GRAV, {}, {}-1\n"
        "** A frame at the end of each step, and a row of history at each increment.\n"
        "*OUTPUT, FIELD, NUMBER INTERVAL=1\n*NODE OUTPUT\nU\n*ELEMENT OUTPUT\nS, PEEQ\n*OUTPUT, HISTORY\n*NODE OUTPUT, "
        "NSET=BASE\nRF{}\n",
        site_.finite_strain ? "YES" : "NO", kGravity, up_ == 3 ? "0, 0, " : "0, ", up_);
    for (std::size_t i = 0; i < guide_.plates.size(); ++i)
      file.print(
          "** {0}: the surface, and the ground below it\n*NODE OUTPUT, NSET=POINT-{1}\nU\n*NODE OUTPUT, "
          "NSET=GROUND-{1}\nU{2}\n",
          as_remark(guide_.plates[i].name), i + 1, up_);
    file.print("*END STEP\n");
  }

  static void write_step(OutputFile& file, std::string const& name, double days, std::string const& changes) {
    file.print("**\n*STEP, NAME={}, AMPLITUDE=RAMP\n*VISCO\n, {:.10g}\n{}*END STEP\n", name, days, changes);
  }

  /// Those that are at least half below its level share its time.
  void write_lifts(OutputFile& file, Work const& work, std::size_t index, std::size_t& placed) const {
    std::size_t const first = placed;
    while (placed < made_.lift_top.size() && made_.lift_top[placed] - plan_.design.lift / 2 <= work.level) ++placed;
    if (placed == first) return write_work(file, {Work::Kind::kPause, work.days}, index);
    for (std::size_t i = first; i < placed; ++i)
      write_step(file, lift_set(i), work.days / static_cast<double>(placed - first),
                 fmt::format("** Up to {:.2f} m\n*MODEL CHANGE, ADD\n{}\n", made_.lift_top[i], lift_set(i)));
  }

  void write_work(OutputFile& file, Work const& work, std::size_t index) const {
    auto const numbered = [index](char const* name) { return fmt::format("{}-{}", name, index + 1); };
    if (work.kind == Work::Kind::kCut)
      write_step(file, "CUT", work.days, has_cut() ? "*MODEL CHANGE, REMOVE\nCUT\n" : "");
    if (work.kind == Work::Kind::kPause) write_step(file, numbered("PAUSE"), work.days, "");
    if (work.kind == Work::Kind::kSurcharge)
      write_step(file, numbered("SURCHARGE"), work.days,
                 fmt::format("*DSLOAD\n{}, P, {}\n", work.on_platform ? "PLATFORM" : "RUNWAY", work.load));
    if (work.kind == Work::Kind::kUnload) write_step(file, numbered("UNLOAD"), work.days, "*DSLOAD, OP=NEW\n");
    if (work.kind == Work::Kind::kPave)
      write_step(file, "PAVEMENT", work.days, fmt::format("*DSLOAD\nRUNWAY, P, {}\n", site_.pavement_load));
  }

  TerrainSite const& site_;
  Polygon const& outline_;
  SitePlan const& plan_;
  SiteMesh const made_;
  Mesh const& mesh_;
  SiteGuide guide_;
  int up_;  // the vertical degree of freedom
  std::vector<SoilSet> soils_;
};

}  // namespace

std::vector<std::string> write_terrain_deck(TerrainSite const& site, Earthworks const& earthworks, SitePlan const& plan,
                                            std::vector<std::filesystem::path> const& paths) {
  TerrainDeck const deck(site, earthworks, plan);
  SiteGuide const& guide = deck.guide();
  deck.write_deck(paths[0]);
  deck.write_mesh_file(paths[1]);
  write_guide(paths[2], guide);
  std::vector<std::string> lines{
      fmt::format("{} elements of {:.3g} m, {} lifts; fill {} m3, up to {:.1f} m deep; cut {} m3",
                  grouped(guide.elements), guide.mesh_size, guide.lifts, grouped(std::llround(guide.fill_volume)),
                  guide.deepest_fill, grouped(std::llround(guide.cut_volume)))};
  lines.insert(lines.end(), guide.warnings.begin(), guide.warnings.end());
  return lines;
}

}  // namespace highfill

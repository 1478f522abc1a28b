#include "host/embankment/terrain_site.hpp"

#include <algorithm>
#include <memory>
#include <numeric>

#include "host/embankment/earthworks/terrain_file.hpp"
#include "host/model/strength.hpp"
#include "host/support/errors.hpp"
#include "host/support/find_file.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

constexpr auto kOrZero = Keys::Range::kNotNegative, kAny = Keys::Range::kAny;

class TerrainSiteReader {
 public:
  explicit TerrainSiteReader(SiteFile& file) : file_(file), root_(file.root) {}

  SiteDeck read(double mesh_size) {
    site_.title = root_.text("title", false, "a title");
    section("terrain", true, &TerrainSiteReader::read_terrain_table);
    section("runway", true, &TerrainSiteReader::read_runway);
    section("platform", true, &TerrainSiteReader::read_platform);
    root_.sections("ground", true, [this](Keys& keys) { read_stratum(keys); });
    section("fill", true, &TerrainSiteReader::read_fill);
    root_.sections("schedule", true, [this](Keys& keys) { read_work(keys); });
    check_schedule();
    root_.section("service", true,
                  [this](Keys& keys) { site_.service_years = keys.number("years", "the service life in years"); });
    section("analysis", false, &TerrainSiteReader::read_analysis);
    section("limits", false, &TerrainSiteReader::read_limits);
    section("mesh", true, &TerrainSiteReader::read_mesh);
    root_.sections("point", false, [this](Keys& keys) { read_point(keys); });
    root_.refuse_unknown();
    file_.throw_errors();

    auto const earthworks = std::make_shared<Earthworks const>(shape_earthworks());
    auto const plan = std::make_shared<SitePlan const>(plan_mesh(*earthworks, mesh_size));
    check_plan(*earthworks, *plan);
    site_.materials = file_.materials;
    return {{kSiteDeck, kSiteMesh, kSiteGuide}, [site = site_, earthworks, plan](auto const& paths) {
              return write_terrain_deck(site, *earthworks, *plan, paths);
            }};
  }

 private:
  /// Keeps the table, for errors that show only later.
  void section(std::string const& name, bool required, void (TerrainSiteReader::*read)(Keys&)) {
    root_.section(name, required, [&](Keys& keys) {
      (this->*read)(keys);
      tables_.emplace(name, keys);
    });
  }

  [[noreturn]] void stop(std::string const& table, std::string const& key, std::string const& message) const {
    (table.empty() ? root_ : tables_.at(table)).error(key, message);
    file_.throw_errors();
    throw std::logic_error("an error was not recorded");
  }

  std::string place_text(PlanPoint const& point) const {
    PlanPoint const own = site_.axes.to_survey(point);
    return fmt::format("({:.1f}, {:.1f})", own.x, own.y);
  }

  Polygon read_outline(Keys& keys) const {
    Polygon outline = keys.points("outline", 3, "its corners");
    for (PlanPoint& corner : outline) corner = site_.axes.from_survey(corner);
    if (crosses_itself(outline)) keys.error("outline", "it crosses itself; list the corners in their order round it");
    return outline;
  }

  void read_terrain_table(Keys& keys) {
    std::string const name = keys.text("file", true, "the path of a grid or of survey points");
    std::vector<int> columns;
    if (toml::node const* const node = keys.find("columns", false, "")) {
      for (std::size_t i = 0; node->is_array() && i < node->as_array()->size(); ++i)
        columns.push_back((*node->as_array())[i].value_or(0));
      if (columns.size() != 3 || *std::min_element(columns.begin(), columns.end()) < 1)
        return keys.refuse("columns", "those of x, y and z, counted from 1, as in [3, 4, 5]");
    }
    if (name.empty()) return keys.refuse("file", "the path of a grid or of survey points");
    try {
      auto const path = find_file(file_.path.parent_path(), name);
      if (!path)
        throw InputError(fmt::format("cannot find \"{}\"; give its path from the folder of the site file", name));
      terrain_ = read_terrain(*path, columns, site_.warnings);
    } catch (InputError const& error) {
      keys.error("file", error.what());
    }
  }

  void read_runway(Keys& keys) {
    PlanPoint const start = keys.point("start", "one end of its axis"),
                    axis = keys.point("end", "the other end of its axis") - start;
    site_.design.runway_length = axis.length();
    site_.design.runway_width = keys.number("width", "the paved width in m");
    site_.pavement_load = keys.number("pavement_load", "the pavement's pressure in kPa", kOrZero);
    site_.axes = {start, axis.length() >= 1 ? axis * (1 / axis.length()) : PlanPoint{1, 0}};
    if (axis.length() < 1 && file_.is_sound())
      keys.error("end", fmt::format("it is {:.3g} from the start; give both in metres", axis.length()));
  }

  static SideSlope read_slope(Keys& keys) {
    SideSlope slope{keys.number("slope", "the slope between benches, as horizontal over vertical")};
    bool const has_height = keys.has("bench_height"), has_width = keys.has("bench_width");
    if (!has_height && !has_width) return slope;
    return {slope.run, keys.number("bench_height", "the height between benches in m"),
            keys.number("bench_width", "their width in m", kOrZero)};
  }

  void read_platform(Keys& keys) {
    platform_.outline = read_outline(keys);
    platform_.level = keys.number("level", "its level at the runway's start in m", kAny);
    for (auto const& [key, grade] : {std::pair("grade", &platform_.grade), {"cross_grade", &platform_.cross_grade}}) {
      *grade = keys.number_or(key, 0, "a grade in per cent", kAny) / 100;
      if (std::abs(*grade) > 0.1) keys.refuse(key, "a grade in per cent, up to 10");
    }
    keys.section("fill", true, [this](Keys& slope) { platform_.fill = read_slope(slope); });
    bool const has_cut = keys.has("cut");
    keys.section("cut", false, [&](Keys& slope) { platform_.cut = has_cut ? read_slope(slope) : platform_.fill; });
  }

  void read_soil(Keys& keys, Soil& soil) {
    soil.material = file_.material(keys);
    bool const needs =
        file_.materials.count(soil.material) > 0 && file_.materials.at(soil.material).material.traits.needs_void_ratio;
    if (needs || keys.has("void_ratio"))
      soil.void_ratio = keys.number("void_ratio", "the void ratio that its material needs");
  }

  void read_stratum(Keys& keys) {
    site_.design.strata.push_back(keys.number("thickness", "the thickness in m"));
    Stratum& stratum = site_.strata.emplace_back();
    read_soil(keys, stratum);
    if (stratum.void_ratio > 0 || keys.has("k0"))
      stratum.k0 = keys.number("k0", "the ratio of horizontal to vertical stress at rest");
  }

  void read_fill(Keys& keys) {
    read_soil(keys, site_.zones.emplace_back());
    site_.design.lift = keys.number("lift", "the thickness of a lift in m");
    keys.sections("zone", false, [this](Keys& own) {
      FillZone& zone = site_.zones.emplace_back();
      read_soil(own, zone);
      zone.bottom = own.number_or("bottom", zone.bottom, "its lowest level in m", kAny);
      zone.top = own.number_or("top", zone.top, "its highest level in m", kAny);
      if (own.has("outline")) zone.outline = read_outline(own);
      if (zone.top <= zone.bottom) own.refuse("top", "a level above the bottom");
    });
  }

  void read_work(Keys& keys) {
    using Kind = Work::Kind;
    Work work;
    work.kind = static_cast<Kind>(keys.choice("do", true, {"cut", "fill", "pause", "surcharge", "unload", "pave"}));
    work.days = keys.number("days", "how many days it takes");
    if (work.kind == Kind::kFill) work.level = keys.number_or("to", HUGE_VAL, "the level that it reaches in m", kAny);
    if (work.kind == Kind::kSurcharge) {
      work.load = keys.number("load", "its pressure in kPa");
      work.on_platform = keys.choice("over", false, {"runway", "platform"}) == 1;
    }
    auto const refuse = [&](bool wrong, char const* message) {
      if (wrong && file_.is_sound()) keys.error("do", message);
    };
    refuse(work.kind == Kind::kCut && !site_.schedule.empty(), "the cut is made first; move this to the top");
    refuse(work.kind == Kind::kFill && work.level <= filled_,
           "the fill is that high already; give a higher level, or remove this");
    refuse((work.kind == Kind::kSurcharge || work.kind == Kind::kPave) && filled_ < HUGE_VAL,
           "the fill has to be finished first, by a \"fill\" with no level");
    refuse((work.kind == Kind::kSurcharge || work.kind == Kind::kPave) && (surcharged_ || paved_),
           "the runway has a surcharge or a pavement already; \"unload\" it first, and pave last");
    refuse(work.kind == Kind::kUnload && !surcharged_, "there is no surcharge to take off");
    if (work.kind == Kind::kFill) filled_ = work.level;
    surcharged_ = work.kind == Kind::kSurcharge || (surcharged_ && work.kind != Kind::kUnload);
    paved_ = paved_ || work.kind == Kind::kPave;
    site_.schedule.push_back(work);
  }

  void check_schedule() const {
    if (!paved_ && file_.is_sound()) root_.error("schedule", "the runway is never paved; end with do = \"pave\"");
  }

  void read_analysis(Keys& keys) {
    site_.finite_strain = keys.flag_or("finite_strain", false);
    site_.seeks_safety_factor = keys.flag_or("safety_factor", true);
    site_.factor_tolerance = keys.number_or("factor_tolerance", site_.factor_tolerance, "a share of the safety factor");
    if (site_.factor_tolerance < 1e-4 || site_.factor_tolerance > 0.2) keys.refuse("factor_tolerance", "0.0001 to 0.2");
    auto const is_reducible = [](auto const& entry) { return has_strength(entry.second.material); };
    auto const is_users = [](auto const& entry) {
      return entry.second.material.user.routine != UserMaterial::Routine::kNone;
    };
    auto const& all = file_.materials;
    if (site_.seeks_safety_factor && file_.is_sound() &&
        (std::none_of(all.begin(), all.end(), is_reducible) || std::any_of(all.begin(), all.end(), is_users)))
      keys.error("safety_factor",
                 "it cannot be found for user materials, or with only elastic ones; set it to false under [analysis]");
  }

  void read_limits(Keys& keys) {
    SiteLimits& limits = site_.limits;
    limits.settlement = keys.number_or("settlement", 0, "the settlement allowed in service, in m");
    limits.differential = keys.number_or("differential", 0, "the differential settlement allowed, in mm per m");
    limits.over = keys.number_or("differential_over", limits.over, "the length over which that is taken, in m");
    limits.toe_movement = keys.number_or("toe_movement", 0, "the toe's movement allowed in service, in m");
    limits.safety_factor = keys.number_or("safety_factor", 0, "the least safety factor");
    if (limits.settlement > 5) keys.refuse("settlement", "it in m, not in mm or cm");
    if (limits.safety_factor > 0 && !site_.seeks_safety_factor)
      keys.error("safety_factor", "[analysis] does not seek one; remove one of the two");
  }

  void read_mesh(Keys& keys) {
    target_ = keys.number_or("elements", 0, "about how many elements to make");
    if (target_ == 0 || keys.has("size"))
      site_.design.size = keys.number("size", "the elements' height in m, or their number as elements");
    if (target_ > 0 && keys.has("size")) keys.error("elements", "there is a size too; keep one");
    site_.design.margin = keys.number_or("margin", 0, "the ground to model beyond the earthworks, in m");
    if (!keys.has("section")) return;
    Polygon const ends = keys.points("section", 2, "its two ends");
    site_.design.section = {site_.axes.from_survey(ends[0]), site_.axes.from_survey(ends[1])};
    if (ends.size() > 2 || (ends[1] - ends[0]).length() < 1) keys.refuse("section", "its two ends, in metres");
  }

  void read_point(Keys& keys) {
    MonitoringPoint const point{keys.text("name", true, "its name"),
                                site_.axes.from_survey(keys.point("at", "its position"))};
    if (std::any_of(site_.points.begin(), site_.points.end(),
                    [&point](MonitoringPoint const& other) { return other.name == point.name; }))
      keys.refuse("name", "a name that no other point has");
    site_.points.push_back(point);
    point_tables_.push_back(keys);
  }

  Earthworks shape_earthworks() const {
    MeshDesign const& design = site_.design;
    for (int i = 0; i <= 201; ++i) {
      PlanPoint const edge{design.runway_length * (i - i % 2) / 200, (i % 2 - 0.5) * design.runway_width};
      if (!contains(platform_.outline, edge) && (nearest_on(platform_.outline, edge) - edge).length() > 0.01)
        stop("platform", "outline",
             fmt::format("the runway's edge at {} is outside it; widen it, or move the runway", place_text(edge)));
    }
    try {
      return {terrain_, site_.axes, platform_};
    } catch (OffTheTerrain const& off) {
      PlanPoint const at = site_.axes.to_survey(off.where);
      bool const on_platform = contains(platform_.outline, off.where) ||
                               (nearest_on(platform_.outline, off.where) - off.where).length() < 0.01;
      stop("platform", on_platform ? "outline" : "fill",
           fmt::format("{} off the terrain at {}, which has data within x {:.1f} to {:.1f} and y {:.1f} to {:.1f}; {}",
                       on_platform ? "the platform is" : "its slopes run", place_text(off.where), terrain_.low.x,
                       terrain_.high.x, terrain_.low.y, terrain_.high.y,
                       !on_platform ? "check the level, steepen them or extend the terrain"
                       : std::isnan(terrain_.height({at.y, at.x})) ? "move it or extend the terrain"
                                                                   : "x and y seem to be swapped"));
    }
  }

  SitePlan plan_mesh(Earthworks const& earthworks, double mesh_size) {
    MeshDesign& design = site_.design;
    double const depth = std::accumulate(design.strata.begin(), design.strata.end(), 0.0);
    if (design.margin == 0) design.margin = 1.5 * depth;
    if (earthworks.deepest_fill / design.lift > 10000) stop("fill", "lift", "it makes over 10,000 lifts; give it in m");
    for (int end = 0; design.section && end < 2; ++end) {
      if (std::isnan(earthworks.ground((*design.section)[end])))
        stop("mesh", "section", fmt::format("its end {} is off the terrain", place_text((*design.section)[end])));
    }
    if (mesh_size > 0) design.size = mesh_size;
    if (design.size == 0) {
      expect_meshable(file_.path, 0, target_);
      design.size = 2 * design.lift;
      for (int round = 0; round < 12; ++round)
        design.size *= std::pow(SitePlan(earthworks, design).element_count() / target_, design.section ? 0.4 : 0.3);
    }
    expect_meshable(file_.path, design.size,
                    column_count(earthworks, design) * (1 + earthworks.deepest_fill / design.size / 10));
    SitePlan plan(earthworks, design);
    expect_meshable(file_.path, design.size, plan.element_count());
    return plan;
  }

  void check_plan(Earthworks const& earthworks, SitePlan const& plan) {
    bool fills = false, crosses = false;
    for (Column const& column : plan.columns) {
      fills = fills || column.has_fill();
      if (column.cut < static_cast<int>(plan.stratum_of_layer.size())) continue;
      stop("", "ground",
           fmt::format("the cut is {:.1f} m deep, and the strata end at {:g} m; make the last one thicker",
                       earthworks.deepest_cut, plan.depths.back()));
    }
    plan.for_cells([&](auto const& corners) {
      crosses =
          crosses || plan.design.on_runway((plan.place(corners[0]) + plan.place(corners[corners.size() / 2])) * 0.5);
    });
    if (!crosses) stop("mesh", "section", "it does not cross the runway; move it");
    if (!fills) stop("platform", "level", "nothing is filled; raise it");
    if (plan.beyond_terrain > 0)
      site_.warnings.emplace_back(
          "the ground around the earthworks runs past the terrain's data, and keeps the nearest heights there");
    for (std::size_t i = 0; i < site_.points.size(); ++i) {
      PlanPoint const& at = site_.points[i].place;
      if (!plan.design.section &&
          (at.x < plan.x.front() || at.x > plan.x.back() || at.y < plan.y.front() || at.y > plan.y.back()))
        point_tables_[i].error("at", fmt::format("{} is outside the model; move it", place_text(at)));
    }
    file_.throw_errors();
  }

  SiteFile& file_;
  Keys& root_;
  std::map<std::string, Keys> tables_;
  std::vector<Keys> point_tables_;
  TerrainSite site_;
  Terrain terrain_;
  Platform platform_;
  double target_ = 0, filled_ = -HUGE_VAL;
  bool surcharged_ = false, paved_ = false;
};

}  // namespace

SiteDeck read_terrain_site(SiteFile& file, double mesh_size) { return TerrainSiteReader(file).read(mesh_size); }

}  // namespace highfill

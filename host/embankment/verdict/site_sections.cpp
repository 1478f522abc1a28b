#include "host/embankment/verdict/site_sections.hpp"

#include <fmt/format.h>

#include "host/embankment/verdict/site_tables.hpp"
#include "host/output/chart.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

std::string in_mm(double metres) { return fmt::format("{:.0f}", std::round(1000 * metres) + 0.0); }

/// With enough digits to tell a value from its limit.
std::string value_text(Criterion const& criterion, double value) {
  bool const is_length = criterion.unit == "m";
  bool const is_close = criterion.limit > 0 && std::abs(criterion.value / criterion.limit - 1) < 0.01;
  return fmt::format("{:.{}f}{}{}", is_length ? 1000 * value : value,
                     (is_length ? (value < 0.02 ? 1 : 0) : 2) + (is_close ? 2 : 0), criterion.unit.empty() ? "" : " ",
                     is_length ? "mm" : criterion.unit);
}

std::vector<Mark> marks_on_plan(SiteGuide const& guide) {
  std::vector<Mark> marks(2);
  for (std::size_t i = 0; i <= guide.outline.size(); ++i)
    marks[0].points.push_back(
        {guide.outline[i % guide.outline.size()][0], guide.outline[i % guide.outline.size()][1], 0});
  SiteGuide::Pair const low = guide.place(guide.runway.front()), high = guide.place(guide.runway.back());
  marks[1].points = {
      {low[0], low[1], 0}, {high[0], low[1], 0}, {high[0], high[1], 0}, {low[0], high[1], 0}, {low[0], low[1], 0}};
  for (SiteGuide::Plate const& plate : guide.plates)
    marks.push_back({{{guide.place(plate.column)[0], guide.place(plate.column)[1], 0}}, plate.name});
  return marks;
}

void show_profile(Page& page, SiteGuide const& guide, SiteFindings const& findings, std::string const& axis) {
  Chart chart{{axis}, {"settlement in service, mm", false, true}, {{{}, {}, 0}, {{}, {}, 1}, {{}, {}, 2}}};
  Chord const& chord = findings.on_axis;
  for (int const column : findings.axis) {
    for (int i = 0; i < 2; ++i) {
      chart.curves[i].x.push_back(guide.place(column)[0]);
      chart.curves[i].y.push_back(1000 * (i == 0 ? findings.settlement : findings.of_ground)[column]);
    }
  }
  for (double const end : {chord.from, chord.to}) {
    chart.curves[2].x.push_back(end);
    chart.curves[2].y.push_back(interpolated(chart.curves[0].x, chart.curves[0].y, end));
  }
  std::vector<Series> series{{"surface", 0}, {"ground below the fill", 2}, {"ends of the steepest length", 1, true}};
  if (guide.limits.settlement > 0) {
    chart.curves.push_back({{chart.curves[0].x.front(), chart.curves[0].x.back()},
                            std::vector<double>(2, 1000 * guide.limits.settlement),
                            3});
    series.push_back({"limit", 7});
  }
  page.figure(draw_charts({chart}, series, 900),
              fmt::format("{}. It is steepest from {:.0f} to {:.0f} m, at {:.2f} mm/m.",
                          guide.is_section() ? "The profile of the runway in the section"
                                             : "The profile along the runway's axis",
                          chord.from, chord.to, 1000 * chord.slope));
}

void show_points(Page& page, SiteGuide const& guide, SiteFindings const& findings) {
  page.heading("Monitoring points");
  std::vector<Page::Row> rows;
  std::vector<Series> series;
  Chart built{{"days from the start of work"}, {"settlement of the ground, mm", false, true}, {}},
      served{{"years in service"}, {"settlement of the surface, mm", false, true}, {}};
  for (std::size_t i = 0; i < guide.plates.size(); ++i) {
    PlateReading const& plate = findings.plates[i];
    rows.push_back(
        {{guide.plates[i].name, fmt::format("{:.1f}", plate.fill_depth), in_mm(plate.built[0]), in_mm(plate.built[1]),
          in_mm(plate.served[0]), in_mm(plate.served[1]), in_mm(plate.in_service())}});
    series.push_back({guide.plates[i].name, static_cast<int>(i)});
    Curve &early = built.curves.emplace_back(Curve{{}, {}, static_cast<int>(i)}),
          &late = served.curves.emplace_back(early);
    for (std::size_t row = 0; row < findings.days.size(); ++row) {
      if (row <= findings.opening_row) {
        early.x.push_back(findings.days[row]);
        early.y.push_back(1000 * plate.ground[row]);
      }
      if (row < findings.opening_row) continue;
      late.x.push_back((findings.days[row] - findings.days[findings.opening_row]) / kDaysInAYear);
      late.y.push_back(1000 * (plate.surface[row] - plate.surface[findings.opening_row]));
    }
  }
  page.figure(draw_charts({built, served}, series, 450),
              "A plate on the ground below the fill during construction, and the surface afterwards.");
  page.table({"point", "fill, m", "construction: fill, mm", "construction: ground, mm", "service: fill, mm",
              "service: ground, mm", "service: in all, mm"},
             rows);
  page.paragraph(
      "The fill's part is the compression of its layers since each was placed. During construction the next lift makes "
      "most of it up. Each point is read at the nearest node.");
}

void show_volumes(Page& page, SiteGuide const& guide) {
  page.heading("Volumes");
  auto const row = [&guide](char const* name, double volume, double meshed, double depth) {
    return Page::Row{{name, fmt::format("{:.1f}", depth), grouped(std::llround(volume)), grouped(std::llround(meshed)),
                      guide.is_section() || volume < 1 ? "" : fmt::format("{:.2f} %", 100 * (meshed / volume - 1))}};
  };
  page.table({"", "deepest, m", "between the surfaces, m³",
              guide.is_section() ? "in the section, m²" : "in the mesh, m³", guide.is_section() ? "" : "difference"},
             {row("fill", guide.fill_volume, guide.meshed_fill, guide.deepest_fill),
              row("cut", guide.cut_volume, guide.meshed_cut, guide.deepest_cut)});
  page.paragraph(fmt::format("The fill is placed in {} lifts of {:g} m. The mesh size is {:.3g} m.", guide.lifts,
                             guide.lift, guide.mesh_size));
}

}  // namespace

std::vector<Page::Row> verdict_rows(SiteGuide const& guide, SiteFindings const& findings) {
  std::vector<Page::Row> rows;
  for (Criterion const& own : findings.criteria) {
    bool const judged = own.limit > 0;
    rows.push_back({{own.name, value_text(own, own.value),
                     judged ? (own.is_least ? "at least " : "at most ") + value_text(own, own.limit) : "no limit",
                     fmt::format("({:.0f})", fmt::join(guide.in_survey(own.where), ", ")),
                     !judged       ? ""
                     : own.holds() ? "passes"
                                   : "FAILS"},
                    !judged       ? Page::Tone::kPlain
                    : own.holds() ? Page::Tone::kGood
                                  : Page::Tone::kBad});
  }
  for (std::string const& key : unchecked_limits(guide, findings))
    rows.push_back({{key, "", "", "", "NOT CHECKED"}, Page::Tone::kBad});
  return rows;
}

void show_verdict(Page& page, SiteGuide const& guide, SiteFindings const& findings) {
  auto const [held, broken] = findings.tally();
  bool const is_whole = unchecked_limits(guide, findings).empty();
  page.banner(broken > 0  ? fmt::format("The design fails {} of the {} limits checked.", broken, held + broken)
              : !is_whole ? "There is no verdict: not every limit could be checked."
              : held > 0  ? fmt::format("The design meets every limit that is given: {} of {}.", held, held)
                          : "There is no verdict: the site file gives no limits.",
              broken > 0 || !is_whole ? Page::Tone::kBad
              : held > 0              ? Page::Tone::kGood
                                      : Page::Tone::kPlain);
  page.table({"", "found", "limit", "at (x, y) of the survey", "verdict"}, verdict_rows(guide, findings));
  page.paragraph(fmt::format(
      "Movements are those of {:.4g} years in service, after {:.0f} days of construction.{}{}", findings.service_years,
      findings.days[findings.opening_row],
      guide.toe.empty() ? ""
                        : fmt::format(" With construction, the toe moves by up to {} mm.", in_mm(findings.toe_in_all)),
      guide.is_section()
          ? " They are those of one section in plane strain, and the differential settlement is along that section."
          : ""));
}

void show_site(Page& page, StoredRun& run, SiteGuide const& guide, SiteFindings const& findings) {
  bool const plane = guide.is_section();
  SiteGuide::Pair const worst = findings.criteria[0].where;
  Viewpoint const names{plane ? "along the section, m" : "x, along the runway, m",
                        plane ? "level, m" : "y, left of its axis, m",
                        "level, m",
                        {worst[0], 0, 0}};
  auto const views = names.views(run.mesh.dimension());
  Painter const painter(run.mesh, run.present(findings.end_frame));
  page.heading("Settlement in service");
  {
    std::vector<Vector<double>> const motion = run.motion(findings.opening_frame, findings.end_frame);
    Contour const settlement{
        "settlement, mm",
        [&](int /*element*/, int node) { return -1000 * (plane ? motion[node].y : motion[node].z); },
        {}};
    if (!plane)
      page.figure(
          painter.paint({{1, 0, 0}, {0, 1, 0}, names.x, names.y, std::nullopt}, settlement, marks_on_plan(guide)),
          "The map, with the platform, the runway and the monitoring points.");
    show_profile(page, guide, findings, names.x);
    show_contour(page, painter, views, settlement, "Settlement in service");
  }
  show_points(page, guide, findings);
  if (findings.mechanism_frame >= 0) {
    page.heading(fmt::format("Safety factor: {:.2f}", findings.criteria.back().value));
    page.paragraph(
        "It divides the strength of fill and ground alike, and is the least anywhere in the model. Check it on a finer "
        "mesh.");
    show_mechanism(page, run, findings.mechanism_frame, names);
  }
  show_volumes(page, guide);
  page.heading("At the end, in kPa");
  show_state(page, run, painter, views);
}

}  // namespace highfill

#include <fmt/format.h>

#include "host/layered/layered_report.hpp"
#include "host/output/chart.hpp"
#include "host/output/folder.hpp"
#include "host/report/page.hpp"
#include "host/report/pictures.hpp"

namespace highfill::layered {
namespace {

std::string in_four_digits(double value) { return fmt::format("{:.4g}", value); }

void show_settlement(Page& page, Problem const& problem, Estimate const& estimate) {
  page.heading("Settlement");
  page.paragraph(
      fmt::format("At x = {:g}, y = {:g}, positive down. Units are the case file's own, and the ground has no weight.",
                  problem.point(kAcross), problem.point(kAlong)));
  std::vector<Page::Row> rows;
  std::vector<highfill::Series> names;
  Chart curve{{problem.loads.empty() ? "pressure in the tunnel" : "pressure of the first load"},
              {"settlement", false, true},
              {}};
  for (int order = 1; order <= problem.orders; ++order) {
    names.push_back({order == 1 ? "order 1 (elastic)" : fmt::format("order {}", order), order - 1});
    rows.push_back(
        {{names.back().name, in_four_digits(estimate.terms[order - 1]), in_four_digits(estimate.settlement(order))}});
    Curve& own = curve.curves.emplace_back(Curve{{}, {}, order - 1});
    for (int i = 0; i <= 40; ++i) {
      own.x.push_back(problem.pressure() * i / 40);
      own.y.push_back(estimate.settlement(order, i / 40.0));
    }
  }
  rows.push_back({{fmt::format("order {}, left out", problem.orders + 1), in_four_digits(estimate.next_term), ""}});
  if (estimate.trusted_share < 1) {
    names.push_back({"trusted up to here", 6, true});
    curve.curves.push_back({{estimate.trusted_share * problem.pressure()},
                            {estimate.settlement(problem.orders, estimate.trusted_share)},
                            problem.orders});
  }
  page.table({"", "adds", "sum"}, rows);
  Chart const trough{{"x"}, {"settlement", false, true}, {{estimate.section.x, estimate.trough, problem.orders - 1}}};
  page.figure(draw_charts({curve, trough}, names, 440),
              "Against the load, with all loads rising together; and along the surface");
}

std::vector<Mark> marks_of(Problem const& problem, Section const& section) {
  std::vector<Mark> marks;
  for (double const z : problem.interfaces()) {
    if (z <= 0 || z >= section.z.back()) continue;
    double const centre = problem.centre(kAcross), gap = problem.tunnel ? problem.tunnel->half_width(z) : 0;
    marks.push_back({{{section.x.front(), -z, 0}, {centre - gap, -z, 0}}, ""});
    marks.push_back({{{centre + gap, -z, 0}, {section.x.back(), -z, 0}}, ""});
  }
  for (double const share : {0.0, 1.0}) {
    if (!problem.tunnel) break;
    Tunnel const& tunnel = *problem.tunnel;
    Mark& face = marks.emplace_back();
    for (int degrees = -180; degrees <= 180; degrees += 5) {
      SectionPoint outer = tunnel.on_arc(degrees * M_PI / 180);
      if (tunnel.has_walls() && std::abs(degrees) > 90)
        outer = {tunnel.centre.x + (std::abs(degrees) == 180 ? 0 : std::copysign(tunnel.outer_radius(), degrees)),
                 tunnel.invert()};
      face.points.push_back({tunnel.inset(outer, share).x, -tunnel.inset(outer, share).z, 0});
    }
  }
  return marks;
}

void show_section(Page& page, Problem const& problem, Section const& section, Threads threads) {
  Mesh mesh;
  mesh.space = Space::kPlaneStrain;
  int const columns = static_cast<int>(section.x.size());
  for (double const z : section.z) {
    for (double const x : section.x) mesh.add_node(mesh.node_count() + 1, {x, -z, 0});
  }
  std::vector<bool> present;
  ElementType const type = find_kind("CPE4R")->type;
  for (int cell = 0; cell < static_cast<int>(section.cells.size()); ++cell) {
    int const first = cell + cell / (columns - 1), corners[] = {first, first + columns, first + columns + 1, first + 1};
    mesh.add_element(cell + 1, type, corners);
    present.push_back(section.cells[cell].in_ground);
  }
  Painter const painter(mesh, present);
  View const view{{1, 0, 0}, {0, 1, 0}, "x", "level", std::nullopt};
  std::vector<Mark> const marks = marks_of(problem, section);

  page.heading(fmt::format("The section at y = {:g}", problem.point(kAlong)));
  std::vector<Contour> contours{
      {"",
       [&section](int cell, int /*node*/) { return section.cells[cell].first_plastic % (Section::kSteps + 1); },
       {"elastic"}}};
  for (int step = 1; step <= Section::kSteps; ++step)
    contours[0].categories.push_back(fmt::format("plastic by {} % of the load", 100 * step / Section::kSteps));
  for (auto const& [name, member] :
       {std::pair("vertical", &Sym<double>::zz), {"horizontal", &Sym<double>::xx}, {"shear", &Sym<double>::xz}})
    contours.push_back(
        {name, [&section, own = member](int cell, int /*node*/) { return section.cells[cell].stress.*own; }, {}});
  std::string pictures[4];
  threads.for_each(4, [&](int i) { pictures[i] = painter.paint(view, contours[i], marks); });
  page.figure(pictures[0], fmt::format("Where the summed stress passes Mohr-Coulomb's criterion: an area of {:.3g}",
                                       section.plastic_area()));
  page.figure(pictures[1], "Vertical stress, positive in tension");
  page.figure(pictures[2], "Horizontal stress, positive in tension");
  page.figure(pictures[3], "Shear stress, with z down");
}

void show_lining(Page& page, Estimate const& estimate) {
  page.heading("The lining");
  std::vector<Page::Row> rows;
  std::vector<Chart> charts;
  for (auto const& [name, member] : {std::pair("thrust", &LiningForce::thrust), {"moment", &LiningForce::moment}}) {
    rows.push_back(
        {{name, in_four_digits(estimate.range_of(member).from), in_four_digits(estimate.range_of(member).to)}});
    Curve& curve = charts.emplace_back(Chart{{"distance from the crown, clockwise"}, {name}, {{}}}).curves[0];
    for (LiningForce const& own : estimate.lining) {
      curve.x.push_back(own.distance);
      curve.y.push_back(own.*member);
    }
  }
  page.table({"on a unit length of tunnel", "least", "greatest"}, rows);
  page.paragraph(fmt::format("The crown and the invert come closer by {:.4g}.", estimate.closure));
  page.figure(draw_charts(charts, {{"on the section", 0}}, 440),
              "Thrust is positive in compression, and moment with tension inside");
}

void show_method(Page& page, Problem const& problem, Estimate const& estimate) {
  page.heading("The soil and the series");
  std::vector<Page::Row> rows;
  for (std::size_t i = 0; i < problem.strata.size(); ++i) {
    Stratum const& own = problem.strata[i];
    rows.push_back(
        {{std::to_string(i + 1), in_four_digits(own.thickness), in_four_digits(own.elasticity.young),
          in_four_digits(own.elasticity.poisson), in_four_digits(own.cohesion), in_four_digits(own.friction),
          in_four_digits(own.strength()), fmt::format("{:.4g}", fmt::join(estimate.laws[i].coefficients, ", "))}});
  }
  page.table({"layer", "thickness", "E", "ν", "c", "φ", "uniaxial strength", "A1, A2, ..."}, rows);
  auto const& [in_x, in_y] = estimate.series.waves;
  page.paragraph(fmt::format(
      "{} finite layers, with harmonics up to {} in x over a box of {:.4g}{}. This is an estimate for working loads. "
      "Its soil yields at the uniaxial strength, however it is confined or stretched.",
      estimate.series.layers(), in_x.highest, in_x.box.length(),
      in_y.highest > 0 ? fmt::format(", and up to {} in y over {:.4g}", in_y.highest, in_y.box.length()) : ""));
}

}  // namespace

void write_page(std::filesystem::path const& folder, Problem const& problem, Estimate const& estimate,
                Threads threads) {
  Page page(problem.title.empty() ? "Layered ground" : problem.title);
  page.banner(estimate.trusted_share < 1
                  ? fmt::format("The load is beyond the method. Trust it only up to {:.2g} % of the load.",
                                100 * estimate.trusted_share)
                  : fmt::format("The settlement is about {:.3g}, to order {}.", estimate.settlement(problem.orders),
                                problem.orders),
              estimate.trusted_share < 1 ? Page::Tone::kBad : Page::Tone::kPlain);
  if (!estimate.warnings.empty()) {
    page.heading("Warnings");
    page.list(estimate.warnings);
  }
  show_settlement(page, problem, estimate);
  show_section(page, problem, estimate.section, threads);
  if (problem.tunnel) show_lining(page, estimate);
  show_method(page, problem, estimate);
  page.write(folder / kReportFile);
}

}  // namespace highfill::layered

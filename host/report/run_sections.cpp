#include "host/report/run_sections.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/output/chart.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

/// Of the linear field that fits the element's corners best.
double shear_strain(Mesh const& mesh, int element, std::vector<Vector<double>> const& motion) {
  Indices const nodes = mesh.nodes_of_element(element);
  int const count = mesh.shape_of(element).corners;
  Vector<double> centre{};
  for (int a = 0; a < count; ++a) centre = centre + (1.0 / count) * position_of(mesh, nodes[a]);
  Tensor<double> spread{{}, {}, {0, 0, mesh.dimension() == 2 ? 1.0 : 0.0}}, moved{};
  for (int a = 0; a < count; ++a) {
    Vector<double> const arm = position_of(mesh, nodes[a]) - centre;
    spread = spread + outer(arm, arm);
    moved = moved + outer(motion[nodes[a]], arm);
  }
  Tensor<double> const normals = cofactors(spread);
  return mises(symmetric_part(times_transposed(moved, normals))) / std::abs(dot(spread.x, normals.x));
}

/// No more points than a chart can show, with the extremes of each stretch.
Curve thinned(std::vector<double> const& x, std::vector<double> const& y, int series) {
  std::size_t const stretch = 1 + y.size() / 400;
  Curve curve{{}, {}, series};
  for (std::size_t first = 0; first < y.size(); first += stretch) {
    auto const [least, most] = std::minmax_element(&y[first], y.data() + std::min(y.size(), first + stretch));
    for (double const* const own : {std::min(least, most), std::max(least, most)}) {
      curve.x.push_back(x[own - y.data()]);
      curve.y.push_back(*own);
      if (least == most) break;
    }
  }
  return curve;
}

}  // namespace

std::vector<std::pair<View, std::string>> Viewpoint::views(int dimension) const {
  if (dimension == 2) return {{{{1, 0, 0}, {0, 1, 0}, x, y, std::nullopt}, ""}};
  return {{View::oblique(), ", on the surface"},
          {{{1, 0, 0}, {0, 0, 1}, x, z, through + nudge}, fmt::format(", on the section at y = {:.6g}", through.y)},
          {{{0, 1, 0}, {0, 0, 1}, y, z, through + nudge}, fmt::format(", on the section at x = {:.6g}", through.x)}};
}

int moving_most(StoredRun const& run, Painter const& painter, std::vector<Vector<double>> const& motion) {
  std::pair<double, int> most{0, 0};
  for (int element = 0; element < run.mesh.element_count(); ++element) {
    for (int const node : painter.shows(element) ? run.mesh.nodes_of_element(element) : Indices())
      most = std::max(most, {dot(motion[node], motion[node]), node});
  }
  return most.second;
}

void show_contour(Page& page, Painter const& painter, std::vector<std::pair<View, std::string>> const& views,
                  Contour const& contour, std::string const& caption) {
  for (auto const& [view, where] : views) page.figure(painter.paint(view, contour), caption + where + ".");
}

void show_state(Page& page, StoredRun& run, Painter const& painter,
                std::vector<std::pair<View, std::string>> const& views) {
  int const frame = run.last_real_frame(), up = run.mesh.vertical();
  std::vector<std::pair<View, std::string>> const sections(views.begin() + (views.size() > 1 ? 1 : 0), views.end());
  std::vector<float> values = run.in_elements("S", frame);
  if (!values.empty()) {
    auto const stress = [&values](int element, int i) {
      return static_cast<double>(values[std::size_t{6} * element + i]);
    };
    auto const q = [&](int e, int /*node*/) {
      return mises(Sym<double>{stress(e, 0), stress(e, 1), stress(e, 2), stress(e, 3), stress(e, 5), stress(e, 4)});
    };
    show_contour(page, painter, sections,
                 {fmt::format("S{0}{0}", up + 1), [&](int element, int /*node*/) { return stress(element, up); }, {}},
                 "Vertical stress, with compression negative");
    show_contour(page, painter, {sections.back()}, {"MISES", q, {}}, "Deviator stress");
  }
  auto const of_element = [&values](int element, int /*node*/) { return values[element]; };
  values = run.in_elements("PEEQ", frame);
  if (std::any_of(values.begin(), values.end(), [](float peeq) { return peeq > 0; }))
    show_contour(page, painter, {sections.back()}, {"PEEQ", of_element, {}},
                 "Plastic strain, or for the cap and clay models the size of the yield surface");
  values = run.material_of_elements();
  if (run.materials.size() > 1)
    show_contour(page, painter, views, {"", of_element, run.materials},
                 run.materials.size() > 8 ? "Materials, whose colours repeat after eight" : "Materials");
}

void show_mechanism(Page& page, StoredRun& run, int frame, Viewpoint const& names) {
  Mesh const& mesh = run.mesh;
  Painter const painter(mesh, run.present(frame));
  std::vector<Vector<double>> const motion = run.motion(run.real_frame_before(frame), frame);
  int const node = moving_most(run, painter, motion);
  double const most = length_of(motion[node]) + kTiny, sideways = std::hypot(motion[node].x, motion[node].y);
  auto views = names.views(mesh.dimension());
  if (mesh.dimension() == 3) {
    // The section lies along the way in which the ground slides.
    double const sign = std::abs(motion[node].x) > std::abs(motion[node].y) ? motion[node].x : motion[node].y;
    Vector<double> const along =
        sideways > 1e-3 * most ? std::copysign(1 / sideways, sign) * Vector<double>{motion[node].x, motion[node].y, 0}
                               : Vector<double>{1, 0, 0};
    Vector<double> const at = position_of(mesh, node), centre{painter.box().centre()[0], painter.box().centre()[1], 0};
    views = {{{{1, 0, 0}, {0, 1, 0}, names.x, names.y, std::nullopt}, ", from above"},
             {{along, {0, 0, 1}, "along the slide", names.z, at + 1e-6 * (centre - at)},
              fmt::format(", on the section through x = {:.5g}, y = {:.5g} along the slide", at.x, at.y)}};
  }
  show_contour(page, painter, {views[0]},
               {"share of the greatest", [&](int /*element*/, int own) { return length_of(motion[own]) / most; }, {}},
               "Movement at collapse");
  std::vector<float> strain(mesh.element_count());
  for (int element = 0; element < mesh.element_count(); ++element)
    strain[element] = painter.shows(element) ? static_cast<float>(shear_strain(mesh, element, motion)) : 0;
  double const sharpest = *std::max_element(strain.begin(), strain.end()) + kTiny;
  show_contour(page, painter, {views.back()},
               {"root of its share of the greatest",
                [&](int element, int /*node*/) { return std::sqrt(strain[element] / sharpest); },
                {}},
               "Shear strain at collapse, which marks the slip surface");
}

void show_history(Page& page, StoredRun const& run) {
  constexpr std::size_t kMostCharts = 24, kMostCurves = 8;
  // A chart for each variable, with a curve for each set. A set's own members are in the file only.
  std::vector<std::pair<std::string, std::vector<std::string>>> groups;
  for (std::size_t i = 3; i < run.columns.size(); ++i) {
    std::string const& name = run.columns[i];
    std::size_t const at = name.find('@');
    if (at != std::string::npos && parse_integer(name.substr(name.find_last_of("@.") + 1))) continue;
    std::string const variable = at == std::string::npos ? "energy" : name.substr(0, at);
    auto group = std::find_if(groups.begin(), groups.end(), [&](auto const& own) {
      return own.first == variable && own.second.size() < kMostCurves;
    });
    if (group == groups.end()) group = groups.insert(group, {variable, {}});
    group->second.push_back(name);
  }
  if (groups.empty()) return;
  page.heading("History");
  for (std::size_t i = 0; i < std::min(groups.size(), kMostCharts); ++i) {
    Chart chart{{"total time"}, {groups[i].first}, {}};
    std::vector<Series> series;
    for (std::string const& name : groups[i].second) {
      chart.curves.push_back(
          thinned(run.history.at("total_time"), run.history.at(name), static_cast<int>(series.size())));
      series.push_back({name, static_cast<int>(series.size())});
    }
    page.figure(draw_charts({chart}, series, 900), "");
  }
  if (groups.size() > kMostCharts) page.paragraph("The other columns are in history.csv.");
}

void show_convergence(Page& page, StoredRun const& run) {
  Json const& summary = run.summary;
  page.heading("Convergence");
  page.paragraph(
      fmt::format("{} elements and {} nodes, in {} with highfill {}. The residual is the out-of-balance force over the "
                  "forces carried, or in a dynamic step the error of the energy balance.",
                  grouped(summary.at("elements")), grouped(summary.at("nodes")), duration_text(summary.at("seconds")),
                  summary.at("version").get<std::string>()));
  std::vector<Page::Row> rows;
  for (Json const& step : summary.at("steps")) {
    double const done = step.at("load_fraction");
    rows.push_back({{step.at("name"), grouped(step.at("increments")), grouped(step.at("cutbacks")),
                     grouped(step.at("stalls")), grouped(step.at("force_evaluations")),
                     step.at("residual").is_number() ? fmt::format("{:.1e}", step.at("residual").get<double>()) : "",
                     duration_text(step.at("seconds")), fmt::format("{:.4g} %", 100 * done)},
                    done < 1 - 1e-9 ? Page::Tone::kBad : Page::Tone::kPlain});
  }
  page.table({"step", "increments", "cut back", "stalls", "sweeps", "residual", "time", "done"}, rows);
}

}  // namespace highfill

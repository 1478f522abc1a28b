#include "host/run/write_report.hpp"

#include <fmt/format.h>

#include "host/embankment/verdict/site_sections.hpp"
#include "host/embankment/verdict/site_tables.hpp"
#include "host/output/folder.hpp"
#include "host/storage/binary_file.hpp"
#include "host/support/errors.hpp"

namespace highfill {
namespace {

void show_any_run(Page& page, StoredRun& run) {
  int const last = run.last_real_frame();
  if (last < 0) return;
  for (int frame = 1; frame < static_cast<int>(run.step_of_frame.size()); ++frame) {
    int const step = run.step_of_frame[frame];
    if (run.safety_factor(step) == 0) continue;
    page.heading(fmt::format("Safety factor in step {}: {:.3f}", run.steps.at(step), run.safety_factor(step)));
    show_mechanism(page, run, frame, {});
  }
  if (run.safety_factor(run.step_of_frame[last]) > 0) return;
  Painter const painter(run.mesh, run.present(last));
  std::vector<Vector<double>> const u = run.displacement(last);
  int const node = moving_most(run, painter, u), dimension = run.mesh.dimension();

  Viewpoint names;
  names.through = position_of(run.mesh, node);
  names.nudge = 1e-9 * (vector_of(painter.box().centre()) - names.through);
  auto const views = names.views(dimension);
  page.heading(fmt::format("Step {}, at a total time of {:.6g}", run.steps.at(run.step_of_frame[last]),
                           run.time_of_frame[last]));
  page.paragraph(fmt::format(
      "The greatest displacement is {:.5g}, at ({:.6g}).{} Units are the deck's own, and the mesh is not deformed.",
      length_of(u[node]),
      fmt::join(&run.mesh.coordinates[node][0], run.mesh.coordinates[node].data() + dimension, ", "),
      dimension == 3 ? " The sections pass through there." : ""));
  show_contour(page, painter, views,
               {fmt::format("U{}", dimension),
                [&](int /*element*/, int own) { return dimension == 3 ? u[own].z : u[own].y; },
                {}},
               "Vertical displacement");
  show_contour(
      page, painter, {views[0]},
      {"horizontal", [&](int /*element*/, int own) { return std::hypot(u[own].x, dimension == 3 ? u[own].y : 0); }, {}},
      "The size of the horizontal displacement");
  show_state(page, run, painter, views);
}

std::vector<std::string> report_on(std::filesystem::path const& folder) {
  StoredRun run(folder);
  std::optional<SiteGuide> guide = read_guide(folder / kSiteGuide);
  std::vector<std::string> warnings = run.summary.at("warnings"), lines;
  if (guide && (guide->nodes != run.mesh.node_count() || guide->elements != run.mesh.element_count())) {
    warnings.push_back(fmt::format("{} is for another mesh, so there is no verdict", kSiteGuide));
    guide.reset();
  }
  std::optional<SiteFindings> const findings = guide ? find_out(run, *guide) : std::nullopt;
  std::string const title = run.summary.value("title", "");
  Page page(title.empty() ? "Results" : title);
  if (run.summary.at("status") != "completed")
    page.banner(fmt::format("The analysis did not finish: {}", run.summary.at("message").get<std::string>()),
                Page::Tone::kBad);
  if (guide) warnings.insert(warnings.begin(), guide->warnings.begin(), guide->warnings.end());
  if (guide && !findings)
    warnings.push_back(fmt::format(
        "there is no verdict, since the results do not run from the start to the end of a step {}", kServiceStep));
  if (guide && findings) show_verdict(page, *guide, *findings);
  if (!warnings.empty()) {
    page.heading("Warnings");
    page.list(warnings);
  }
  if (guide && findings) {
    show_site(page, run, *guide, *findings);
    write_site_tables(folder, *guide, *findings);
    run.summary["site"] = site_summary(*guide, *findings);
    write_whole(folder / kSummaryFile, run.summary.dump(2) + "\n");
    for (Page::Row const& row : verdict_rows(*guide, *findings))
      lines.push_back(fmt::format("  {:<38}{:>12}   {:<22}{}", row.cells[0], row.cells[1], row.cells[2], row.cells[4]));
  } else {
    show_any_run(page, run);
    show_history(page, run);
  }
  show_convergence(page, run);
  page.write(folder / kReportFile);
  return lines;
}

}  // namespace

std::vector<std::string> write_report(std::filesystem::path const& folder) {
  return reading_run(folder, [&folder] { return report_on(folder); });
}

}  // namespace highfill

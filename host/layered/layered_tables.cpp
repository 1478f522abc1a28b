#include <fmt/format.h>

#include "host/layered/layered_report.hpp"
#include "host/output/folder.hpp"
#include "host/report/page.hpp"
#include "host/report/stored_run.hpp"
#include "host/storage/binary_file.hpp"

namespace highfill::layered {
namespace {

std::string curve_table(Problem const& problem, Estimate const& estimate) {
  constexpr int kRows = 20;
  std::string text = "load_share,pressure,trusted";
  for (int order = 1; order <= problem.orders; ++order) text += fmt::format(",settlement_{}", order);
  for (int row = 0; row <= kRows; ++row) {
    double const share = 1.0 * row / kRows;
    text += fmt::format("\n{},{:.10g},{:d}", share, share * problem.pressure(), share <= estimate.trusted_share);
    for (int order = 1; order <= problem.orders; ++order)
      text += fmt::format(",{}", estimate.settlement(order, share) + 0.0);
  }
  return text + "\n";
}

std::string section_table(Section const& section) {
  std::string text = "x,depth,sxx,syy,szz,sxy,sxz,syz,utilisation,plastic\n";
  for (std::size_t index = 0; index < section.cells.size(); ++index) {
    auto const& [in_ground, s, utilisation, first_plastic] = section.cells[index];
    if (!in_ground) continue;
    text += fmt::format("{:.8g},{:.6g},{:.5g},{:d}\n", section.middle(index).x, section.middle(index).z,
                        fmt::join(std::array{s.xx, s.yy, s.zz, s.xy, s.xz, s.yz, utilisation}, ","), utilisation >= 1);
  }
  return text;
}

Json summary_of(Problem const& problem, Estimate const& estimate, double seconds) {
  std::vector<double> sums;
  for (int order = 1; order <= problem.orders; ++order) sums.push_back(estimate.settlement(order));
  Json laws = Json::array();
  for (SoilLaw const& law : estimate.laws) laws.push_back(law.coefficients);
  auto const& [in_x, in_y] = estimate.series.waves;
  Json summary = {{"status", "completed"},
                  {"message", ""},
                  {"title", problem.title},
                  {"version", HIGHFILL_VERSION},
                  {"point", {problem.point(kAcross), problem.point(kAlong)}},
                  {"settlement", sums},
                  {"next_term", estimate.next_term},
                  {"trusted_load_share", estimate.trusted_share},
                  {"trusted_pressure", estimate.trusted_share * problem.pressure()},
                  {"plastic_area", estimate.section.plastic_area()},
                  {"laws", laws},
                  {"series",
                   {{"box_x", in_x.box.length()},
                    {"box_y", in_y.box.length()},
                    {"harmonics_x", in_x.highest},
                    {"harmonics_y", in_y.highest},
                    {"layers", estimate.series.layers()}}},
                  {"seconds", seconds},
                  {"warnings", estimate.warnings}};
  if (!problem.tunnel) return summary;
  Span const thrust = estimate.range_of(&LiningForce::thrust), moment = estimate.range_of(&LiningForce::moment);
  summary["lining"] = {{"least_thrust", thrust.from},
                       {"greatest_thrust", thrust.to},
                       {"least_moment", moment.from},
                       {"greatest_moment", moment.to},
                       {"closure", estimate.closure}};
  return summary;
}

}  // namespace

void write_tables(std::filesystem::path const& folder, Problem const& problem, Estimate const& estimate,
                  double seconds) {
  write_whole(folder / kCurveFile, curve_table(problem, estimate));
  write_whole(folder / kSectionFile, section_table(estimate.section));
  std::string trough = "x,settlement\n", lining = "distance,x,depth,thrust,moment\n";
  for (std::size_t i = 0; i < estimate.trough.size(); ++i)
    trough += fmt::format("{:.8g},{}\n", estimate.section.x[i], estimate.trough[i]);
  write_whole(folder / kTroughFile, trough);
  for (auto const& [at, distance, thrust, moment] : estimate.lining)
    lining += fmt::format("{:.8g}\n", fmt::join(std::array{distance, at.x, at.z, thrust, moment}, ","));
  if (problem.tunnel) write_whole(folder / kLiningFile, lining);
  write_whole(folder / kSummaryFile, summary_of(problem, estimate, seconds).dump(2) + "\n");
}

}  // namespace highfill::layered

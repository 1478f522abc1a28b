#include "host/embankment/verdict/site_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "host/output/folder.hpp"
#include "host/report/page.hpp"
#include "host/storage/binary_file.hpp"

namespace highfill {
namespace {

/// Without it, spreadsheets on Windows misread UTF-8.
constexpr char const* kUtf8Mark = "\xEF\xBB\xBF";

/// An apostrophe keeps a spreadsheet from taking a name for a formula, a number or a date.
std::string as_cell(std::string const& name) {
  auto const first = static_cast<unsigned char>(name.empty() ? 'a' : name[0]);
  std::string cell =
      std::isalpha(first) != 0 || (first > 127 && first != 0xEF) ? "\"" : "\"'";  // 0xEF starts the full-width signs
  for (char const c : name) cell += c == '"' ? "\"\"" : std::string(1, c == '\n' || c == '\r' ? ' ' : c);
  return cell + "\"";
}

std::string as_cell(double value) { return std::isnan(value) ? "" : fmt::format("{:.6g}", value); }

std::string position_cells(SiteGuide const& guide, SiteGuide::Pair const& at) {
  return fmt::format("{:.2f}", fmt::join(guide.in_survey(at), ","));
}

}  // namespace

std::vector<std::string> unchecked_limits(SiteGuide const& guide, SiteFindings const& findings) {
  std::vector<std::string> keys;
  for (auto const& [key, limit] :
       {std::pair("toe_movement", guide.limits.toe_movement), {"safety_factor", guide.limits.safety_factor}}) {
    auto const is_it = [name = key](Criterion const& criterion) { return criterion.key == name; };
    if (limit > 0 && std::none_of(findings.criteria.begin(), findings.criteria.end(), is_it)) keys.emplace_back(key);
  }
  return keys;
}

Json site_summary(SiteGuide const& guide, SiteFindings const& findings) {
  auto const [held, broken] = findings.tally();
  Json site{{"verdict", broken > 0                                                ? "fails"
                        : held == 0 || !unchecked_limits(guide, findings).empty() ? "none"
                                                                                  : "passes"},
            {"service_years", findings.service_years}};
  for (Criterion const& criterion : findings.criteria) {
    site[criterion.key] = {{"value", criterion.value}, {"at", guide.in_survey(criterion.where)}};
    if (criterion.limit > 0) site[criterion.key].update({{"limit", criterion.limit}, {"holds", criterion.holds()}});
    if (criterion.key == "toe_movement") site[criterion.key]["with_construction"] = findings.toe_in_all;
  }
  for (std::size_t i = 0; i < guide.plates.size(); ++i) {
    PlateReading const& plate = findings.plates[i];
    site["points"].push_back({{"name", guide.plates[i].name},
                              {"at", guide.in_survey(guide.place(guide.plates[i].column))},
                              {"fill_depth", plate.fill_depth},
                              {"construction", {{"fill", plate.built[0]}, {"ground", plate.built[1]}}},
                              {"service", {{"fill", plate.served[0]}, {"ground", plate.served[1]}}}});
  }
  site["volumes"] = {{"fill", guide.fill_volume},
                     {"cut", guide.cut_volume},
                     {"meshed_fill", guide.meshed_fill},
                     {"meshed_cut", guide.meshed_cut}};
  site["warnings"] = guide.warnings;
  return site;
}

void write_site_tables(std::filesystem::path const& folder, SiteGuide const& guide, SiteFindings const& findings) {
  std::string text = "check,value,limit,unit,holds,x,y\n";
  for (Criterion const& own : findings.criteria) {
    text +=
        fmt::format("{},{:.6g},{},{},{},{}\n", own.key, own.value, as_cell(own.limit > 0 ? own.limit : NAN), own.unit,
                    own.limit == 0 ? ""
                    : own.holds()  ? "yes"
                                   : "no",
                    position_cells(guide, own.where));
  }
  write_whole(folder / kVerdictFile, text);

  auto const cells_of = [&](int column) {
    return fmt::format("{},{:.6g},{:.6g}\n", position_cells(guide, guide.place(column)), findings.settlement[column],
                       findings.of_ground[column]);
  };
  text = "x,y,settlement,of_ground\n";
  for (int column = 0; column < static_cast<int>(guide.surface.size()); ++column) text += cells_of(column);
  write_whole(folder / kMapFile, text);
  text = "distance,x,y,settlement,of_ground\n";
  for (int const column : findings.axis) text += fmt::format("{:.2f},{}", guide.place(column)[0], cells_of(column));
  write_whole(folder / kProfileFile, text);

  text = fmt::format("{}point,x,y,fill_depth,construction_fill,construction_ground,service_fill,service_ground\n",
                     kUtf8Mark);
  std::string times = fmt::format("{}point,days,in_service,surface,ground\n", kUtf8Mark);
  for (std::size_t i = 0; i < guide.plates.size(); ++i) {
    PlateReading const& plate = findings.plates[i];
    std::string const name = as_cell(guide.plates[i].name);
    text +=
        fmt::format("{},{},{:.2f},{:.6g},{:.6g}\n", name, position_cells(guide, guide.place(guide.plates[i].column)),
                    plate.fill_depth, fmt::join(plate.built, ","), fmt::join(plate.served, ","));
    for (std::size_t row = 1; row < findings.days.size(); ++row)
      times += fmt::format("{},{:.8g},{},{},{}\n", name, findings.days[row], row > findings.opening_row ? "yes" : "no",
                           as_cell(plate.surface[row]), as_cell(plate.ground[row]));
  }
  write_whole(folder / kPointsFile, text);
  write_whole(folder / kTimesFile, times);
}

}  // namespace highfill

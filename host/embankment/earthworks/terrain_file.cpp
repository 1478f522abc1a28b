#include "host/embankment/earthworks/terrain_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>

#include "host/support/csv_table.hpp"
#include "host/support/errors.hpp"
#include "host/support/text.hpp"
#include "host/support/text_file.hpp"

namespace highfill {
namespace {

/// Heights that no land has, which programs use for none.
bool is_no_height(double height) { return !(height > -999 && height < 9000); }

std::vector<std::string_view> words_of(std::string_view line) {
  std::vector<std::string_view> words;
  while (!(line = trimmed(line)).empty()) {
    words.push_back(line.substr(0, line.find_first_of(" \t")));
    line.remove_prefix(words.back().size());
  }
  return words;
}

bool is_grid(std::filesystem::path const& path) {
  TextFile file(path);
  std::string_view line;
  for (int count = 0; count < 20 && file.next(line); ++count) {
    if (starts_with(upper_case(trimmed(line)), "NCOLS")) return true;
  }
  return false;
}

HeightGrid read_grid(std::filesystem::path const& path, std::string const& name) {
  TextFile file(path);
  std::map<std::string, double> header;
  HeightGrid grid;
  int number = 0;
  auto const value_of = [&](std::string_view word) {
    std::string text(word);
    std::replace(text.begin(), text.end(), ',', '.');
    if (auto const value = parse_real(text)) return *value;
    if (upper_case(text) == "NAN" || upper_case(text) == "-NAN") return std::nan("");
    throw InputError(fmt::format("{}:{}: \"{}\" is not a number; separate the values by blanks", name, number,
                                 as_utf8(word.substr(0, 30))));
  };
  for (std::string_view line; file.next(line);) {
    ++number;
    std::vector<std::string_view> const words = words_of(line);
    std::string const key = words.empty() ? "" : upper_case(words[0]);
    if (grid.heights.empty() && words.size() == 2 && key[0] >= 'A' && key[0] <= 'Z' && key != "NAN" &&
        (!header.empty() || starts_with(key, "N"))) {
      header[key] = value_of(words[1]);
    } else if (!header.empty()) {
      for (std::string_view const word : words) grid.heights.push_back(value_of(word));
    }
  }
  auto const given = [&](std::string const& key, std::string const& other) {
    auto const found = header.count(key) > 0 ? header.find(key) : header.find(other);
    if (found == header.end() || !(std::abs(found->second) < 1e9))
      throw InputError(fmt::format("{}: its header lacks {}", name, key));
    return found->second;
  };
  grid.columns = static_cast<int>(given("NCOLS", ""));
  grid.rows = static_cast<int>(given("NROWS", ""));
  grid.spacing = {given("CELLSIZE", "DX"), given("CELLSIZE", "DY")};
  grid.first = {given("XLLCORNER", "XLLCENTER") + (header.count("XLLCORNER") > 0 ? grid.spacing.x / 2 : 0),
                given("YLLCORNER", "YLLCENTER") + (header.count("YLLCORNER") > 0 ? grid.spacing.y / 2 : 0)};
  if (grid.columns < 2 || grid.rows < 2 || grid.spacing.x <= 0 || grid.spacing.y <= 0 ||
      grid.heights.size() != std::size_t{1} * grid.columns * grid.rows) {
    throw InputError(
        fmt::format("{}: has {} heights, and its header promises {} by {} cells of {:g}; was it cut short?", name,
                    grid.heights.size(), grid.columns, grid.rows, grid.spacing.x));
  }
  auto const none = header.find("NODATA_VALUE");
  std::replace_if(
      grid.heights.begin(), grid.heights.end(),
      [&](double z) { return is_no_height(z) || (none != header.end() && z == none->second); }, NAN);
  std::reverse(grid.heights.begin(), grid.heights.end());  // the file starts in the north
  for (auto row = grid.heights.begin(); row != grid.heights.end(); row += grid.columns)
    std::reverse(row, row + grid.columns);
  return grid;
}

/// 0, 1 or 2 for a column of x, y or z; else -1. East and north count for more than the letters, which Chinese surveys
/// swap.
int axis_named(std::string const& heading) {
  std::string const name = upper_case(trimmed(heading.substr(0, heading.find_first_of("([/"))));
  std::vector<std::string> const words[] = {{"EAST", "东", "LON", "经度"},
                                            {"NORTH", "北", "LAT", "纬度"},
                                            {"ELEV", "HEIGHT", "LEVEL", "ALT", "高程", "标高", "海拔"}};
  std::vector<std::string> const letters[] = {
      {"X", "E", "X坐标", "POINT_X"}, {"Y", "N", "Y坐标", "POINT_Y"}, {"Z", "H", "RL", "Z坐标", "POINT_Z"}};
  for (int axis = 0; axis < 3; ++axis) {
    for (std::string const& word : words[axis]) {
      if (upper_case(heading).find(word) != std::string::npos) return axis;
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (std::count(letters[axis].begin(), letters[axis].end(), name) > 0) return axis;
  }
  return -1;
}

std::vector<int> columns_in(CsvTable const& table, std::string const& name) {
  std::vector<std::string> const& headings = table.names();
  if (!table.has_header() && headings.size() == 3) return {1, 2, 3};
  std::vector<int> columns;
  for (int axis = 0; axis < 3; ++axis) {
    auto const is_it = [axis](std::string const& heading) { return axis_named(heading) == axis; };
    if (std::count_if(headings.begin(), headings.end(), is_it) != 1) {
      throw InputError(
          fmt::format("{}: it is not clear which of its {} columns hold x, y and z; head them so, or give their "
                      "numbers, as in columns = [3, 4, 5]",
                      name, headings.size()));
    }
    columns.push_back(1 + static_cast<int>(std::find_if(headings.begin(), headings.end(), is_it) - headings.begin()));
  }
  return columns;
}

std::vector<std::array<double, 3>> read_points(std::filesystem::path const& path, std::string const& name,
                                               std::vector<int> columns, std::vector<std::string>& warnings) {
  CsvTable const table(
      path, [](std::string const& heading) { return axis_named(heading) >= 0; }, 3);
  if (table.names().empty())
    throw InputError(name + ": is neither an ESRI ASCII grid nor a table with columns of x, y and z");
  if (columns.empty()) columns = columns_in(table, name);
  if (*std::max_element(columns.begin(), columns.end()) > static_cast<int>(table.names().size()))
    throw InputError(fmt::format("{}: has only {} columns", name, table.names().size()));
  for (int const column : columns) {
    std::string const heading = upper_case(table.names()[column - 1]);
    for (char const* unit : {"(FT", "(FEET", "(KM", "(MM", "(CM"}) {
      if (heading.find(unit) != std::string::npos)
        throw InputError(
            fmt::format("{}: column \"{}\" is not in metres; convert it", name, table.names()[column - 1]));
    }
  }
  std::vector<double> const x = table.column(columns[0] - 1), y = table.column(columns[1] - 1),
                            z = table.column(columns[2] - 1);
  std::vector<std::array<double, 3>> points;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!std::isnan(x[i] + y[i]) && !is_no_height(z[i])) points.push_back({x[i], y[i], z[i]});
  }
  if (points.size() < x.size())
    warnings.push_back(fmt::format("{}: {} of its {} points lack a position or a height, and are left out", name,
                                   x.size() - points.size(), x.size()));
  std::sort(points.begin(), points.end());
  auto const same_place = [](auto const& a, auto const& b) { return a[0] == b[0] && a[1] == b[1]; };
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (!same_place(points[i - 1], points[i]) || points[i][2] - points[i - 1][2] < 0.1) continue;
    throw InputError(fmt::format("{}: the point ({}, {}) has the heights {} and {}; keep one", name, points[i][0],
                                 points[i][1], points[i - 1][2], points[i][2]));
  }
  points.erase(std::unique(points.begin(), points.end(), same_place), points.end());
  if (points.size() < 3) throw InputError(fmt::format("{}: has {} points; give three or more", name, points.size()));
  return points;
}

}  // namespace

Terrain read_terrain(std::filesystem::path const& path, std::vector<int> columns, std::vector<std::string>& warnings) {
  std::string const name = as_utf8(path.string());
  Terrain terrain;
  if (is_grid(path)) {
    auto const grid = std::make_shared<HeightGrid>(read_grid(path, name));
    if (long long const filled = fill_gaps(grid->heights, grid->columns, 2); filled > 0)
      warnings.push_back(
          fmt::format("{}: {} cells with no data, within two cells of data, take the mean of their neighbours", name,
                      grouped(filled)));
    terrain = {grid->first,
               grid->first + PlanPoint{(grid->columns - 1) * grid->spacing.x, (grid->rows - 1) * grid->spacing.y},
               [grid](PlanPoint const& point) { return grid->at(point); }};
  } else {
    try {
      terrain = triangulated(read_points(path, name, std::move(columns), warnings));
    } catch (std::domain_error const& error) {
      throw InputError(fmt::format("{}: {}; check which columns are x and y", name, error.what()));
    }
  }
  PlanPoint const size = terrain.high - terrain.low;
  if (std::max(size.x, size.y) < 10) {
    throw InputError(
        fmt::format("{}: spans only {:.3g} by {:.3g} from ({:.8g}, {:.8g}), so it seems to be in degrees or "
                    "kilometres; project it to metres",
                    name, size.x, size.y, terrain.low.x, terrain.low.y));
  }
  return terrain;
}

}  // namespace highfill

// site.json: what the report needs to know of a site, beside its results.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace highfill {

constexpr char const* kSiteGuide = "site.json";
constexpr char const* kServiceStep = "SERVICE";
constexpr double kDaysInAYear = 365.25;

/// 0 where there is none. Movements are those in service.
struct SiteLimits {
  double settlement = 0, differential = 0, over = 50, toe_movement = 0, safety_factor = 0;  // m, mm/m, m, m
};

/// Positions are in the deck's axes, and nodes are their labels less one.
struct SiteGuide {
  using Pair = std::array<double, 2>;

  struct Plate {
    std::string name;
    int column = 0;
  };

  std::string title;
  int nodes = 0, elements = 0;
  Pair origin{}, along{};            // the deck's x axis, in the survey's coordinates
  std::vector<double> x, y;          // the grid of columns; y is {0} in a section
  std::vector<int> ground, surface;  // of each column, with x running fastest; its fill's nodes lie between them
  std::vector<int> runway, toe;      // columns
  std::vector<Plate> plates;
  std::vector<Pair> outline;  // of the platform
  SiteLimits limits;
  double fill_volume = 0, cut_volume = 0, deepest_fill = 0, deepest_cut = 0;  // between the surfaces, of the whole site
  double meshed_fill = 0, meshed_cut = 0;                                     // in a section, for each metre
  double lift = 0, mesh_size = 0;
  int lifts = 0;
  std::vector<std::string> warnings;

  bool is_section() const { return y.size() == 1; }
  Pair place(int column) const { return {x[column % x.size()], y[column / x.size()]}; }
  Pair in_survey(Pair const& at) const {
    return {origin[0] + along[0] * at[0] - along[1] * at[1], origin[1] + along[1] * at[0] + along[0] * at[1]};
  }
};

void write_guide(std::filesystem::path const& path, SiteGuide const& guide);

/// Empty if there is no such file. Throws InputError if it is damaged or newer.
std::optional<SiteGuide> read_guide(std::filesystem::path const& path);

}  // namespace highfill
